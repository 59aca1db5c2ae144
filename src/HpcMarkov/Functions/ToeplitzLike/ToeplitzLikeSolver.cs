namespace HpcMarkov;

/// <summary>Solves with one <see cref="ToeplitzLike"/> matrix, again and again, on one factorization. It is safe to share between threads.</summary>
public sealed class ToeplitzLikeSolver
{
    /// <summary>Right-hand sides share a pass over the factors, up to this many, and up to this many numbers in all.</summary>
    private const int BatchColumns = 96, BatchNumbers = 1 << 22;

    /// <summary>The work space of a batch, as a multiple of its size.</summary>
    private const int BatchCopies = 12;

    private readonly ProbedFactor factor;
    private readonly Refinement refinement;
    private readonly ToeplitzLikeOptions options;

    internal ToeplitzLikeSolver(ProbedFactor factor, ToeplitzLikeOptions options) =>
        (this.factor, refinement, this.options) = (factor, new(factor), options);

    /// <summary>The number of rows, n.</summary>
    public int Order => factor.Matrix.Order;

    /// <summary>x = A⁻¹·b, refined.</summary>
    /// <param name="b">One vector of length n, or several, one after another.</param>
    /// <param name="x">As long as b; it may be b itself. An exception leaves it as it was.</param>
    /// <param name="progress">Receives progress.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">A length is wrong, or an entry is not finite.</exception>
    /// <exception cref="AccuracyException">The tolerance was not reached.</exception>
    /// <exception cref="OverflowException">The solution is too large for a double.</exception>
    public ToeplitzLikeReport Solve(
        ReadOnlySpan<double> b, Span<double> x, IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Solve(b, x, transpose: false, progress, cancellationToken);

    /// <summary>x = A⁻ᵀ·b, refined.</summary>
    /// <inheritdoc cref="Solve(ReadOnlySpan{double}, Span{double}, IProgress{ComputeProgress}, CancellationToken)"/>
    public ToeplitzLikeReport SolveTransposed(
        ReadOnlySpan<double> b, Span<double> x, IProgress<ComputeProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Solve(b, x, transpose: true, progress, cancellationToken);

    /// <summary>
    /// Z₋₁·A⁻¹ − A⁻¹·Z₁ = −(A⁻¹·G)·(A⁻ᵀ·B)ᵀ. As it stands this product cancels, by up to the condition number, and the
    /// errors of the solves do not. So G and B are first rotated until A⁻¹·G has orthogonal columns, and refined after that.
    /// </summary>
    internal ToeplitzLike Inverse(WorkContext work)
    {
        (ToeplitzLike matrix, int n, CancellationToken token) = (factor.Matrix, Order, work.CancellationToken);
        (GeneratorPair generators, int rank) = (matrix.Generators, matrix.DisplacementRank);
        MemoryBudget.Require(BatchCopies * sizeof(double) * (rank + 2L) * n, "the inverse");
        work.Reach("inverting", 0);
        DenseMatrix extras = GeneratorPair.Join(GeneratorPair.Unit(n, 0), new(n, 1, GeneratorProduct.RandomDirection(n)));
        DenseMatrix x = factor.Solve(GeneratorPair.Join(generators.Left, extras), transpose: false, token);
        MatrixView solved = ((MatrixView)x).Slice(.., ..rank);

        // The QR step completes the singular vectors to a whole basis, should a solution vanish.
        DenseMatrix rotation = new PivotedQr(JacobiSvd.Of(solved.Copy(), 0, token).Right, 0, token).Q(rank);
        ((MatrixView)MatrixView.Product(solved, rotation)).CopyTo(solved);
        SolutionErrors errors = refinement.Refine(GeneratorPair.Join(MatrixView.Product(generators.Left, rotation), extras), x, transpose: false, token);

        work.Reach("inverting", 0.5);
        DenseMatrix rows = GeneratorPair.Join(MatrixView.Product(generators.Right, rotation), GeneratorPair.Unit(n, n - 1));
        DenseMatrix y = factor.Solve(rows, transpose: true, token);
        errors = errors.Worst(refinement.Refine(rows, y, transpose: true, token));
        DenseMatrix left = solved.Copy();
        Vectors.Scale(left.Values, -1, left.Values);
        var inverse = ToeplitzLike.FromSwappedDisplacement(
            left, ((MatrixView)y).Slice(.., ..rank).Copy(), new(n, 1, [.. x.Column(rank)]), new(n, 1, [.. y.Column(rank)]), -matrix.Exponent, matrix.Backend);

        // The generators are checked together, on a vector whose solution is known.
        Span<double> check = extras.Column(1), known = x.Column(rank + 1);
        inverse.Product.Multiply(check, transpose: false);
        Vectors.MultiplyAdd(check, -Math.ScaleB(1, inverse.Exponent + matrix.Exponent), known, check);
        AccuracyException.ThrowIfShort(errors.Forward + (4 * Vectors.Norm(check) / Vectors.Norm(known)), options.Tolerance);
        return inverse;
    }

    private ToeplitzLikeReport Solve(
        ReadOnlySpan<double> b, Span<double> x, bool transpose, IProgress<ComputeProgress>? progress, CancellationToken cancellationToken)
    {
        Require.Block(Order, b, x);
        int n = Order, count = b.Length / n, width = Math.Clamp(BatchNumbers / n, 1, Math.Min(count, BatchColumns));
        var batches = new DenseMatrix[((count - 1) / width) + 1];
        int threads = MemoryBudget.Workers(
            (long)sizeof(double) * b.Length, BatchCopies * sizeof(double) * (width + 1L) * n, Math.Min(Threads.Resolve(options.Threads), batches.Length), "the solve");
        var exponents = new int[count];
        for (int j = 0; j < count; j++)
        {
            batches[j / width] ??= new(n, Math.Min(width, count - j));
            exponents[j] = Scaling.Normalize(b.Slice(j * n, n), batches[j / width].Column(j % width)) - factor.Matrix.Exponent;
        }

        var errors = new SolutionErrors[batches.Length];
        int done = 0;
        new Team().Run(batches.Length, threads, (batch, _) =>
        {
            DenseMatrix solutions = factor.Solve(batches[batch], transpose, cancellationToken);
            errors[batch] = refinement.Refine(batches[batch], solutions, transpose, cancellationToken);
            batches[batch] = solutions;
            progress?.Report(new("solving", (double)Interlocked.Increment(ref done) / batches.Length));
        });

        (double forward, double backward) = errors.Aggregate((worst, next) => worst.Worst(next));
        AccuracyException.ThrowIfShort(forward, options.Tolerance);
        double underflow = 0;
        for (int j = 0; j < count; j++)
        {
            Span<double> solution = batches[j / width].Column(j % width);
            double size = Vectors.Norm(solution);
            underflow = Math.Max(underflow, size > 0 ? Math.Min(1, Math.ScaleB(Math.Sqrt(n) / size, -1075 - exponents[j])) : 0);
            Scaling.Restore(solution, exponents[j]);
        }

        AccuracyException.ThrowIfShort(forward + underflow, options.Tolerance);
        for (int batch = 0; batch < batches.Length; batch++)
        {
            batches[batch].Values.CopyTo(x[(batch * width * n)..]);
        }

        return new() { Method = factor.Method, ErrorEstimate = forward + underflow, BackwardError = backward, ConditionEstimate = factor.Condition };
    }
}
