using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>All work is done on vectors whose largest entry is near 1, so that no step has an absolute threshold.</summary>
internal static class Scaling
{
    /// <summary>Beside entries near 1, anything smaller may count as zero, which keeps slow subnormal numbers out of a loop.</summary>
    public const double Negligible = 1e-60;

    /// <summary>The value, or zero if it is negligible beside entries of this size.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Flushed(double value, double size = 1) => Math.Abs(value) < Negligible * size ? 0 : value;

    /// <summary>Writes x·2^−e, whose largest magnitude lies in [1, 2), and returns e. A zero vector gives 0.</summary>
    public static int Normalize(ReadOnlySpan<double> x, Span<double> destination)
    {
        double largest = Vectors.MaxMagnitude(x);
        int exponent = largest > 0 ? Math.ILogB(largest) : 0;
        Vectors.ScaleB(x, -exponent, destination);
        return exponent;
    }

    /// <summary>Multiplies a result by 2^exponent.</summary>
    /// <exception cref="OverflowException">It does not fit a double.</exception>
    public static void Restore(Span<double> result, long exponent)
    {
        Vectors.ScaleB(result, (int)Math.Clamp(exponent, -4000, 4000), result);
        Checked(Vectors.MaxMagnitude(result));
    }

    /// <summary>Likewise for a result whose digits are vouched for, so that it may not underflow either.</summary>
    /// <exception cref="OverflowException">Its largest entry is not a double with all its digits.</exception>
    public static void RestoreWithAllDigits(Span<double> result, long exponent)
    {
        double largest = Vectors.MaxMagnitude(result);
        if (largest != 0 && !double.IsNormal(Restore(largest, exponent)))
        {
            throw new OverflowException("The result is too small for double precision; rescale the input.");
        }

        Vectors.ScaleB(result, (int)Math.Clamp(exponent, -4000, 4000), result);
    }

    /// <inheritdoc cref="Restore(Span{double}, long)"/>
    public static double Restore(double result, long exponent) => Checked(Math.ScaleB(result, (int)Math.Clamp(exponent, -4000, 4000)));

    private static double Checked(double value) =>
        double.IsFinite(value)
            ? value
            : throw new OverflowException("The result is too large for double precision; rescale the input.");
}
