namespace HpcMarkov;

/// <summary>How a result was computed, and how accurate it is.</summary>
public sealed record Report
{
    internal Report()
    {
    }

    /// <summary>The order n of the matrix.</summary>
    public int Order { get; internal init; }

    /// <summary>The function's name; "inverse" for a solve.</summary>
    public string Function { get; internal init; } = "";

    /// <summary>An interval that holds the spectrum: proved, up to an allowance for rounding.</summary>
    public Interval Interval { get; internal init; }

    /// <summary>The degree of the approximant: its number of poles. 0 where none was needed.</summary>
    public int Degree { get; internal init; }

    /// <summary>The number of generator vectors kept. Memory and the time to apply grow with it.</summary>
    public int Rank { get; internal init; }

    /// <summary>
    /// An estimate, meant never to be low: all truncations in the measure ‖I − R·f(T)⁻¹‖₂ (for the logarithm, relative to
    /// ‖log T‖₂), plus rounding relative to ‖f(T)‖₂. For a solve, the largest relative error of a solution in the 2-norm.
    /// </summary>
    public double ErrorEstimate { get; internal init; }

    /// <summary>The methods used: "pcg", "schur", "pcg+schur", "lanczos" or "none".</summary>
    public string Solver { get; internal init; } = "none";

    /// <summary>The interpolant strategy's name.</summary>
    public string Strategy { get; internal init; } = "auto";

    /// <summary>The backend's name.</summary>
    public string Backend { get; internal init; } = "";

    /// <summary>The number of threads allowed.</summary>
    public int Threads { get; internal init; }

    /// <summary>One line for a person.</summary>
    public override string ToString() =>
        Require.Text($"{Function} at order {Order}: interval {Interval}, degree {Degree}, rank {Rank}, ")
        + Require.Text($"error estimate {ErrorEstimate:0.0e+0}, solver {Solver}, backend {Backend}");
}

/// <summary>A computed number.</summary>
/// <param name="Value">The number.</param>
/// <param name="Error">An estimate of its absolute error, meant never to be low.</param>
public readonly record struct Estimate(double Value, double Error);
