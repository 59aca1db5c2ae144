namespace HpcMarkov;

/// <summary>An interpolant, with its largest relative error as measured between the nodes.</summary>
internal sealed record RationalFit(RationalInterpolant Interpolant, double Error)
{
    /// <summary>Rounding the poles and residues to double costs about this much, whatever the degree.</summary>
    private const double RoundingLevel = 2 * DoubleDouble.Roundoff;

    /// <summary>A fit that stalls above this is blamed on the function rather than on noise in its values.</summary>
    private const double MarkovLevel = 1e-8;

    /// <summary>Samples in each gap between nodes. The error peaks midway; the others catch a peak that has moved.</summary>
    private const int SamplesPerGap = 4;

    /// <summary>Takes the least degree whose a priori bound meets the tolerance, and lowers it while rounding spoils the fit.</summary>
    /// <param name="interpolation">What to fit, and how.</param>
    /// <param name="tolerance">The relative error wanted.</param>
    /// <param name="start">A degree to take in place of that one.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="ArgumentException">The function is not a Markov function on that support.</exception>
    public static RationalFit Find(
        Interpolation interpolation, double tolerance, int? start = null, CancellationToken cancellationToken = default)
    {
        (MarkovFunction function, Condenser condenser) = (interpolation.Function, interpolation.Condenser);
        int first = start ?? interpolation.Degree(tolerance);
        int gaps = 2 * (interpolation.IsQuasiOptimal ? first : 2 * Math.Max(first, condenser.Degree(MarkovLevel)));
        (double Z, DoubleDouble Value)[] samples = Sample(function, condenser, gaps * SamplesPerGap);
        RationalFit? best = null;
        double least = double.PositiveInfinity;
        for (int m = first; m >= (interpolation.FixedDegree ?? 1); m--)
        {
            cancellationToken.ThrowIfCancellationRequested();
            RationalInterpolant? interpolant = interpolation.At(m);
            double error = interpolant is null ? double.NaN : Measure(interpolant, samples);

            // In the other forms, a degree that only fits noise adds poles that may lie in the spectrum.
            if (error < (interpolant is PartialFractions ? least : 2 * least))
            {
                (best, least) = (new(interpolant!, error), Math.Min(least, error));
            }

            // A fit that keeps its bound is not spoilt, so no lower degree will beat it.
            if (error <= interpolation.Bound(m) + RoundingLevel)
            {
                break;
            }
        }

        // Only the default strategy, at the default nodes, is accurate enough to witness against a function.
        if (interpolation is { Strategy: ThielePoles, IsQuasiOptimal: true }
            && !(best?.Error <= Math.Max(MarkovLevel, 2 * condenser.APrioriBound(first))))
        {
            throw NotMarkov(function, best is null
                ? "no interpolant has its poles there and positive residues"
                : Require.Text($"its interpolants stall at a relative error of {best.Error:0.0e+0}"));
        }

        return best ?? throw new ArgumentException(
            $"The strategy '{interpolation.Strategy.Name}' gave no interpolant of '{function.Name}' with poles on its support and "
            + $"positive residues.{(interpolation.FixedDegree is null ? "" : " Fewer nodes may already fit it to its rounding.")}");
    }

    /// <summary>The interpolant of exactly one degree at the quasi-optimal nodes, if there is one.</summary>
    public static RationalFit? At(Interpolation interpolation, int degree) => interpolation.At(degree) is { } interpolant
        ? new(interpolant, Measure(interpolant, Sample(interpolation.Function, interpolation.Condenser, 2 * degree * SamplesPerGap)))
        : null;

    private static ArgumentException NotMarkov(MarkovFunction function, string reason) =>
        new($"'{function.Name}' is not a Markov function with the support given, or its values are too noisy: {reason}.",
            nameof(function));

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
}
