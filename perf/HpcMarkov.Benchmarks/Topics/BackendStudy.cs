using HpcMarkov.Native;

namespace HpcMarkov.Benchmarks;

/// <summary>
/// Settles what "auto" means: whole jobs on each backend, with no plan made beforehand, and what FFTW's search buys.
/// </summary>
internal sealed class BackendStudy : IStudy
{
    private const string Topic = "Backends";

    private static readonly (string Name, Action<SymmetricToeplitz> Run)[] Jobs =
    [
        ("log det", matrix => matrix.LogDeterminant(Inputs.OneThread with { Tolerance = null })),
        ("build T^−1/2", matrix => matrix.InverseSqrt(Inputs.TwoThreads)),
    ];

    public IEnumerable<Table> Run() => [WholeJobs(), Planning()];

    private static Table WholeJobs()
    {
        string[] names = Machine.BackendNames;
        var table = new Table(Topic, ["Job", "n", .. names]);
        foreach ((string job, Action<SymmetricToeplitz> run) in Jobs.Where(job => Settings.Selects(Topic, job.Name)))
        {
            foreach (int n in Settings.Orders([1 << 12, 1 << 16], 1 << 20))
            {
                double[] column = Inputs.Column(Inputs.Fgn, n);
                double Seconds(string name) => Machine.Has(name)
                    ? Timing.Of(() => run(SymmetricToeplitz.FromColumn(column, Machine.Load(name)))).Median
                    : double.NaN;
                table.Add([job, Format.Order(n), .. names.Select(name => Format.Cost(Seconds(name), n))]);
            }
        }

        return table;
    }

    private static Table Planning()
    {
        var table = new Table("Planning", ["n", "FFTW's effort", "First product", "Each later one"]);
        bool wanted = Settings.Selects("Planning", "") && Machine.Has("fftw");
        foreach (int n in wanted ? Settings.Orders([1 << 12, 1 << 16], 1 << 20) : [])
        {
            foreach (FftwPlanning effort in new[] { FftwPlanning.Estimate, FftwPlanning.Measure })
            {
                var matrix = SymmetricToeplitz.FromColumn(Inputs.Column(Inputs.Fgn, n), FftwBackend.Load(effort));
                double[] x = Inputs.Noise(n), y = new double[n];
                double first = Timing.Once(() => matrix.Multiply(x, y)), later = Timing.Of(() => matrix.Multiply(x, y)).Median;
                FftUnit.ForgetWisdom();
                table.Add(Format.Order(n), effort.ToString().ToLowerInvariant(), Format.Time(first), Format.Cost(later, n));
            }
        }

        return table;
    }
}
