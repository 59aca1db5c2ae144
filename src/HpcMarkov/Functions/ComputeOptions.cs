namespace HpcMarkov;

/// <summary>How the degree of the interpolant is chosen.</summary>
public enum DegreeRule
{
    /// <summary>
    /// The least degree whose a priori bound meets the tolerance. If a barycentric or Thiele form then misses the tolerance
    /// or keeps no digit, the stopping rule is tried too.
    /// </summary>
    APriori,

    /// <summary>
    /// The paper's stopping rule: raise the degree until the residual at the matrix shows rounding, or the tolerance is met.
    /// It evaluates an interpolant of every degree on the way, and suits the forms that lose more as the degree grows.
    /// </summary>
    Residual,
}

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

    /// <summary>Where it interpolates. Null is <see cref="InterpolationNodes.QuasiOptimal"/>.</summary>
    public InterpolationNodes? Nodes { get; init; }

    /// <summary>How its degree is chosen.</summary>
    public DegreeRule DegreeRule { get; init; }

    /// <summary>
    /// For log, log z/(z − 1) and powers: first take Denman–Beavers square roots until the condition number is at most 10.
    /// The powers ±1/2 then take one root and no interpolant.
    /// </summary>
    public bool InverseScaling { get; init; }

    /// <summary>How linear systems are solved.</summary>
    public SolverMethod Solver { get; init; }

    /// <summary>The processes that share a build. Null is this one alone.</summary>
    internal Distribution? Distribution { get; init; }

    /// <summary>Whether the default route serves, which needs no Toeplitz-like arithmetic.</summary>
    internal bool IsDefaultMethod => Strategy is null or ThielePoles && DegreeRule == DegreeRule.APriori && !InverseScaling;

    /// <summary>The options given or the defaults, checked.</summary>
    internal static ComputeOptions Checked(ComputeOptions? options)
    {
        options ??= new();
        string? fault =
            options.Tolerance is not (null or (> 0 and < 1))
                ? Require.Text($"The tolerance must be between 0 and 1, not {options.Tolerance}.")
            : options.Interval is { } given && !(given.Lower > 0 && given.Lower <= given.Upper && double.IsFinite(given.Upper))
                ? $"The interval {given} must be positive, finite and in order."
            : options.Solver is < SolverMethod.Auto or > SolverMethod.Schur ? $"There is no solver method {options.Solver}."
            : options.DegreeRule is not (DegreeRule.APriori or DegreeRule.Residual)
                ? $"There is no degree rule {options.DegreeRule}."
            : options is { DegreeRule: DegreeRule.Residual, Nodes.FixedCount: not null }
                ? "A list of nodes sets the degree, so the stopping rule cannot choose it."
            : null;
        return fault is null ? options : throw new ArgumentException(fault, nameof(options));
    }

    /// <summary>The context of one call with these options.</summary>
    internal WorkContext Work(Backend backend, IProgress<ComputeProgress>? progress, CancellationToken cancellationToken) =>
        new(backend, HpcMarkov.Threads.Resolve(Threads), progress, cancellationToken);
}
