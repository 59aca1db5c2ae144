namespace HpcMarkov;

/// <summary>How a <see cref="ToeplitzLike"/> matrix is solved with or inverted. The defaults suit most work.</summary>
public sealed record ToeplitzLikeOptions
{
    /// <summary>
    /// The most that the estimated relative error may be; if it is not reached, the call throws
    /// <see cref="AccuracyException"/>. Null accepts any result that has a digit.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>The most threads to use. It changes no bit of a result.</summary>
    public int? Threads { get; init; }

    /// <summary>The solver.</summary>
    public ToeplitzLikeMethod Solver { get; init; }

    /// <summary>
    /// For determinants: a matrix that is singular in double precision gets the determinant 0, which is the sign 0 and the
    /// logarithm −∞ with an infinite error, in place of a <see cref="SingularMatrixException"/>.
    /// </summary>
    public bool ZeroIfSingular { get; init; }

    /// <summary>
    /// For a caller that shows neither the condition number nor the backward error: where a bound from above on the first is
    /// small, it stands for the estimate, and the second may be that of the step before the last. That nearly halves a short solve by
    /// Levinson's recursion.
    /// </summary>
    internal bool BoundsSuffice { get; init; }

    /// <summary>The options given or the defaults, checked.</summary>
    internal static ToeplitzLikeOptions Checked(ToeplitzLikeOptions? options)
    {
        options ??= new();
        _ = ComputeOptions.Checked(new() { Tolerance = options.Tolerance });
        _ = HpcMarkov.Threads.Resolve(options.Threads);
        if (!Enum.IsDefined(options.Solver))
        {
            throw new ArgumentException($"There is no method {options.Solver}.", nameof(options));
        }

        return options;
    }

    /// <summary>The context of one call with these options.</summary>
    internal WorkContext Work(Backend backend, IProgress<ComputeProgress>? progress, CancellationToken cancellationToken) =>
        new(backend, HpcMarkov.Threads.Resolve(Threads), progress, cancellationToken);
}

/// <summary>How systems with a <see cref="ToeplitzLike"/> matrix were solved, and how accurately. All norms are 2-norms.</summary>
public sealed record ToeplitzLikeReport
{
    internal ToeplitzLikeReport()
    {
    }

    /// <summary>The solver that was used.</summary>
    public ToeplitzLikeMethod Solver { get; internal init; }

    /// <summary>An estimate, meant never to be low, of the largest relative error of a solution.</summary>
    public double ErrorEstimate { get; internal init; }

    /// <summary>The same, with what the rounding of the matrix's own entries adds, if they were marked as rounded.</summary>
    public double ResultError { get; internal init; }

    /// <summary>The largest ‖b − A·x‖/(‖A‖·‖x‖ + ‖b‖), as measured.</summary>
    public double BackwardError { get; internal init; }

    /// <summary>‖A‖·‖A⁻¹‖, estimated from below.</summary>
    public double ConditionEstimate { get; internal init; }
}
