using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>A lower estimate of ‖A‖₂ for a square matrix, by Golub–Kahan bidiagonalization.</summary>
internal static class NormEstimate
{
    /// <summary>A vector this much shorter than the first is rounding: the start lies in an invariant subspace.</summary>
    private const double Exhausted = 1e-10;

    /// <summary>The norm of the bidiagonal matrix is found to 2^−this, which is finer than the estimate itself.</summary>
    private const int Bisections = 14;

    /// <summary>Up to this order, drawing a direction would be a noticeable part of a solve, so the latest is kept.</summary>
    private const int LongestKept = 1 << 10;

    private static volatile double[]? latestDirection;

    /// <summary>Each step takes two products.</summary>
    public static double Of(StructuredProduct matrix, ReadOnlySpan<double> start, int steps, CancellationToken cancellationToken)
    {
        int n = matrix.Rows;
        double[] current = [.. start], previous = new double[n], next = new double[n], lengths = new double[2 * Math.Min(steps, n)];
        double length = 0;
        for (int k = 0; k < lengths.Length; k++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            matrix.Multiply(current, next, transpose: k % 2 == 1);
            Vectors.MultiplyAdd(previous, -length, next, next);
            length = lengths[k] = Vectors.Norm(next);
            if (!(length > Exhausted * lengths[0]))
            {
                break;
            }

            Vectors.Scale(next, 1 / length, next);
            (previous, current, next) = (current, next, previous);
        }

        return BidiagonalNorm(lengths);
    }

    /// <summary>A unit vector with no structure, the same on every call.</summary>
    public static double[] RandomDirection(int order)
    {
        if (order > LongestKept)
        {
            return DrawDirection(order);
        }

        double[]? direction = latestDirection;
        if (direction?.Length != order)
        {
            latestDirection = direction = DrawDirection(order);
        }

        return [.. direction];
    }

    private static double[] DrawDirection(int order)
    {
        var random = new Random(order);
        var direction = new double[order];
        for (int i = 0; i < order; i++)
        {
            direction[i] = random.NextDouble() - 0.5;
        }

        Vectors.Scale(direction, 1 / Vectors.Norm(direction), direction);
        return direction;
    }

    /// <summary>
    /// From below. It is the largest eigenvalue of the symmetric matrix that has the entries beside a diagonal of zeros, and
    /// lies between the largest entry and twice that.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static double BidiagonalNorm(double[] entries)
    {
        double lower = Vectors.MaxMagnitude(entries), width = lower;
        for (int step = 0; step < Bisections; step++)
        {
            width /= 2;
            double trial = lower + width, pivot = trial;
            for (int k = 0; k < entries.Length && pivot > 0; k++)
            {
                pivot = trial - (entries[k] * entries[k] / pivot);
            }

            if (pivot <= 0)
            {
                lower = trial;
            }
        }

        return lower;
    }
}
