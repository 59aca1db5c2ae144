using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// One level of the embedded transform. It splits a block, a polynomial modulo x^L − c, into its remainders modulo the
/// factors x^(L/radix) − w·exp(2πik/radix), where w^radix = c. So a block needs only the powers of one w, the same in
/// every lane, and nothing is ever reordered. Lengths and strides count complex numbers.
/// </summary>
internal abstract unsafe class Pass
{
    public static Pass Create<T>(int radix)
        where T : struct, ILanes<T> => radix switch
        {
            2 => new Pass<T, Radix2>(2),
            3 => new Pass<T, Radix3>(3),
            4 => new Pass<T, Radix4>(4),
            5 => new Pass<T, Radix5>(5),
            _ => new Pass<T, Radix8>(8),
        };

    /// <summary>Splits consecutive blocks in place.</summary>
    public abstract void Split(double* data, nint blocks, nint stride, double* twiddles);

    /// <summary>Undoes <see cref="Split"/>, up to a factor of the radix.</summary>
    public abstract void Merge(double* data, nint blocks, nint stride, double* twiddles);

    /// <summary>
    /// The first level, for a range of butterflies. It reads the real signal, whose halves are the real and imaginary parts.
    /// </summary>
    public abstract void Enter(SignalLeg* signal, nint from, nint to, double* data, nint stride, double* twiddles);

    /// <summary>The last inverse level, which scales and writes the real signal.</summary>
    public abstract void Leave(SignalLeg* signal, nint from, nint to, double* data, nint stride, double* twiddles, double scale);
}

internal sealed unsafe class Pass<T, TButterfly>(int radix) : Pass
    where T : struct, ILanes<T>
    where TButterfly : struct, IButterfly
{
    [MethodImpl(Lanes.Hot)]
    public override void Split(double* data, nint blocks, nint stride, double* twiddles)
    {
        for (; blocks > 0; blocks--, data += 2 * radix * stride, twiddles += 2 * (radix - 1))
        {
            for (nint i = 0; i < stride; i += T.Count)
            {
                var legs = new Splitting(data + Spectra.Offset(i), 2 * stride, twiddles - 2);
                TButterfly.Run<T, Splitting>(ref legs);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Merge(double* data, nint blocks, nint stride, double* twiddles)
    {
        for (; blocks > 0; blocks--, data += 2 * radix * stride, twiddles += 2 * (radix - 1))
        {
            for (nint i = 0; i < stride; i += T.Count)
            {
                var legs = new Merging(data + Spectra.Offset(i), 2 * stride, twiddles - 2);
                TButterfly.Run<T, Merging>(ref legs);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Enter(SignalLeg* signal, nint from, nint to, double* data, nint stride, double* twiddles)
    {
        for (nint i = from; i < to; i += T.Count)
        {
            var legs = new Entering(signal, i, data + Spectra.Offset(i), 2 * stride, twiddles - 2);
            TButterfly.Run<T, Entering>(ref legs);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Leave(SignalLeg* signal, nint from, nint to, double* data, nint stride, double* twiddles, double scale)
    {
        for (nint i = from; i < to; i += T.Count)
        {
            var legs = new Leaving(signal, i, data + Spectra.Offset(i), 2 * stride, twiddles - 2, T.Broadcast(scale));
            TButterfly.Run<T, Leaving>(ref legs);
        }
    }

    private readonly struct Splitting(double* data, nint step, double* w) : ILegs<T>
    {
        [MethodImpl(Lanes.Inline)]
        public ComplexLanes<T> First() => ComplexLanes<T>.Load(data);

        [MethodImpl(Lanes.Inline)]
        public ComplexLanes<T> Get(int leg) => ComplexLanes<T>.Load(data + (leg * step)) * ComplexLanes<T>.Broadcast(w + (2 * leg));

        [MethodImpl(Lanes.Inline)]
        public void PutFirst(ComplexLanes<T> value) => value.Store(data);

        [MethodImpl(Lanes.Inline)]
        public void Put(int leg, ComplexLanes<T> value) => value.Store(data + (leg * step));
    }

    private readonly struct Merging(double* data, nint step, double* w) : ILegs<T>
    {
        [MethodImpl(Lanes.Inline)]
        public ComplexLanes<T> First() => ComplexLanes<T>.Load(data).Swap();

        [MethodImpl(Lanes.Inline)]
        public ComplexLanes<T> Get(int leg) => ComplexLanes<T>.Load(data + (leg * step)).Swap();

        [MethodImpl(Lanes.Inline)]
        public void PutFirst(ComplexLanes<T> value) => value.Swap().Store(data);

        [MethodImpl(Lanes.Inline)]
        public void Put(int leg, ComplexLanes<T> value) =>
            (value * ComplexLanes<T>.Broadcast(w + (2 * leg))).Swap().Store(data + (leg * step));
    }

    private readonly struct Entering(SignalLeg* signal, nint i, double* data, nint step, double* w) : ILegs<T>
    {
        [MethodImpl(Lanes.Inline)]
        public ComplexLanes<T> First() => Read(0);

        [MethodImpl(Lanes.Inline)]
        public ComplexLanes<T> Get(int leg) => Read(leg) * ComplexLanes<T>.Broadcast(w + (2 * leg));

        [MethodImpl(Lanes.Inline)]
        public void PutFirst(ComplexLanes<T> value) => value.Store(data);

        [MethodImpl(Lanes.Inline)]
        public void Put(int leg, ComplexLanes<T> value) => value.Store(data + (leg * step));

        [MethodImpl(Lanes.Inline)]
        private ComplexLanes<T> Read(int leg) => new(T.Load(signal[2 * leg].At(i)), T.Load(signal[(2 * leg) + 1].At(i)));
    }

    private readonly struct Leaving(SignalLeg* signal, nint i, double* data, nint step, double* w, T scale) : ILegs<T>
    {
        [MethodImpl(Lanes.Inline)]
        public ComplexLanes<T> First() => ComplexLanes<T>.Load(data).Swap();

        [MethodImpl(Lanes.Inline)]
        public ComplexLanes<T> Get(int leg) => ComplexLanes<T>.Load(data + (leg * step)).Swap();

        [MethodImpl(Lanes.Inline)]
        public void PutFirst(ComplexLanes<T> value) => Write(0, value);

        [MethodImpl(Lanes.Inline)]
        public void Put(int leg, ComplexLanes<T> value) => Write(leg, value * ComplexLanes<T>.Broadcast(w + (2 * leg)));

        [MethodImpl(Lanes.Inline)]
        private void Write(int leg, ComplexLanes<T> swapped)
        {
            (swapped.Im * scale).Store(signal[2 * leg].At(i));
            (swapped.Re * scale).Store(signal[(2 * leg) + 1].At(i));
        }
    }
}
