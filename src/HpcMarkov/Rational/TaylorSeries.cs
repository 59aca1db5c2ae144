namespace HpcMarkov;

/// <summary>
/// Truncated power series in u, for the confluent interpolants. They are wide: Padé approximation is ill-conditioned.
/// </summary>
internal static class TaylorSeries
{
    /// <summary>first·(1 + ratio·u)^exponent.</summary>
    public static DoubleDouble[] Binomial(DoubleDouble first, DoubleDouble ratio, DoubleDouble exponent, int count)
    {
        var terms = new DoubleDouble[count];
        for (int k = 0; k < count; k++)
        {
            terms[k] = k == 0 ? first : terms[k - 1] * ratio * (exponent + (1 - k)) / k;
        }

        return terms;
    }

    public static DoubleDouble[] Product(DoubleDouble[] a, DoubleDouble[] b)
    {
        var terms = new DoubleDouble[a.Length];
        for (int k = 0; k < terms.Length; k++)
        {
            for (int j = 0; j <= k; j++)
            {
                terms[k] += a[j] * b[k - j];
            }
        }

        return terms;
    }

    /// <summary>(constant + slope·u)/divisor.</summary>
    public static DoubleDouble[] Quotient(DoubleDouble constant, DoubleDouble slope, ReadOnlySpan<DoubleDouble> divisor)
    {
        var terms = new DoubleDouble[divisor.Length];
        for (int k = 0; k < terms.Length; k++)
        {
            DoubleDouble rest = k == 0 ? constant : k == 1 ? slope : 0;
            for (int j = 0; j < k; j++)
            {
                rest -= terms[j] * divisor[k - j];
            }

            terms[k] = rest / divisor[0];
        }

        return terms;
    }

    /// <summary>g(w + w·u)/g(w) for g(w) = log w/(w − 1), from q·g_k + g_(k−1) = (−1)^(k+1)/(k·w) with q = 1 − 1/w.</summary>
    public static DoubleDouble[] LogRatio(DoubleDouble q, DoubleDouble logarithm, int count)
    {
        // Each step upwards divides the rounding so far by q, and each step downwards multiplies it by q.
        const double WideDigits = 75, AffordableGrowth = 1e-2;
        var terms = new DoubleDouble[count];
        if (Math.Pow(Math.Abs(q.High), count) > AffordableGrowth)
        {
            terms[0] = 1;
            for (int k = 1; k < count; k++)
            {
                terms[k] = ((k % 2 == 1 ? 1 : -1) / (logarithm * k)) - (terms[k - 1] / q);
            }

            return terms;
        }

        DoubleDouble term = 0;
        for (int k = count + 1 + (int)(WideDigits / -Math.Log(Math.Abs(q.High))); k >= 1; k--)
        {
            term = ((DoubleDouble)(k % 2 == 1 ? 1 : -1) / k) - (q * term);
            terms[Math.Min(k, count) - 1] = term;
        }

        return Array.ConvertAll(terms, each => each / term);
    }
}
