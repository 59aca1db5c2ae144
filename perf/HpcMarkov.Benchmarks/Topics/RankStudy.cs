using System.Diagnostics;
using System.Text.Json;

namespace HpcMarkov.Benchmarks;

/// <summary>
/// One single-threaded MPI rank against two, on the loopback interface. One rank with two threads shows what the machine's
/// second core is worth. The runs alternate, so that drift affects all alike.
/// </summary>
internal sealed class RankStudy : IStudy
{
    private const string Topic = "Ranks", Mpiexec = "/usr/bin/mpiexec.mpich";

    private readonly int n = Math.Min(1 << 20, Settings.Current.Largest);

    public IEnumerable<Table> Run()
    {
        var table = new Table(Topic, [$"T^−1/2 at n = {Format.Order(n)}", "1 rank", "2 ranks", "1 rank, 2 threads"]);
        if (!Settings.Selects(Topic, "Build"))
        {
            return [table];
        }

        if (!File.Exists(Mpiexec))
        {
            Console.WriteLine("Skipping what needs MPICH.");
            return [table];
        }

        // The first has smooth solutions, which are guessed; the second needs a Schur run for most poles.
        using var program = new PublishedProgram();
        foreach ((string model, int repeats) in new[] { (Inputs.Fgn, 7), (Inputs.Sample, 3) })
        {
            string file = program.FullPath(program.Input(model, () => new(Inputs.Column(model, n))));
            Times[][] rounds = [.. Enumerable.Range(0, Settings.Current.Quick ? repeats / 2 : repeats)
                .Select(_ => new[] { Build(file, 1, 1), Build(file, 2, 1), Build(file, 1, 2) })];
            Add(table, $"{model}: reported `seconds`", rounds, times => times.Reported);
            Add(table, $"{model}: with the start of mpiexec, .NET and MPI", rounds, times => times.Whole);
        }

        return [table];
    }

    private static void Add(Table table, string name, Times[][] rounds, Func<Times, double> seconds)
    {
        double Median(int setting) => new Timing([.. rounds.Select(round => seconds(round[setting])).Order()]).Median;
        string Gain(int setting) => $"{Format.Time(Median(setting))}, {Format.Number(Median(0) / Median(setting))} times as fast";
        table.Add(name, Format.Time(Median(0)), Gain(1), Gain(2));
    }

    // The operator is gathered and encoded as usual, but no disk is timed.
    private static Times Build(string file, int ranks, int threads)
    {
        string line = $"compute --mpi --threads {threads} --matrix {file} --function invsqrt --out /dev/null --json";
        Console.WriteLine($"mpiexec -n {ranks} hpcmarkov {line}");
        string[] launch = ["-launcher", "fork", "-hosts", "127.0.0.1", "-iface", "lo", "-n", $"{ranks}", PublishedProgram.Launcher];
        var start = new ProcessStartInfo(Mpiexec, [.. launch, .. line.Split(' ')]) { Environment = { ["UCX_TLS"] = "self,sm" } };
        string report = "";
        double whole = Timing.Once(() => report = ChildProcess.Run(start));
        return new(JsonElement.Parse(report).GetProperty("seconds").GetDouble(), whole);
    }

    private readonly record struct Times(double Reported, double Whole);
}
