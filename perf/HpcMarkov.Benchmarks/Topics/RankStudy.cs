using System.Diagnostics;
using System.Text.Json;

namespace HpcMarkov.Benchmarks;

/// <summary>One single-threaded MPI rank against two, on the loopback interface. The runs alternate, so that drift affects both.</summary>
internal sealed class RankStudy : IStudy
{
    private const string Topic = "Ranks", Mpiexec = "/usr/bin/mpiexec.mpich";

    private readonly int n = Math.Min(1 << 20, Settings.Current.Largest);

    public IEnumerable<Table> Run()
    {
        var table = new Table(Topic, [$"T^−1/2 for fGn, n = {Format.Order(n)}", "1 rank", "2 ranks", "Speed-up"]);
        if (!Settings.Selects(Topic, "Build"))
        {
            return [table];
        }

        if (!File.Exists(Mpiexec))
        {
            Console.WriteLine("Skipping what needs MPICH.");
            return [table];
        }

        (Times One, Times Two)[] pairs = [.. Enumerable.Range(0, Settings.Current.Quick ? 3 : 7).Select(_ => (Build(1), Build(2)))];
        void Add(string name, Func<Times, double> seconds)
        {
            double one = new Timing([.. pairs.Select(pair => seconds(pair.One)).Order()]).Median;
            double two = new Timing([.. pairs.Select(pair => seconds(pair.Two)).Order()]).Median;
            table.Add(name, Format.Time(one), Format.Time(two), Format.Number(one / two));
        }

        Add("Reported `seconds`", times => times.Reported);
        Add("With the start of mpiexec, .NET and MPI", times => times.Whole);
        return [table];
    }

    // The operator is gathered and encoded as usual, but no disk is timed.
    private Times Build(int ranks)
    {
        string line = $"compute --mpi --threads 1 --model fgn:hurst=0.8 --size {n} --function invsqrt --out /dev/null --json";
        Console.WriteLine($"mpiexec -n {ranks} hpcmarkov {line}");
        string[] launch = ["-launcher", "fork", "-hosts", "127.0.0.1", "-iface", "lo", "-n", $"{ranks}", PublishedProgram.Launcher];
        var start = new ProcessStartInfo(Mpiexec, [.. launch, .. line.Split(' ')]) { Environment = { ["UCX_TLS"] = "self,sm" } };
        string report = "";
        double whole = Timing.Once(() => report = ChildProcess.Run(start));
        return new(JsonElement.Parse(report).GetProperty("seconds").GetDouble(), whole);
    }

    private readonly record struct Times(double Reported, double Whole);
}
