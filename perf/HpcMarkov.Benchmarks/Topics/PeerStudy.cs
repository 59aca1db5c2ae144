using HpcMarkov.Native;

namespace HpcMarkov.Benchmarks;

/// <summary>
/// The engine against the dense and quadratic methods, for fractional Gaussian noise at full precision on all cores.
/// </summary>
internal sealed class PeerStudy : IStudy
{
    private const string Topic = "Peers";

    private readonly TimePlot plot = new("Fractional Gaussian noise, H = 0.8, full precision");

    public IEnumerable<Table> Run()
    {
        bool functions = Settings.Selects(Topic, "Function"), solves = Settings.Selects(Topic, "Solve");
        if (functions)
        {
            DenseAlgebra? lapack = DensePeers.Load(SystemLapack.Search), mkl = DensePeers.Load(MklLibrary.Search);
            yield return Compare(
                "FunctionPeers",
                new("build T^−1/2", int.MaxValue, Build),
                new("OpenBLAS dsyevd", 1 << 12, column => DensePeers.Seconds(lapack, column)),
                new("MKL dsyevd", 1 << 12, column => DensePeers.Seconds(mkl, column)),
                new("Math.NET Evd", 1 << 10, column => DensePeers.Seconds(ManagedDenseAlgebra.Instance, column)),
                new("SciPy logm", 1 << 10, column => SciPy.Seconds("logm", column)));
        }

        if (solves)
        {
            yield return Compare(
                "SolvePeers",
                new("solve", int.MaxValue, Solve),
                new Contender("SciPy solve_toeplitz", 1 << 16, column => SciPy.Seconds("solve", column)));
        }

        if (functions && solves)
        {
            Publisher.PublishImage("time-against-order.svg", plot.Svg());
        }
    }

    private static double Build(double[] column) => Timing.Of(() => SymmetricToeplitz.FromColumn(column).InverseSqrt()).Median;

    private static double Solve(double[] column)
    {
        double[] b = Inputs.Noise(column.Length), x = new double[column.Length];
        return Timing.Of(() => SymmetricToeplitz.FromColumn(column).Solve(b, x)).Median;
    }

    private Table Compare(string name, Contender ours, params Contender[] peers)
    {
        var table = new Table(name, ["n", ours.Name, .. peers.Select(peer => peer.Name), "Best peer ÷ ours"]);
        int[] orders = Settings.Orders([1 << 8, 1 << 10, 1 << 12, 1 << 14, 1 << 16, 1 << 20, 1 << 22], 1 << 18);

        // One contender at a time: a library's threads keep spinning for a while after its call.
        double[] Times(Contender contender) => Array.ConvertAll(orders, n =>
        {
            double seconds = n <= contender.Largest ? contender.Seconds(Inputs.Column(Inputs.Fgn, n)) : double.NaN;
            plot.Add(contender == ours ? "HpcMarkov " + ours.Name : contender.Name, n, seconds, dashed: contender != ours);
            return seconds;
        });
        double[] own = Times(ours);
        double[][] others = Array.ConvertAll(peers, Times);
        for (int i = 0; i < orders.Length; i++)
        {
            double[] row = Array.ConvertAll(others, times => times[i]);
            double best = row.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min();
            table.Add(
                [Format.Order(orders[i]), Format.Cost(own[i], orders[i]), .. row.Select(Format.Time), Format.Number(best / own[i])]);
        }

        return table;
    }

    private sealed record Contender(string Name, int Largest, Func<double[], double> Seconds);
}
