namespace HpcMarkov;

/// <summary>How a function or a solve is computed. The defaults aim at full double precision on all cores.</summary>
public sealed record ComputeOptions
{
    /// <summary>The threads used when none are given: the cores that this process may run on.</summary>
    public static int DefaultThreads => HpcMarkov.Threads.Default;

    /// <summary>
    /// The most that <see cref="Report.ErrorEstimate"/> may be; if it is not reached, the call throws
    /// <see cref="AccuracyException"/>. A looser one is faster. Null aims at full precision, and reports what was reached.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>An interval known to hold the spectrum. It is verified, never taken on trust. Null finds one.</summary>
    public Interval? Interval { get; init; }

    /// <summary>The most threads to use. It changes no bit of a result.</summary>
    public int? Threads { get; init; }

    /// <summary>How the rational interpolant is computed. Null is <see cref="InterpolantStrategy.Auto"/>.</summary>
    public IInterpolantStrategy? Strategy { get; init; }

    /// <summary>How linear systems are solved.</summary>
    public SolverMethod Solver { get; init; }

    /// <summary>The processes that share a build. Null is this one alone.</summary>
    internal Distribution? Distribution { get; init; }

    /// <summary>The options given or the defaults, checked.</summary>
    internal static ComputeOptions Checked(ComputeOptions? options)
    {
        options ??= new();
        string? fault =
            options.Tolerance is not (null or (> 0 and < 1)) ? Require.Text($"The tolerance must be between 0 and 1, not {options.Tolerance}.")
            : options.Interval is { } given && !(given.Lower > 0 && given.Lower <= given.Upper && double.IsFinite(given.Upper))
                ? $"The interval {given} must be positive, finite and in order."
            : options.Solver is < SolverMethod.Auto or > SolverMethod.Schur ? $"There is no solver method {options.Solver}."
            : null;
        return fault is null ? options : throw new ArgumentException(fault, nameof(options));
    }
}
