using System.Numerics;

namespace HpcMarkov;

internal static class UnitRoots
{
    /// <summary>π/2 minus its nearest double.</summary>
    private const double HalfPiLow = 6.123233995736766e-17;

    /// <summary>exp(2πi·numerator/denominator), to the last bit or so: every product inherits the error of its twiddles.</summary>
    public static Complex Of(long numerator, long denominator)
    {
        // The nearest quarter turn comes off in integers, and the angle's own rounding is put back to first order.
        long rest = 4 * (((numerator % denominator) + denominator) % denominator);
        long quarters = (rest + (denominator / 2)) / denominator;
        rest -= quarters * denominator;
        double fraction = (double)rest / denominator, angle = fraction * (Math.PI / 2);
        double low = Math.FusedMultiplyAdd(fraction, Math.PI / 2, -angle) + (fraction * HalfPiLow)
            + (Math.FusedMultiplyAdd(-fraction, denominator, rest) / denominator * (Math.PI / 2));
        (double sin, double cos) = Math.SinCos(angle);
        (sin, cos) = (sin + (low * cos), cos - (low * sin));
        return (quarters & 3) switch
        {
            0 => new(cos, sin),
            1 => new(-sin, cos),
            2 => new(-cos, -sin),
            _ => new(sin, -cos),
        };
    }

    /// <summary>exp(2πi·numerator/denominator) − 1, without cancellation.</summary>
    public static Complex MinusOne(long numerator, long denominator)
    {
        Complex half = Of(numerator, 2 * denominator);
        return new(-2 * half.Imaginary * half.Imaginary, 2 * half.Imaginary * half.Real);
    }
}
