namespace HpcMarkov;

/// <summary>The worst errors among some solutions, in the 2-norm.</summary>
/// <param name="Forward">An estimate of ‖x − A⁻¹·b‖/‖x‖.</param>
/// <param name="Backward">‖b − A·x‖/(‖A‖·‖x‖ + ‖b‖).</param>
internal readonly record struct SolutionErrors(double Forward, double Backward)
{
    public SolutionErrors Worst(SolutionErrors other) => new(Math.Max(Forward, other.Forward), Math.Max(Backward, other.Backward));
}

/// <summary>
/// Iterative refinement, which goes on while it gains. For a matrix of Toeplitz blocks the residuals have extra digits, so
/// the forward error falls too; otherwise it stays near the condition number times ε.
/// </summary>
/// <param name="factor">The solver that is refined.</param>
/// <param name="forwardErrorSuffices">Whether to leave out a last residual that would only measure the backward error.</param>
internal sealed class Refinement(ProbedFactor factor, bool forwardErrorSuffices = false)
{
    private const int MostSteps = 40;

    /// <summary>Covers the norms that are estimated from below, and the constant in the rounding error of a transform.</summary>
    private const double Safety = 4;

    /// <summary>One step's error is taken to be at most this many times the rate that was measured.</summary>
    private const double RateSafety = 100;

    /// <summary>A step gains if it shrinks the backward error, or the correction, to below this share.</summary>
    private const double Gain = 0.5;

    /// <summary>The solution, its residual and its correction, and the complex copies that a solve makes of one.</summary>
    private const int VectorsPerColumn = 12;

    private const double Epsilon = DoubleDouble.Roundoff;

    private readonly ToeplitzResidual? precise = factor.Matrix.Diagonals is { } diagonals
        ? ToeplitzResidual.Of(diagonals, factor.Matrix.Backend)
        : null;

    /// <summary>The work space for solving and refining so many columns at once.</summary>
    public Footprint Scratch(int columns)
    {
        ToeplitzLike matrix = factor.Matrix;
        Footprint residual = matrix.Diagonals is null ? matrix.Product.Scratch : ToeplitzResidual.Scratch(matrix.Diagonals.Shape);
        return (VectorsPerColumn * Footprint.Matrix(matrix.Order, columns)) + residual;
    }

    /// <summary>A⁻¹·B or A⁻ᵀ·B, refined.</summary>
    public (DenseMatrix X, SolutionErrors Errors) Solve(DenseMatrix b, bool transpose, CancellationToken cancellationToken)
    {
        DenseMatrix x = factor.Solve(b, transpose, cancellationToken);
        return (x, Refine(b, x, transpose, cancellationToken));
    }

    /// <summary>Improves the solutions X of A·X = B or Aᵀ·X = B in place.</summary>
    public SolutionErrors Refine(DenseMatrix b, DenseMatrix x, bool transpose, CancellationToken cancellationToken)
    {
        var columns = new Progress[b.Columns];
        Array.Fill(columns, new(double.PositiveInfinity, Epsilon, double.PositiveInfinity, 1, Converging: true));
        for (int step = 0; ; step++)
        {
            (DenseMatrix residuals, double[] noise) = Residuals(b, x, transpose, cancellationToken);
            (SolutionErrors worst, bool worthAStep) = (default, step == 0);
            for (int j = 0; j < b.Columns; j++)
            {
                var norms = new Norms(
                    Vectors.Norm(b.Column(j)), Vectors.Norm(x.Column(j)), Vectors.Norm(residuals.Column(j)), noise[j]);
                double floor = Floor(norms);
                (SolutionErrors errors, bool gaining) = Judge(norms, floor, columns[j]);
                columns[j] = columns[j] with { Floor = floor, Backward = errors.Backward };
                (worst, worthAStep) = (worst.Worst(errors), worthAStep || gaining);
            }

            if (!worthAStep || step == MostSteps)
            {
                return worst;
            }

            DenseMatrix corrections = factor.Solve(residuals, transpose, cancellationToken);
            Vectors.MultiplyAdd(corrections.Values, 1, x.Values, x.Values);
            for (int j = 0; j < b.Columns; j++)
            {
                double change = Vectors.Norm(corrections.Column(j)) / Math.Max(Vectors.Norm(x.Column(j)), double.Epsilon);
                columns[j] = Corrected(columns[j], change);
            }

            if (forwardErrorSuffices && Array.TrueForAll(columns, column => column.Error <= Epsilon))
            {
                return worst with { Forward = Safety * columns.Max(column => column.Floor + column.Error) };
            }
        }
    }

    /// <summary>The errors of one solution, and whether another step may lower them.</summary>
    private (SolutionErrors Errors, bool Gaining) Judge(Norms norms, double floor, Progress before)
    {
        double scale = (factor.Norm * norms.Solution) + norms.RightSide;
        if (scale == 0)
        {
            return (default, false);
        }

        double backward = norms.Residual / scale;
        double unresolved = Math.Min(before.Error, factor.InverseNorm * norms.Residual / norms.Solution);
        bool residualFalls = norms.Residual > norms.Noise + (Epsilon * scale) && backward < Gain * before.Backward;
        bool errorFalls = precise is not null && unresolved > floor && before.Converging;
        return (new(Safety * (floor + unresolved), backward), residualFalls || errorFalls);
    }

    /// <summary>The error that the rounding of the solution and of its residual leaves, however many steps are taken.</summary>
    private double Floor(Norms norms) => Epsilon + (factor.InverseNorm * norms.Noise / Math.Max(norms.Solution, double.Epsilon));

    private Progress Corrected(Progress before, double change)
    {
        double ratio = change / Math.Max(before.Change, double.Epsilon);
        double rate = Math.Max(ratio, Math.Max(factor.Contraction, factor.Condition * Epsilon));
        return before with { Error = change * Math.Min(1, RateSafety * rate), Change = change, Converging = ratio < Gain };
    }

    /// <summary>B − A·X, and the size of each column's rounding error.</summary>
    private (DenseMatrix Residuals, double[] Noise) Residuals(
        DenseMatrix b, DenseMatrix x, bool transpose, CancellationToken cancellationToken)
    {
        StructuredProduct product = factor.Matrix.Product;
        (DenseMatrix residuals, double[] noise) = (b.Copy(), new double[b.Columns]);
        if (precise is null)
        {
            Vectors.MultiplyAdd(product.Multiply(x, transpose, cancellationToken).Values, -1, b.Values, residuals.Values);
        }

        for (int j = 0; j < b.Columns; j++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double? inexact = precise?.Subtract(x.Column(j), transpose, residuals.Column(j));
            noise[j] = Epsilon * (inexact ?? (product.Magnitude * Vectors.Norm(x.Column(j))));
        }

        return (residuals, noise);
    }

    /// <summary>The norms of b, x, the residual, and the residual's own rounding error.</summary>
    private readonly record struct Norms(double RightSide, double Solution, double Residual, double Noise);

    /// <summary>
    /// One solution: what its last correction may have left, its floor, its backward error, and that correction's relative size.
    /// </summary>
    private readonly record struct Progress(double Error, double Floor, double Backward, double Change, bool Converging);
}
