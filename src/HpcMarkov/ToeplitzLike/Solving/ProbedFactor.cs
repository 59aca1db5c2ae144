namespace HpcMarkov;

/// <summary>
/// A factorization of a Toeplitz-like matrix, without its exponent, that has been tried out: it knows the condition
/// number and the rate at which refinement with it converges.
/// </summary>
internal sealed class ProbedFactor
{
    /// <summary>A solve that is wrong by this share, or may be by rounding alone, marks a singular matrix.</summary>
    private const double SingularContraction = 0.25;

    /// <summary>
    /// An unpivoted solver gives way to a pivoted one from this contraction on. Below it, <see cref="ErrorSteps"/> leave less than
    /// <see cref="HarmlessShare"/> of an error, and refinement costs far less than pivoting would.
    /// </summary>
    private const double UnpivotedContraction = 1e-2;

    /// <summary>One random vector shows so little of a defect of 1 with about this probability.</summary>
    private const double HarmlessDefect = 1e-4;

    /// <summary>Steps for the norm. Beside Levinson's recursion they would be much of the time, so that takes fewer.</summary>
    private const int NormSteps = 5, QuickNormSteps = 2;

    /// <summary>Covers what inverse iteration falls short of the norm.</summary>
    private const double InverseNormSafety = 2;

    /// <summary>Up to this condition number the rounding of precise residuals stays below ε, so a loose bound costs no digit.</summary>
    private const double HarmlessCondition = 1e5;

    /// <summary>A null vector is all but sure to make up more than this share of a vector that is tried.</summary>
    private const double HarmlessShare = 1e-8;

    /// <summary>The most steps for which a larger error is followed.</summary>
    private const int ErrorSteps = 4;

    private readonly IFactorization factorization;

    /// <summary>Estimates the inverse's norm, and the matrix's too unless a bound is given for it.</summary>
    private ProbedFactor(ToeplitzLike matrix, IFactorization factorization, double? normBound, WorkContext work)
    {
        (Matrix, this.factorization) = (matrix, factorization);
        double[] direction = NormEstimate.RandomDirection(matrix.Order);
        int steps = factorization is LevinsonInverse ? QuickNormSteps : NormSteps;
        Norm = normBound ?? NormEstimate.Of(matrix.Product, direction, steps, work.CancellationToken);
        (InverseNorm, Contraction) = Probe(direction, work);
    }

    /// <summary>Takes bounds from above for both norms, and tries the inverse on one random vector alone.</summary>
    private ProbedFactor(ToeplitzLike matrix, LevinsonInverse inverse, double normBound)
    {
        (Matrix, factorization, Norm, InverseNorm) = (matrix, inverse, normBound, inverse.NormBound);
        var direction = new DenseMatrix(matrix.Order, 1, NormEstimate.RandomDirection(matrix.Order));
        Span<double> residual = matrix.Product.Multiply(Solve(direction, transpose: false, default), transpose: false).Values;
        Vectors.MultiplyAdd(direction.Values, -1, residual, residual);

        // I − X·A = A⁻¹·(I − A·X)·A.
        Contraction = Condition * Defect(residual);
    }

    public ToeplitzLike Matrix { get; }

    /// <summary>‖A‖₂, estimated from below; or bounded from above, where that suffices.</summary>
    public double Norm { get; }

    /// <summary>‖A⁻¹‖₂, likewise.</summary>
    public double InverseNorm { get; }

    public double Condition => Norm * InverseNorm;

    /// <summary>The relative error of an unrefined solve whose solution lies in the worst direction found.</summary>
    public double Contraction { get; }

    public ToeplitzLikeMethod Solver => factorization.Method;

    /// <summary>What the uncertainty of the matrix's entries does to a solution, relatively.</summary>
    public double InputError => InverseNormSafety * InverseNorm * Matrix.Uncertainty;

    /// <summary>Generators hold a matrix only to the rounding error of their terms.</summary>
    private double Blur => DoubleDouble.Roundoff * (Matrix.Diagonals is null ? Math.Max(Norm, Matrix.Product.Magnitude) : Norm);

    private bool IsRegular => Contraction < SingularContraction && InverseNorm * Blur < SingularContraction;

    /// <summary>Factors a matrix, and tries the factors out.</summary>
    /// <exception cref="SingularMatrixException">The matrix is singular in double precision.</exception>
    public static ProbedFactor Of(ToeplitzLike matrix, ToeplitzLikeMethod method, WorkContext work, bool boundsSuffice = false)
    {
        work.Reach("factoring", 0);
        ProbedFactor? unpivoted = LevinsonInverse.Suits(matrix, method) ? TryLevinson(matrix, work, boundsSuffice) : null;
        return unpivoted ?? Pivoted(matrix, method, work).Probed;
    }

