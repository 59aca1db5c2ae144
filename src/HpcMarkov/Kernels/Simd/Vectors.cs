using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpcMarkov;

/// <summary>
/// Loops over real vectors. They wait on memory, so the portable vector width serves. Sums run in an order that depends on
/// the length alone, never on alignment, which is why they are not TensorPrimitives'. The first span sets the length, and
/// a destination may be one of the sources.
/// </summary>
internal static class Vectors
{
    private interface IMap
    {
        Vector<double> Invoke(Vector<double> x, Vector<double> y);
    }

    private interface IFold
    {
        static abstract Vector<double> Invoke(Vector<double> total, Vector<double> x, Vector<double> y);

        static virtual Vector<double> Join(Vector<double> a, Vector<double> b) => a + b;
    }

    /// <summary>An entry of a vector that goes on with zeros past its end.</summary>
    public static double At(ReadOnlySpan<double> x, int i) => (uint)i < (uint)x.Length ? x[i] : 0;

    /// <summary>Copies x, and fills the rest of the destination with zeros.</summary>
    public static void Pad(ReadOnlySpan<double> x, Span<double> destination)
    {
        x.CopyTo(destination);
        destination[x.Length..].Clear();
    }

    /// <summary>destination = a·x.</summary>
    public static void Scale(ReadOnlySpan<double> x, double a, Span<double> destination) => Map(x, x, destination, new Scaled(a));

    /// <summary>destination = a·x + y, with one rounding.</summary>
    public static void MultiplyAdd(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> y, Span<double> destination) =>
        Map(x, y, destination, new ScaledSum(a));

    /// <summary>destination = 2^exponent·x, also where 2^exponent itself is no double.</summary>
    public static void ScaleB(ReadOnlySpan<double> x, int exponent, Span<double> destination)
    {
        do
        {
            int step = Math.Clamp(exponent, -1000, 1000);
            Scale(x, Math.ScaleB(1, step), destination);
            x = destination[..x.Length];
            exponent = Math.Clamp(exponent - step, -2000, 2000);
        }
        while (exponent != 0);
    }

    /// <summary>Rounds each entry to the nearest multiple of a power of two.</summary>
    public static void Quantize(ReadOnlySpan<double> x, double quantum, Span<double> destination) =>
        Map(x, x, destination, new Quantized(quantum));

    /// <summary>destination = 1/(x + shift).</summary>
    public static void ShiftedReciprocal(ReadOnlySpan<double> x, double shift, Span<double> destination) =>
        Map(x, x, destination, new Reciprocal(shift));

    /// <summary>destination = x + shift.</summary>
    public static void Shift(ReadOnlySpan<double> x, double shift, Span<double> destination) =>
        Map(x, x, destination, new Shifted(shift));

    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Vector.Sum(Fold<Product>(x, y));

    /// <summary>The 2-norm, for vectors whose squares stay in range.</summary>
    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    public static double SumOfMagnitudes(ReadOnlySpan<double> x) => Vector.Sum(Fold<Magnitude>(x, x));

    /// <summary>The largest magnitude; NaN if any entry is.</summary>
    public static double MaxMagnitude(ReadOnlySpan<double> x)
    {
        Vector<double> lanes = Fold<Largest>(x, x);
        long bits = 0;
        for (int i = 0; i < Vector<double>.Count; i++)
        {
            bits = Math.Max(bits, Vector.AsVectorInt64(lanes)[i]);
        }

        return BitConverter.Int64BitsToDouble(bits);
    }

    /// <summary>The least and the greatest entry.</summary>
    [MethodImpl(Lanes.Hot)]
    public static (double Min, double Max) Range(ReadOnlySpan<double> x)
    {
        ReadOnlySpan<Vector<double>> whole = MemoryMarshal.Cast<double, Vector<double>>(x);
        Vector<double> low = new(x[0]), high = low;
        foreach (Vector<double> v in whole)
        {
            low = Vector.Min(low, v);
            high = Vector.Max(high, v);
        }

        double min = x[0], max = x[0];
        for (int i = 0; i < Vector<double>.Count; i++)
        {
            double last = x[Math.Max(0, x.Length - 1 - i)];
            min = Math.Min(min, Math.Min(low[i], last));
            max = Math.Max(max, Math.Max(high[i], last));
        }

        return (min, max);
    }

