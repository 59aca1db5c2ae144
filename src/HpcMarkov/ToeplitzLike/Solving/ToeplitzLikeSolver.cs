namespace HpcMarkov;

/// <summary>
/// Solves with one <see cref="ToeplitzLike"/> or <see cref="BlockToeplitz"/> matrix, again and again, on one factorization.
/// It is safe to share between threads.
/// </summary>
public sealed class ToeplitzLikeSolver
{
    /// <summary>Right-hand sides share a pass over the factors, up to this many, and up to this many numbers in all.</summary>
    private const int BatchColumns = 96, BatchNumbers = 1 << 22;

    private readonly ProbedFactor factor;
    private readonly Refinement refinement;
    private readonly Interleaving interleaving;
    private readonly ToeplitzLikeOptions options;

    internal ToeplitzLikeSolver(ToeplitzLike matrix, Interleaving interleaving, ToeplitzLikeOptions options, WorkContext work)
    {
        factor = ProbedFactor.Of(matrix, options.Solver, work, options.BoundsSuffice);
        (refinement, this.interleaving, this.options) = (new(factor, options.BoundsSuffice), interleaving, options);
    }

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
        ReadOnlySpan<double> b, Span<double> x, IProgress<ComputeProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        SolveAll(b, x, transpose: false, progress, cancellationToken);

    /// <summary>x = A⁻ᵀ·b, refined.</summary>
    /// <inheritdoc cref="Solve"/>
    public ToeplitzLikeReport SolveTransposed(
        ReadOnlySpan<double> b, Span<double> x, IProgress<ComputeProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        SolveAll(b, x, transpose: true, progress, cancellationToken);

    private ToeplitzLikeReport SolveAll(
        ReadOnlySpan<double> b, Span<double> x, bool transpose, IProgress<ComputeProgress>? progress,
        CancellationToken cancellationToken)
    {
        Require.Block(Order, b, x);
        int count = b.Length / Order, width = Math.Clamp(BatchNumbers / Order, 1, Math.Min(count, BatchColumns));
        var batches = new Batch[((count - 1) / width) + 1];
        int threads = Math.Min(Threads.Resolve(options.Threads), batches.Length);
        threads = MemoryBudget.Workers(Footprint.Vector(b.Length), refinement.Scratch(width), threads, "the solve");
        for (int k = 0; k < batches.Length; k++)
        {
            batches[k] = Load(b.Slice(k * width * Order, Math.Min(width, count - (k * width)) * Order));
        }

        int done = 0;
        new Team().Run(batches.Length, threads, (k, _) =>
        {
            batches[k] = Solved(batches[k], transpose, cancellationToken);
            progress?.Report(new("solving", (double)Interlocked.Increment(ref done) / batches.Length));
        });

        // Nothing is written until every solution has passed.
        SolutionErrors errors = batches.Aggregate(default(SolutionErrors), (worst, batch) => worst.Worst(batch.Errors));
        AccuracyException.ThrowIfShort(errors.Forward, options.Tolerance);
        double estimate = errors.Forward + batches.Max(RestoreScale);
        AccuracyException.ThrowIfShort(estimate, options.Tolerance);
        for (int j = 0; j < count; j++)
        {
            interleaving.Mix(batches[j / width].Columns.Column(j % width), x.Slice(j * Order, Order));
        }

        return new()
        {
            Solver = factor.Solver,
            ErrorEstimate = estimate,
            ResultError = estimate + factor.InputError,
            BackwardError = errors.Backward,
            ConditionEstimate = factor.Condition,
        };
    }

    private Batch Load(ReadOnlySpan<double> b)
    {
        var columns = new DenseMatrix(Order, b.Length / Order);
        var exponents = new int[columns.Columns];
        for (int j = 0; j < exponents.Length; j++)
        {
            interleaving.Separate(b.Slice(j * Order, Order), columns.Column(j));
            exponents[j] = Scaling.Normalize(columns.Column(j), columns.Column(j)) - factor.Matrix.Exponent;
        }

        return new(columns, exponents, default);
    }

    private Batch Solved(Batch batch, bool transpose, CancellationToken cancellationToken)
    {
        (DenseMatrix solutions, SolutionErrors errors) = refinement.Solve(batch.Columns, transpose, cancellationToken);
        return new(solutions, batch.Exponents, errors);
    }

    /// <summary>Returns the largest relative error that this adds.</summary>
    private double RestoreScale(Batch batch)
    {
        double underflow = 0;
        for (int j = 0; j < batch.Exponents.Length; j++)
        {
            Span<double> solution = batch.Columns.Column(j);
            double size = Vectors.Norm(solution);
            if (size > 0)
            {
                underflow = Math.Max(underflow, SubnormalRounding.Error(Order, batch.Exponents[j]) / size);
            }

            Scaling.Restore(solution, batch.Exponents[j]);
        }

        return Math.Min(1, underflow);
    }

    /// <summary>Right-hand sides, or their solutions, and the power of two that each solution lacks.</summary>
    private sealed record Batch(DenseMatrix Columns, int[] Exponents, SolutionErrors Errors);
}
