namespace HpcMarkov.Benchmarks;

/// <summary>The planned product T·x on one thread, through the public call with its checks.</summary>
public class ProductBenchmarks : BackendTopic
{
    public static int[] Orders =>
        Settings.Orders([1 << 8, 1 << 12, 1 << 16, Inputs.Prime, 1 << 20, (1 << 20) + 1, 1 << 22], 1 << 10, 1 << 14, 1 << 18);

    [ParamsSource(nameof(Orders))]
    public int N { get; set; }

    protected override Action Prepare(Backend backend)
    {
        var matrix = SymmetricToeplitz.FromColumn(Inputs.Column(Inputs.Fgn, N), backend);
        double[] x = Inputs.Noise(N), y = new double[N];
        matrix.Multiply(x, y);
        return () => matrix.Multiply(x, y, threads: 1);
    }
}
