namespace HpcMarkov;

/// <summary>An interpolant at the quasi-optimal nodes, with its largest relative error as measured between them.</summary>
internal sealed record RationalFit(RationalInterpolant Interpolant, double Error)
{
    /// <summary>Rounding the poles and residues to double costs about this much, whatever the degree.</summary>
    private const double RoundingLevel = 2 * DoubleDouble.Roundoff;

    /// <summary>A fit that stalls above this is blamed on the function rather than on noise in its values.</summary>
    private const double MarkovLevel = 1e-8;

    /// <summary>Samples in each gap between nodes. The error peaks midway; the others catch a peak that has moved.</summary>
    private const int SamplesPerGap = 4;

    /// <summary>Takes the least degree whose a priori bound meets the tolerance, and lowers it while rounding spoils the fit.</summary>
    /// <exception cref="ArgumentException">The function is not a Markov function on that support.</exception>
    public static RationalFit Find(MarkovFunction function, Interval interval, double tolerance, IInterpolantStrategy strategy)
    {
        // The function must change by more than its rounding from node to node.
        double beta = function.Support.Upper;
        var condenser = new Condenser(function.Support, interval with { Upper = Math.Max(interval.Upper, beta + (1.1 * (interval.Lower - beta))) });
        int first = condenser.Degree(Math.Min(tolerance, 0.1));
        (double Z, DoubleDouble Value)[] samples = Sample(function, condenser, 2 * first * SamplesPerGap);
        RationalFit? best = null;
        for (int m = first; m >= 1; m--)
        {
            RationalInterpolant? interpolant = strategy.Interpolate(function, condenser.Nodes(2 * m));
            double error = interpolant is not null && IsUsable(interpolant, condenser) ? Measure(interpolant, samples) : double.NaN;
            if (error < (best?.Error ?? double.PositiveInfinity))
            {
                best = new(interpolant!, error);
            }

            // A fit that keeps its bound is not spoilt, so no lower degree will beat it.
            if (error <= condenser.APrioriBound(m) + RoundingLevel)
            {
                break;
            }
        }

        // Only the default strategy is accurate enough to witness against a function.
        if (strategy is ThielePoles && !(best?.Error <= Math.Max(MarkovLevel, 2 * condenser.APrioriBound(first))))
        {
            throw NotMarkov(function, best is null
                ? "no interpolant has its poles there and positive residues"
                : Require.Text($"its interpolants stall at a relative error of {best.Error:0.0e+0}"));
        }

        return best ?? throw new ArgumentException(
            $"The strategy '{strategy.Name}' gave no interpolant of '{function.Name}' with poles on its support and positive residues.");
    }

    private static (double Z, DoubleDouble Value)[] Sample(MarkovFunction function, Condenser condenser, int gaps)
    {
        var samples = new (double Z, DoubleDouble Value)[gaps + 1];
        for (int i = 0; i <= gaps; i++)
        {
            double z = condenser.At((double)i / gaps);
            samples[i] = (z, function.EvaluateWide(z));
            if (samples[i].Value.High is not (> 0 and <= double.MaxValue))
            {
                throw NotMarkov(function, "it is not positive and finite throughout the spectral interval");
            }
        }

        return samples;
    }

    /// <summary>Each pole must leave its shifted matrix positive definite. Noise may push one a little past the support.</summary>
    private static bool IsUsable(RationalInterpolant interpolant, Condenser condenser) =>
        interpolant is not PartialFractions fractions
        || (Vectors.Range(fractions.Residues).Min > 0
            && Vectors.Range(fractions.Poles).Max <= condenser.Support.Upper + (1e-3 * (condenser.Interval.Lower - condenser.Support.Upper)));

    private static double Measure(RationalInterpolant interpolant, (double Z, DoubleDouble Value)[] samples)
    {
        double worst = 0;
        foreach ((double z, DoubleDouble value) in samples)
        {
            worst = Math.Max(worst, Math.Abs((interpolant.EvaluateWide(z) - value).High / value.High));
        }

        // A peak between two samples is at most 1/cos(π/8) higher.
        return 1.09 * worst;
    }

    private static ArgumentException NotMarkov(MarkovFunction function, string reason) =>
        new($"'{function.Name}' is not a Markov function with the support given, or its values are too noisy: {reason}.", nameof(function));
}
