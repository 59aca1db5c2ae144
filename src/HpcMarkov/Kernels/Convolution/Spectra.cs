using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// Pointwise arithmetic on spectra. A spectrum is stored in groups: eight real parts, then their eight imaginary parts.
/// Each fills a cache line, and any vector width reads them without shuffles. The first span sets the length, and a
/// destination may be one of the sources.
/// </summary>
internal static unsafe class Spectra
{
    /// <summary>Complex numbers in a group.</summary>
    public const int Group = 8;

    private interface IPointwise
    {
        /// <summary>Handles one register: entry i of real arrays, at offset k in spectra.</summary>
        static abstract void Invoke<T>(double* a, double* b, double* c, double* d, nint k, nint i)
            where T : struct, ILanes<T>;
    }

    /// <summary>Where the real part of entry i lies; its imaginary part is <see cref="Group"/> further on.</summary>
    [MethodImpl(Lanes.Inline)]
    public static nint Offset(nint i) => i + (i & -Group);

    /// <summary>The first cache line that starts at or after an address.</summary>
    public static double* Align(double* address) => address + (-((nint)address / sizeof(double)) & (Group - 1));

    /// <summary>destination = a·b, or a·conj(b).</summary>
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, bool conjugate, Span<double> destination)
    {
        if (conjugate)
        {
            Lanes.Run(new Loop<ConjugateProduct>(a, b[..a.Length], destination[..a.Length], default));
        }
        else
        {
            Lanes.Run(new Loop<Product>(a, b[..a.Length], destination[..a.Length], default));
        }
    }

    /// <summary>sum += a·b.</summary>
    public static void MultiplyAdd(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> sum) =>
        Lanes.Run(new Loop<ProductSum>(a, b[..a.Length], sum[..a.Length], default));

    /// <summary>Multiplies each entry by a real gain.</summary>
    public static void Weigh(Span<double> spectrum, ReadOnlySpan<double> gains) =>
        Lanes.Run(new Loop<Weighed>(spectrum, gains[..(spectrum.Length / 2)], default, default));

    /// <summary>sum += gains·spectrum.</summary>
    public static void WeighAdd(ReadOnlySpan<double> spectrum, ReadOnlySpan<double> gains, Span<double> sum) =>
        Lanes.Run(new Loop<WeighedSum>(spectrum, gains[..(spectrum.Length / 2)], sum[..spectrum.Length], default));

    /// <summary>
    /// 2·Re(entry) − first, entry after entry: the even extension's spectrum, for a signal that starts with
    /// <paramref name="first"/>.
    /// </summary>
    public static void CosineSum(ReadOnlySpan<double> spectrum, double first, Span<double> destination) =>
        Lanes.Run(new Loop<EvenPart>(spectrum, destination[..(spectrum.Length / 2)], new(in first), default));

    /// <summary>Adds each entry's squared modulus to a real sum.</summary>
    public static void AddPower(ReadOnlySpan<double> spectrum, Span<double> sum) =>
        Lanes.Run(new Loop<Power>(spectrum, sum[..(spectrum.Length / 2)], default, default));

    /// <summary>(f, g) becomes (p·f + q·g, conj(q)·f + conj(p)·g): a block of Schur steps acting on its generators.</summary>
    public static void Rotate(Span<double> f, Span<double> g, ReadOnlySpan<double> p, ReadOnlySpan<double> q) =>
        Lanes.Run(new Loop<Rotation>(f, g[..f.Length], p[..f.Length], q[..f.Length]));

    /// <summary>(r, s) becomes (r·p + i·s·conj(q), r·q + i·s·conj(p)): a later block of Schur steps joined to (p, q).</summary>
    public static void Compose(Span<double> r, Span<double> s, ReadOnlySpan<double> p, ReadOnlySpan<double> q) =>
        Lanes.Run(new Loop<Composition>(r, s[..r.Length], p[..r.Length], q[..r.Length]));

    private readonly ref struct Loop<TPointwise>(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c, ReadOnlySpan<double> d) : ILaneKernel
        where TPointwise : struct, IPointwise
    {
        private readonly ReadOnlySpan<double> a = a, b = b, c = c, d = d;

        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            fixed (double* pa = a, pb = b, pc = c, pd = d)
            {
                for (nint i = 0, count = (a.Length / 2) & -Group; i < count; i += T.Count)
                {
                    TPointwise.Invoke<T>(pa, pb, pc, pd, Offset(i), i);
                }
            }
        }
    }

    private readonly struct Product : IPointwise
    {
        [MethodImpl(Lanes.Inline)]
        public static void Invoke<T>(double* a, double* b, double* c, double* d, nint k, nint i)
            where T : struct, ILanes<T> => (ComplexLanes<T>.Load(a + k) * ComplexLanes<T>.Load(b + k)).Store(c + k);
    }

    private readonly struct ConjugateProduct : IPointwise
    {
        [MethodImpl(Lanes.Inline)]
        public static void Invoke<T>(double* a, double* b, double* c, double* d, nint k, nint i)
            where T : struct, ILanes<T> => ComplexLanes<T>.Load(a + k).TimesConjugate(ComplexLanes<T>.Load(b + k)).Store(c + k);
    }

    private readonly struct ProductSum : IPointwise
    {
        [MethodImpl(Lanes.Inline)]
        public static void Invoke<T>(double* a, double* b, double* c, double* d, nint k, nint i)
            where T : struct, ILanes<T> =>
            ComplexLanes<T>.Load(c + k).Plus(ComplexLanes<T>.Load(a + k), ComplexLanes<T>.Load(b + k)).Store(c + k);
    }

    private readonly struct Weighed : IPointwise
    {
        [MethodImpl(Lanes.Inline)]
        public static void Invoke<T>(double* a, double* b, double* c, double* d, nint k, nint i)
            where T : struct, ILanes<T> => (ComplexLanes<T>.Load(a + k) * T.Load(b + i)).Store(a + k);
    }

    private readonly struct WeighedSum : IPointwise
    {
        [MethodImpl(Lanes.Inline)]
        public static void Invoke<T>(double* a, double* b, double* c, double* d, nint k, nint i)
            where T : struct, ILanes<T> => ComplexLanes<T>.Load(c + k).Plus(ComplexLanes<T>.Load(a + k), T.Load(b + i)).Store(c + k);
    }

    private readonly struct EvenPart : IPointwise
    {
        [MethodImpl(Lanes.Inline)]
        public static void Invoke<T>(double* a, double* b, double* c, double* d, nint k, nint i)
            where T : struct, ILanes<T> => T.MultiplyAdd(T.Load(a + k), T.Broadcast(2), T.Broadcast(-*c)).Store(b + i);
    }

    private readonly struct Power : IPointwise
    {
        [MethodImpl(Lanes.Inline)]
        public static void Invoke<T>(double* a, double* b, double* c, double* d, nint k, nint i)
            where T : struct, ILanes<T>
        {
            var z = ComplexLanes<T>.Load(a + k);
            T.MultiplyAdd(z.Re, z.Re, T.MultiplyAdd(z.Im, z.Im, T.Load(b + i))).Store(b + i);
        }
    }

    private readonly struct Rotation : IPointwise
    {
        [MethodImpl(Lanes.Inline)]
        public static void Invoke<T>(double* a, double* b, double* c, double* d, nint k, nint i)
            where T : struct, ILanes<T>
        {
            ComplexLanes<T> f = ComplexLanes<T>.Load(a + k), g = ComplexLanes<T>.Load(b + k);
            ComplexLanes<T> p = ComplexLanes<T>.Load(c + k), q = ComplexLanes<T>.Load(d + k);
            (p * f).Plus(q, g).Store(a + k);
            (f.TimesConjugate(q) + g.TimesConjugate(p)).Store(b + k);
        }
    }

    private readonly struct Composition : IPointwise
    {
        [MethodImpl(Lanes.Inline)]
        public static void Invoke<T>(double* a, double* b, double* c, double* d, nint k, nint i)
            where T : struct, ILanes<T>
        {
            ComplexLanes<T> r = ComplexLanes<T>.Load(a + k), s = ComplexLanes<T>.Load(b + k);
            ComplexLanes<T> p = ComplexLanes<T>.Load(c + k), q = ComplexLanes<T>.Load(d + k);
            (r * p).PlusI(s.TimesConjugate(q)).Store(a + k);
            (r * q).PlusI(s.TimesConjugate(p)).Store(b + k);
        }
    }
}
