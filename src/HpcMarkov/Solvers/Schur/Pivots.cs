namespace HpcMarkov;

/// <summary>
/// The pivots of a Schur run relative to the first, from its reflection coefficients: each step multiplies the pivot by 1 − γ².
/// Tiny γ² are gathered in plain sums, which costs those a few units in the last place, and saves most of the work at a long order.
/// </summary>
internal static class Pivots
{
    private const double Tiny = 1e-6;

    /// <summary>The most terms in one plain sum.</summary>
    private const int Run = 32;

    public static DoubleDouble Last(ReadOnlySpan<double> gammas)
    {
        DoubleDouble pivot = 1;
        for (int first = 0; first < gammas.Length; first += Run)
        {
            double loss = 0;
            foreach (double gamma in gammas[first..Math.Min(first + Run, gammas.Length)])
            {
                double square = gamma * gamma;
                if (square < Tiny)
                {
                    loss = (loss * (1 - square)) + square;
                }
                else
                {
                    pivot *= Ratio(gamma);
                }
            }

            pivot *= DoubleDouble.Sum(1, -loss);
        }

        return pivot;
    }

    /// <summary>The logarithm of the product of all.</summary>
    public static DoubleDouble LogProduct(ReadOnlySpan<double> gammas)
    {
        DoubleDouble all = 0;
        for (int first = 0; first < gammas.Length; first += Run)
        {
            double weighted = 0;
            for (int k = first; k < Math.Min(first + Run, gammas.Length); k++)
            {
                double square = gammas[k] * gammas[k];
                int laterPivots = gammas.Length - k;
                if (square < Tiny)
                {
                    weighted -= square * (1 + (square * (0.5 + (square / 3)))) * laterPivots;
                }
                else
                {
                    DoubleDouble ratio = Ratio(gammas[k]);
                    all += DoubleDouble.Sum(Math.Log(ratio.High), ratio.Low / ratio.High) * laterPivots;
                }
            }

            all += weighted;
        }

        return all;
    }

    private static DoubleDouble Ratio(double gamma) => (-(DoubleDouble)gamma * gamma) + 1.0;
}
