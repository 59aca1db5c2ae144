namespace HpcMarkov.Benchmarks;

/// <summary>Builds T^−1/2 to 1e-12, and applies it to one vector.</summary>
[Slow]
public abstract class FunctionTopic
{
    private SymmetricToeplitz matrix = null!;
    private ToeplitzFunction built = null!;
    private double[] x = [], y = [];

    [GlobalSetup]
    public void PrepareMatrix() => matrix = SymmetricToeplitz.FromColumn(Column());

    [GlobalSetup(Targets = [nameof(ApplyOnOneThread), nameof(ApplyOnTwoThreads)])]
    public void PrepareOperator()
    {
        PrepareMatrix();
        (built, x, y) = (BuildOnTwoThreads(), Inputs.Noise(matrix.Order), new double[matrix.Order]);
        built.Apply(x, y);
    }

    [Benchmark(Description = "build, one thread")]
    public ToeplitzFunction BuildOnOneThread() => matrix.InverseSqrt(Inputs.OneThread);

    [Benchmark(Description = "build, two threads")]
    public ToeplitzFunction BuildOnTwoThreads() => matrix.InverseSqrt(Inputs.TwoThreads);

    [Benchmark(Description = "apply, one thread")]
    public void ApplyOnOneThread() => built.Apply(x, y, threads: 1);

    [Benchmark(Description = "apply, two threads")]
    public void ApplyOnTwoThreads() => built.Apply(x, y, threads: 2);

    protected abstract double[] Column();
}
