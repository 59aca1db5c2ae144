using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>Where one butterfly gets and puts its legs. Twiddles and direction are the business of this type.</summary>
internal interface ILegs<T>
    where T : struct, ILanes<T>
{
    ComplexLanes<T> First();

    ComplexLanes<T> Get(int leg);

    void PutFirst(ComplexLanes<T> value);

    void Put(int leg, ComplexLanes<T> value);
}

/// <summary>A small transform, X_k = Σ a_j·exp(2πi·jk/radix), on every lane.</summary>
internal interface IButterfly
{
    static abstract void Run<T, TLegs>(ref TLegs legs)
        where T : struct, ILanes<T>
        where TLegs : struct, ILegs<T>;
}

internal readonly struct Radix2 : IButterfly
{
    [MethodImpl(Lanes.Inline)]
    public static void Run<T, TLegs>(ref TLegs legs)
        where T : struct, ILanes<T>
        where TLegs : struct, ILegs<T>
    {
        ComplexLanes<T> a = legs.First(), b = legs.Get(1);
        legs.PutFirst(a + b);
        legs.Put(1, a - b);
    }
}

internal readonly struct Radix3 : IButterfly
{
    private const double Sin120 = 0.86602540378443864676;

    [MethodImpl(Lanes.Inline)]
    public static void Run<T, TLegs>(ref TLegs legs)
        where T : struct, ILanes<T>
        where TLegs : struct, ILegs<T>
    {
        ComplexLanes<T> a = legs.First(), b = legs.Get(1), c = legs.Get(2);
        ComplexLanes<T> sum = b + c, even = a.Minus(sum, T.Broadcast(0.5)), odd = (b - c) * T.Broadcast(Sin120);
        legs.PutFirst(a + sum);
        legs.Put(1, even.PlusI(odd));
        legs.Put(2, even.MinusI(odd));
    }
}

internal readonly struct Radix4 : IButterfly
{
    [MethodImpl(Lanes.Inline)]
    public static void Run<T, TLegs>(ref TLegs legs)
        where T : struct, ILanes<T>
        where TLegs : struct, ILegs<T>
    {
        ComplexLanes<T> a0 = legs.First(), a2 = legs.Get(2), s0 = a0 + a2, d0 = a0 - a2;
        ComplexLanes<T> a1 = legs.Get(1), a3 = legs.Get(3), s1 = a1 + a3, d1 = a1 - a3;
        legs.PutFirst(s0 + s1);
        legs.Put(1, d0.PlusI(d1));
        legs.Put(2, s0 - s1);
        legs.Put(3, d0.MinusI(d1));
    }
}

internal readonly struct Radix5 : IButterfly
{
    private const double Cos72 = 0.30901699437494742410, Cos144 = -0.80901699437494742410;
    private const double Sin72 = 0.95105651629515357212, Sin144 = 0.58778525229247312917;

    [MethodImpl(Lanes.Inline)]
    public static void Run<T, TLegs>(ref TLegs legs)
        where T : struct, ILanes<T>
        where TLegs : struct, ILegs<T>
    {
        ComplexLanes<T> a1 = legs.Get(1), a4 = legs.Get(4), s1 = a1 + a4, d1 = a1 - a4;
        ComplexLanes<T> a2 = legs.Get(2), a3 = legs.Get(3), s2 = a2 + a3, d2 = a2 - a3, a0 = legs.First();
        legs.PutFirst(a0 + s1 + s2);
        ComplexLanes<T> even = a0.Plus(s1, T.Broadcast(Cos72)).Plus(s2, T.Broadcast(Cos144));
        ComplexLanes<T> odd = (d1 * T.Broadcast(Sin72)).Plus(d2, T.Broadcast(Sin144));
        legs.Put(1, even.PlusI(odd));
        legs.Put(4, even.MinusI(odd));
        even = a0.Plus(s1, T.Broadcast(Cos144)).Plus(s2, T.Broadcast(Cos72));
        odd = (d1 * T.Broadcast(Sin144)).Minus(d2, T.Broadcast(Sin72));
        legs.Put(2, even.PlusI(odd));
        legs.Put(3, even.MinusI(odd));
    }
}

internal readonly struct Radix8 : IButterfly
{
    private const double Sin45 = 0.70710678118654752440;

    [MethodImpl(Lanes.Inline)]
    public static void Run<T, TLegs>(ref TLegs legs)
        where T : struct, ILanes<T>
        where TLegs : struct, ILegs<T>
    {
        ComplexLanes<T> a0 = legs.First(), a4 = legs.Get(4), s0 = a0 + a4, d0 = a0 - a4;
        ComplexLanes<T> a2 = legs.Get(2), a6 = legs.Get(6), s2 = a2 + a6, d2 = a2 - a6;
        ComplexLanes<T> a1 = legs.Get(1), a5 = legs.Get(5), s1 = a1 + a5, d1 = a1 - a5;
        ComplexLanes<T> a3 = legs.Get(3), a7 = legs.Get(7), s3 = a3 + a7, d3 = a3 - a7;
        ComplexLanes<T> even = s0 + s2, odd = s1 + s3;
        legs.PutFirst(even + odd);
        legs.Put(4, even - odd);
        even = s0 - s2;
        odd = s1 - s3;
        legs.Put(2, even.PlusI(odd));
        legs.Put(6, even.MinusI(odd));

        // The odd halves turn by (±1 + i)/√2, whose factor 1/√2 rides on the last additions.
        T half = T.Broadcast(Sin45);
        even = d0.PlusI(d2);
        odd = d1.PlusI(d3);
        odd = odd.PlusI(odd);
        legs.Put(1, even.Plus(odd, half));
        legs.Put(5, even.Minus(odd, half));
        even = d0.MinusI(d2);
        odd = d1.MinusI(d3);
        odd = odd.MinusI(odd);
        legs.Put(3, even.Minus(odd, half));
        legs.Put(7, even.Plus(odd, half));
    }
}
