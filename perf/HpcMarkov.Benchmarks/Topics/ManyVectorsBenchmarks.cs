namespace HpcMarkov.Benchmarks;

/// <summary>
/// Sets ToeplitzSolver.ManyVectors: the number of right-hand sides from which factoring once beats iterating for each.
/// </summary>
public class ManyVectorsBenchmarks
{
    private SymmetricToeplitz matrix = null!;
    private double[] b = [], x = [];

    public static int[] Orders => Settings.Orders([1 << 16], 1 << 12, 1 << 20);

    [ParamsSource(nameof(Orders))]
    public int N { get; set; }

    [Params(1, 2, 4, 8)]
    public int Vectors { get; set; }

    [GlobalSetup]
    public void Prepare() =>
        (matrix, b, x) =
            (SymmetricToeplitz.FromColumn(Inputs.Column(Inputs.Fgn, N)), Inputs.Noise(Vectors * N), new double[Vectors * N]);

    [Benchmark(Description = "iterate for each")]
    public Report Iterate() => matrix.Solve(b, x, Inputs.OneThread with { Solver = SolverMethod.ConjugateGradients });

    [Benchmark(Description = "factor once")]
    public Report Factor() => matrix.Factorize(Inputs.OneThread).Solve(b, x);
}
