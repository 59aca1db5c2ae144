namespace HpcMarkov.Benchmarks;

/// <summary>f(T) for the other models.</summary>
public class ModelBenchmarks : FunctionTopic
{
    public static int[] Orders => Settings.Orders([1 << 16], 1 << 12, 1 << 18);

    [Params(Inputs.Autoregression, Inputs.Matern, Inputs.Laplacian, Inputs.Fractional, Inputs.Sample)]
    public string Model { get; set; } = "";

    [ParamsSource(nameof(Orders))]
    public int N { get; set; }

    protected override double[] Column() => Inputs.Column(Model, N);
}
