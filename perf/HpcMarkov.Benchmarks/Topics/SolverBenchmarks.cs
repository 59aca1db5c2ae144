namespace HpcMarkov.Benchmarks;

/// <summary>
/// One solve to 1e-12 by each method, and log det, on one thread. Where the methods cross is ShiftedSolver.DirectOrder.
/// </summary>
[Slow]
public class SolverBenchmarks
{
    private SymmetricToeplitz matrix = null!;
    private double[] b = [], x = [];

    public static int[] Orders =>
        Settings.Orders([1 << 8, 1 << 9, 1 << 10, 1 << 12, 1 << 16, 1 << 20], 1 << 11, Inputs.Prime, (1 << 20) + 1, 1 << 22);

    [ParamsSource(nameof(Orders))]
    public int N { get; set; }

    [GlobalSetup]
    public void Prepare() =>
        (matrix, b, x) = (SymmetricToeplitz.FromColumn(Inputs.Column(Inputs.Fgn, N)), Inputs.Noise(N), new double[N]);

    [Benchmark(Description = "conjugate gradients")]
    public Report ConjugateGradients() => matrix.Solve(b, x, Inputs.OneThread with { Solver = SolverMethod.ConjugateGradients });

    [Benchmark]
    public Report Schur() => matrix.Solve(b, x, Inputs.OneThread with { Solver = SolverMethod.Schur });

    [Benchmark(Description = "log det")]
    public Estimate LogDeterminant() => matrix.LogDeterminant(new() { Threads = 1 });
}
