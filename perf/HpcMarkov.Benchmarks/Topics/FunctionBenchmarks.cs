namespace HpcMarkov.Benchmarks;

/// <summary>f(T) for fractional Gaussian noise, against the order.</summary>
public class FunctionBenchmarks : FunctionTopic
{
    public static int[] Orders =>
        Settings.Orders([1 << 8, 1 << 12, 1 << 16, 1 << 20], 1 << 10, 1 << 14, 1 << 18, Inputs.Prime, (1 << 20) + 1, 1 << 22);

    [ParamsSource(nameof(Orders))]
    public int N { get; set; }

    protected override double[] Column() => Inputs.Column(Inputs.Fgn, N);
}