    /// <summary>(x, y) becomes scale·(x + y, x − y).</summary>
    [MethodImpl(Lanes.Hot)]
    public static void SumAndDifference(Span<double> x, Span<double> y, double scale)
    {
        Span<Vector<double>> a = MemoryMarshal.Cast<double, Vector<double>>(x), b = MemoryMarshal.Cast<double, Vector<double>>(y);
        for (int i = 0; i < a.Length; i++)
        {
            Vector<double> first = a[i], second = b[i];
            a[i] = (first + second) * scale;
            b[i] = (first - second) * scale;
        }

        for (int i = a.Length * Vector<double>.Count; i < x.Length; i++)
        {
            (x[i], y[i]) = ((x[i] + y[i]) * scale, (x[i] - y[i]) * scale);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Map<TMap>(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> destination, TMap map)
        where TMap : struct, IMap
    {
        ReadOnlySpan<Vector<double>> a = MemoryMarshal.Cast<double, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> b = MemoryMarshal.Cast<double, Vector<double>>(y)[..a.Length];
        Span<Vector<double>> c = MemoryMarshal.Cast<double, Vector<double>>(destination)[..a.Length];
        for (int i = 0; i < a.Length; i++)
        {
            c[i] = map.Invoke(a[i], b[i]);
        }

        for (int i = a.Length * Vector<double>.Count; i < x.Length; i++)
        {
            destination[i] = map.Invoke(new(x[i]), new(y[i]))[0];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static Vector<double> Fold<TFold>(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
        where TFold : struct, IFold
    {
        ReadOnlySpan<Vector<double>> a = MemoryMarshal.Cast<double, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> b = MemoryMarshal.Cast<double, Vector<double>>(y)[..a.Length];
        Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
        int i = 0;
        for (; i + 4 <= a.Length; i += 4)
        {
            s0 = TFold.Invoke(s0, a[i], b[i]);
            s1 = TFold.Invoke(s1, a[i + 1], b[i + 1]);
            s2 = TFold.Invoke(s2, a[i + 2], b[i + 2]);
            s3 = TFold.Invoke(s3, a[i + 3], b[i + 3]);
        }

        for (i *= Vector<double>.Count; i < x.Length; i++)
        {
            s0 = TFold.Invoke(s0, Vector.CreateScalar(x[i]), Vector.CreateScalar(y[i]));
        }

        return TFold.Join(TFold.Join(s0, s1), TFold.Join(s2, s3));
    }

    private readonly struct Scaled(double a) : IMap
    {
        public Vector<double> Invoke(Vector<double> x, Vector<double> y) => x * a;
    }

    private readonly struct Shifted(double a) : IMap
    {
        public Vector<double> Invoke(Vector<double> x, Vector<double> y) => x + new Vector<double>(a);
    }

    private readonly struct Reciprocal(double a) : IMap
    {
        [MethodImpl(Lanes.Inline)]
        public Vector<double> Invoke(Vector<double> x, Vector<double> y) => Vector<double>.One / (x + new Vector<double>(a));
    }

    private readonly struct ScaledSum(double a) : IMap
    {
        [MethodImpl(Lanes.Inline)]
        public Vector<double> Invoke(Vector<double> x, Vector<double> y) => Vector.FusedMultiplyAdd(x, new(a), y);
    }

    private readonly struct Quantized(double quantum) : IMap
    {
        private readonly double inverse = 1 / quantum;

        [MethodImpl(Lanes.Inline)]
        public Vector<double> Invoke(Vector<double> x, Vector<double> y) => Vector.Round(x * inverse) * quantum;
    }

    private readonly struct Product : IFold
    {
        [MethodImpl(Lanes.Inline)]
        public static Vector<double> Invoke(Vector<double> total, Vector<double> x, Vector<double> y) =>
            Vector.FusedMultiplyAdd(x, y, total);
    }

    private readonly struct Magnitude : IFold
    {
        [MethodImpl(Lanes.Inline)]
        public static Vector<double> Invoke(Vector<double> total, Vector<double> x, Vector<double> y) => total + Vector.Abs(x);
    }

    // Magnitudes order like their bit patterns, with NaN on top.
    private readonly struct Largest : IFold
    {
        [MethodImpl(Lanes.Inline)]
        public static Vector<double> Invoke(Vector<double> total, Vector<double> x, Vector<double> y) => Join(total, Vector.Abs(x));

        [MethodImpl(Lanes.Inline)]
        public static Vector<double> Join(Vector<double> a, Vector<double> b) =>
            Vector.AsVectorDouble(Vector.Max(Vector.AsVectorInt64(a), Vector.AsVectorInt64(b)));
    }
}
