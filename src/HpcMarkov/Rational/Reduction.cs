namespace HpcMarkov;

/// <summary>
/// A function in terms of a Markov function g of modest size: at an argument 2^e·a it is
/// 2^Exponent·(Constant + N(b)·g(b)), where b = a/Unit and N(b) is 1 or b − Root.
/// </summary>
/// <param name="Markov">g.</param>
/// <param name="Interval">Where b lies.</param>
/// <param name="Unit">See the summary.</param>
/// <param name="UserUnit">The argument at which b is 1.</param>
/// <param name="Exponent">See the summary.</param>
/// <param name="Root">The zero of N, if it has one.</param>
/// <param name="Constant">Not null for the logarithm alone, whose error is measured against its norm.</param>
internal sealed record Reduction(
    MarkovFunction Markov, Interval Interval, double Unit, double UserUnit, int Exponent, double? Root = null,
    DoubleDouble? Constant = null)
{
    /// <summary>A matrix 2^this times smaller than its distance from the support is as good as zero.</summary>
    private const int Remote = 200;

    /// <summary>The function's error for a relative error of 1 in g.</summary>
    public double Amplification => Constant is null ? 1 : 2;

    /// <param name="function">The logarithm, a power in (0, 1) or a Markov function.</param>
    /// <param name="interval">Where a lies.</param>
    /// <param name="exponent">e.</param>
    /// <param name="centre">A point t of that interval, about which the logarithm is expanded.</param>
    public static Reduction Of(MatrixFunction function, Interval interval, int exponent, double centre)
    {
        if (function is RealPower power)
        {
            // z^p = z·z^(p − 1).
            Reduction lower = Of(new MarkovPower(DoubleDouble.Sum(power.Exponent, -1)), interval, exponent, centre);
            return lower with { Root = 0, Exponent = lower.Exponent + exponent };
        }

        if (function is not MarkovFunction markov)
        {
            // log z = log t + (z/t − 1)·g(z/t) for g(z) = log z/(z − 1). The second term is small wherever the matrix is
            // near a multiple of the identity, and neither term exceeds twice the norm of the sum.
            double t = Math.ScaleB(centre, exponent);
            DoubleDouble log = double.IsNormal(t) ? DoubleDouble.Log(t) : DoubleDouble.Log(centre) + (DoubleDouble.Ln2 * exponent);
            return new(MarkovFunction.LogRatio, new(interval.Lower / centre, interval.Upper / centre), centre, t, 0, 1, log);
        }

        // The fit works in the units of the matrix, or of a support that is much farther from zero.
        double beta = markov.Support.Upper;
        int excess = beta < 0 ? Math.Max(0, Math.ILogB(beta) - exponent) : 0;
        interval = interval.ScaleB(-excess);
        (MarkovFunction rescaled, int valueExponent) = markov.Rescale(exponent + excess, interval.Upper);
        return new(rescaled, interval, Math.ScaleB(1, Math.Min(excess, Remote)), Math.ScaleB(1, exponent + excess), valueExponent);
    }

    public Interpolation Interpolation(IInterpolantStrategy? strategy, InterpolationNodes? nodes) =>
        new(Markov, Interval, strategy ?? InterpolantStrategy.Auto, nodes, UserUnit);

    /// <summary>The value at a, without its power of two.</summary>
    public double Evaluate(double a)
    {
        double b = a / Unit;
        DoubleDouble value = Markov.EvaluateWide(b);
        return ((Constant ?? 0) + (Root is { } root ? value * DoubleDouble.Sum(b, -root) : value)).High;
    }
}
