namespace HpcMarkov;

/// <summary>The matrix is not positive definite, or so nearly singular that double precision cannot tell.</summary>
public sealed class NotPositiveDefiniteException : ArithmeticException
{
    internal NotPositiveDefiniteException(int order, bool singular)
        : base(Require.Text(
            $"The matrix is {(singular ? "singular in double precision, so not provably" : "not")} positive definite: its leading block of order {order} fails. A nugget (a small addition to the diagonal) may help.")) =>
        Order = order;

    /// <summary>The order of the first leading block that was seen to fail.</summary>
    public int Order { get; }
}

/// <summary>The tolerance asked for was not reached, or no digit of the result could be trusted.</summary>
public sealed class AccuracyException : ArithmeticException
{
    internal AccuracyException(double reached, double? tolerance)
        : base(tolerance is null || !(reached < 1)
            ? Require.Text($"No digit of the result can be trusted: the error estimate reached is {reached:0.0e+0}. A nugget may help.")
            : Require.Text($"The tolerance {tolerance:0.0#e+0} was not reached: the error estimate reached is {reached:0.0#e+0}.")) =>
        Reached = reached;

    /// <summary>The error estimate that was reached.</summary>
    public double Reached { get; }

    /// <summary>Throws unless the estimate meets the tolerance and leaves a digit.</summary>
    internal static void ThrowIfShort(double estimate, double? tolerance)
    {
        if (!(estimate <= (tolerance ?? 0.1) && estimate < 1))
        {
            throw new AccuracyException(double.IsNaN(estimate) ? double.PositiveInfinity : estimate, tolerance);
        }
    }
}
