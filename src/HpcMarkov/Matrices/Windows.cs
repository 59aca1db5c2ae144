using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>Weights that take a kernel from 1 at u = 0 down to 0 at u = 1.</summary>
internal static class Windows
{
    /// <summary>The cubic spline. It is an autocorrelation, so a symbol smoothed by it consists of Rayleigh quotients.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Parzen(double u)
    {
        double v = 1 - u;
        return u <= 0.5 ? 1 - (6 * u * u * v) : 2 * v * v * v;
    }

    /// <summary>
    /// The polynomial of degree 13 with six derivatives that vanish at each end. Among such steps and error functions, it gives
    /// about the smallest semidefinite embeddings of Matérn kernels.
    /// </summary>
    public static double SmoothStep(double u)
    {
        const int Order = 7;
        double sum = 0, term = 1;
        for (int k = 0; k < Order; k++)
        {
            sum += term;
            term *= u * (Order + k) / (k + 1);
        }

        return Math.Pow(1 - u, Order) * sum;
    }
}
