using HpcMarkov.Cli;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace HpcMarkov.Figures;

/// <summary>The experiments behind the four figures of Beckermann, Bisch and Luce. Their random matrices are drawn anew.</summary>
/// <param name="order">500 in the paper.</param>
/// <param name="dense">The backend for case iii.</param>
internal sealed class Experiments(int order, Backend dense)
{
    public static readonly string[] Names = ["scalar", "log-modest", "log-ill-conditioned", "cube-root"];

    private static readonly IInterpolantStrategy[] Forms =
        [InterpolantStrategy.Loewner, InterpolantStrategy.Barycentric, InterpolantStrategy.Thiele];

    private static readonly MatrixFunction CubeRoot = MatrixFunction.Power(-1.0 / 3);

    public Panel[][] Run(string name) => name switch
    {
        "scalar" => [[Scalar(0.5), Scalar(1e-3), Scalar(1e-6)]],
        "log-modest" => [Cases(MarkovFunction.LogRatio, Random(25, 139.2), scaled: false)],
        "log-ill-conditioned" =>
            [Cases(MarkovFunction.LogRatio, Random(0.918, 111.7)), Cases(MarkovFunction.LogRatio, Random(1e-3, 135))],
        _ => [Cases(CubeRoot, Random(0.918, 111.7)), Cases(CubeRoot, Models.Laplacian(order - 1))],
    };

    private static Interval Spectrum(double[] column)
    {
        double[] values = [.. Matrix<double>.Build.Dense(column.Length, column.Length, (i, j) => column[Math.Abs(i - j)])
            .Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real)];
        return new(values.Min(), values.Max());
    }

    private static Panel Trace(
        string title, SymmetricToeplitz matrix, MatrixFunction function, Arithmetic arithmetic, Interval interval, bool scaled)
    {
        Convergence Study(bool scaling) =>
            Convergence.Of(matrix, function, arithmetic, new() { Interval = interval, InverseScaling = scaling, Threads = 1 });
        Convergence plain = Study(false);
        List<Func<Curve>> curves = [.. Forms.Select<IInterpolantStrategy, Func<Curve>>(form => () => Curve.Trace(plain, form))];
        if (scaled && Study(true) is var root)
        {
            curves.Add(() => Curve.Trace(root, InterpolantStrategy.Loewner, scaled: true));
            curves.Add(() => Curve.Trace(root, InterpolantStrategy.Thiele, scaled: true));
        }

        return new(title, [.. curves.AsParallel().AsOrdered().Select(trace => trace())]);
    }

    /// <summary>Of the matrix, the diagonal case takes only the order.</summary>
    private Panel Scalar(double least) => Trace(
        $"1/sqrt(z) on [{least:0.#####e0}, 1]", SymmetricToeplitz.FromColumn([0.75, .. new double[order - 1]]),
        MatrixFunction.InverseSqrt, Arithmetic.Diagonal, new(least, 1), scaled: false);

    private Panel[] Cases(MatrixFunction function, double[] column, bool scaled = true)
    {
        (Interval tight, SymmetricToeplitz matrix) = (Spectrum(column), SymmetricToeplitz.FromColumn(column));
        return
        [
            Trace($"(i) Toeplitz-like, condition {tight.Upper / tight.Lower:0.0#e0}", matrix, function, Arithmetic.ToeplitzLike,
                tight, scaled),
            Trace("(ii) Toeplitz-like, wider interval", matrix, function, Arithmetic.ToeplitzLike,
                new(tight.Lower / 2, tight.Upper * 2), scaled),
            Trace("(iii) dense", SymmetricToeplitz.FromColumn(column, dense), function, Arithmetic.Dense, tight, scaled),
            Trace("(iv) diagonal", matrix, function, Arithmetic.Diagonal, tight, scaled),
        ];
    }

    /// <summary>Normal entries, scaled and shifted to have the given extreme eigenvalues.</summary>
    private double[] Random(double least, double greatest)
    {
        double[] column = [.. Normal.Samples(new Random(1), 0, 1).Take(order)];
        (double low, double high) = Spectrum(column);
        double scale = (greatest - least) / (high - low);
        return [.. column.Select((entry, k) => k == 0 ? least + (scale * (entry - low)) : scale * entry)];
    }
}
