namespace HpcMarkov;

/// <summary>Jacobi's elliptic functions. They take the complementary modulus k′ = √(1 − k²), since k itself rounds to 1.</summary>
internal static class Elliptic
{
    /// <summary>The complete integral K, from the arithmetic-geometric mean.</summary>
    public static double K(double complement)
    {
        double a = 1, b = complement;
        while (b > 0 && a - b > 1e-9 * a)
        {
            (a, b) = ((a + b) / 2, Math.Sqrt(a * b));
        }

        return b > 0 ? Math.PI / (a + b) : double.PositiveInfinity;
    }

    /// <summary>sn, cn and dn at fraction·K, by Landen's descent, arranged so that nothing cancels. Needs k′ > 0.</summary>
    public static (double Sn, double Cn, double Dn) At(double fraction, double complement)
    {
        if (complement >= 1 - 1e-15)
        {
            return (double.SinPi(fraction / 2), double.CosPi(fraction / 2), 1);
        }

        double next = (1 - complement) / (1 + complement);
        (double sn, double cn, double dn) = At(fraction, 2 * Math.Sqrt(complement) / (1 + complement));
        double divisor = 1 + (next * sn * sn);
        (sn, cn) = ((1 + next) * sn / divisor, cn * dn / divisor);
        return (sn, cn, double.Hypot(cn, complement * sn));
    }
}
