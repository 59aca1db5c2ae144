namespace HpcMarkov.Benchmarks;

/// <summary>The linear convolution of two new signals of length n: three transforms of length 2n.</summary>
public class ConvolutionBenchmarks : BackendTopic
{
    public static int[] Orders => Settings.Orders([1 << 8, 1 << 12, 1 << 16, 1 << 20], Inputs.Prime, (1 << 20) + 1, 1 << 22);

    [ParamsSource(nameof(Orders))]
    public int N { get; set; }

    protected override Action Prepare(Backend backend)
    {
        ConvolutionPlan plan = backend.Plan(2L * N);
        double[] a = Inputs.Noise(N), b = Inputs.Noise(N, 2), result = new double[2 * N];
        Memory<double> first = LargeArray.Zeros(plan.Length), second = LargeArray.Zeros(plan.Length);
        return () =>
        {
            plan.Forward(a, first.Span);
            plan.Forward(b, second.Span);
            plan.InverseOfProduct(first.Span, second.Span, false, first.Span, result);
        };
    }
}