    /// <summary>The same by a pivoted solver, whose factors also give the determinant.</summary>
    /// <exception cref="SingularMatrixException">The matrix is singular in double precision.</exception>
    public static (ProbedFactor Probed, CauchyFactorization Factors) Pivoted(
        ToeplitzLike matrix, ToeplitzLikeMethod method, WorkContext work)
    {
        var factors = new CauchyFactorization(matrix, method, work);
        var probed = new ProbedFactor(matrix, factors, normBound: null, work);
        if (!probed.IsRegular)
        {
            throw new SingularMatrixException(double.IsNaN(probed.Condition) ? double.PositiveInfinity : probed.Condition);
        }

        return (probed, factors);
    }

    /// <summary>A⁻¹·B or A⁻ᵀ·B, unrefined.</summary>
    public DenseMatrix Solve(DenseMatrix b, bool transpose, CancellationToken cancellationToken) =>
        factorization.Solve(b, transpose, cancellationToken).X;

    /// <summary>Null if the recursion breaks down, or its inverse is too poor.</summary>
    private static ProbedFactor? TryLevinson(ToeplitzLike matrix, WorkContext work, bool boundsSuffice)
    {
        if (LevinsonInverse.Find(matrix.Diagonals!, work) is not { } inverse)
        {
            return null;
        }

        double? normBound = boundsSuffice ? (matrix.Product as ToeplitzProduct)?.NormBound : null;
        if (normBound is { } norm && norm * inverse.NormBound < HarmlessCondition)
        {
            var bounded = new ProbedFactor(matrix, inverse, norm);
            if (bounded.Contraction < HarmlessDefect)
            {
                return bounded;
            }
        }

        var probed = new ProbedFactor(matrix, inverse, normBound, work);
        return probed is { IsRegular: true, Contraction: < UnpivotedContraction } ? probed : null;
    }

    /// <summary>‖I − A·X‖ in the Frobenius norm for the solver's X, from the residual for one random unit vector.</summary>
    private static double Defect(ReadOnlySpan<double> residual) => Vectors.Norm(residual) * Math.Sqrt(residual.Length);

    /// <summary>Scales a vector to length 1, and returns the length that it had.</summary>
    private static double Normalize(DenseMatrix x)
    {
        double length = Vectors.Norm(x.Values);
        Vectors.Scale(x.Values, 1 / length, x.Values);
        return length;
    }

    /// <summary>
    /// Three steps of inverse iteration. The last also solves for a known answer: if A is singular, the first step has
    /// found a null vector, which no solve can bring back, however well conditioned rounding has made the factors. Or else
    /// the null vector has come out in the imaginary part, which is therefore measured too.
    /// </summary>
    private (double InverseNorm, double Contraction) Probe(double[] direction, WorkContext work)
    {
        double imaginary = 0;
        DenseMatrix Step(DenseMatrix b, bool transpose, int step)
        {
            work.Reach("estimating the condition number", step / 3.0);
            (DenseMatrix x, double dropped) = factorization.Solve(b, transpose, work.CancellationToken);
            imaginary = Math.Max(imaginary, dropped);
            return x;
        }

        DenseMatrix sensitive = Step(new(Matrix.Order, 1, direction), transpose: false, 0);
        double growth = Normalize(sensitive);
        DenseMatrix image = Matrix.Product.Multiply(sensitive, transpose: false), back = Step(sensitive, transpose: true, 1);
        Normalize(back);
        DenseMatrix last = Step(GeneratorPair.Join(back, image), transpose: false, 2);

        Span<double> grown = last.Column(0), error = last.Column(1), residual = image.Values;
        Vectors.MultiplyAdd(sensitive.Values, -1, error, error);
        Vectors.MultiplyAdd(residual, -growth, direction, residual);
        double contraction = Vectors.Norm(error);
        if (contraction > HarmlessShare || Defect(residual) > HarmlessDefect)
        {
            contraction = WorstContraction(error, direction, work.CancellationToken);
        }

        return (Vectors.Norm(grown) * Math.Max(1, imaginary), Math.Max(imaginary, contraction));
    }

    /// <summary>
    /// Power iteration on I − X·A, from the error of a solve for a unit vector. Rounding in the factors can hide a null vector behind
    /// another sensitive direction. That one's error dies out and the null vector's does not, so it comes forward.
    /// </summary>
    private double WorstContraction(ReadOnlySpan<double> firstError, double[] direction, CancellationToken cancellationToken)
    {
        var error = new DenseMatrix(Matrix.Order, 1, [.. firstError]);
        double worst = Vectors.Norm(firstError);
        if (worst > 0)
        {
            Normalize(error);
        }

        // A random vector has a fair share of every direction, whatever the factors favour. No step lessens a null vector's.
        Vectors.MultiplyAdd(direction, 1, error.Values, error.Values);
        Normalize(error);
        double shareLeft = 1;
        for (int step = 0; step < ErrorSteps && shareLeft > HarmlessShare && worst < SingularContraction; step++)
        {
            DenseMatrix image = Matrix.Product.Multiply(error, transpose: false, cancellationToken);
            DenseMatrix solved = Solve(image, transpose: false, cancellationToken);
            Vectors.MultiplyAdd(solved.Values, -1, error.Values, error.Values);
            double contraction = Normalize(error);
            (worst, shareLeft) = (Math.Max(worst, contraction), shareLeft * contraction);
        }

        return worst;
    }
}
