namespace HpcMarkov;

/// <summary>The maximum of a smooth function on [0, 1].</summary>
internal static class Maximum
{
    /// <summary>Each halves the distance to a peak, and so quarters what is missing from its height.</summary>
    private const int Refinements = 20;

    /// <summary>
    /// Samples it at equal gaps, which must be narrower than its peaks, and climbs from each sample that tops its neighbours.
    /// </summary>
    public static double Of(Func<double, double> function, int gaps)
    {
        double[] values = [.. Enumerable.Range(0, gaps + 1).Select(i => function((double)i / gaps))];
        double best = values.Any(double.IsNaN) ? double.PositiveInfinity : values.Max(), worthClimbing = best / 2;
        for (int i = 0; i <= gaps; i++)
        {
            if (values[i] > worthClimbing && values[i] >= values[Math.Max(i - 1, 0)] && values[i] >= values[Math.Min(i + 1, gaps)])
            {
                best = Math.Max(best, Climb(function, (double)i / gaps, values[i], 0.5 / gaps));
            }
        }

        return best;
    }

    private static double Climb(Func<double, double> function, double at, double height, double step)
    {
        for (int refinement = 0; refinement < Refinements; refinement++, step /= 2)
        {
            foreach (double trial in (ReadOnlySpan<double>)[Math.Max(at - step, 0), Math.Min(at + step, 1)])
            {
                (at, height) = function(trial) is var value && value > height ? (trial, value) : (at, height);
            }
        }

        return height;
    }
}
