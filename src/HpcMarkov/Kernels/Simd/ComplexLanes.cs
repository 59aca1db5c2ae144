using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>A register's worth of complex numbers, real and imaginary parts apart, so that arithmetic needs no shuffles.</summary>
internal unsafe struct ComplexLanes<T>
    where T : struct, ILanes<T>
{
    public T Re;
    public T Im;

    [MethodImpl(Lanes.Inline)]
    public ComplexLanes(T re, T im)
    {
        Re = re;
        Im = im;
    }

    [MethodImpl(Lanes.Inline)]
    public static ComplexLanes<T> operator +(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Lanes.Inline)]
    public static ComplexLanes<T> operator -(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Lanes.Inline)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(T.MultiplySubtract(a.Im, b.Im, a.Re * b.Re), T.MultiplyAdd(a.Im, b.Re, a.Re * b.Im));

    [MethodImpl(Lanes.Inline)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, T b) => new(a.Re * b, a.Im * b);

    /// <summary>Reads from the grouped layout of <see cref="Spectra"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static ComplexLanes<T> Load(double* source) => new(T.Load(source), T.Load(source + Spectra.Group));

    /// <summary>Repeats one number, stored as (re, im).</summary>
    [MethodImpl(Lanes.Inline)]
    public static ComplexLanes<T> Broadcast(double* source) => new(T.Broadcast(source[0]), T.Broadcast(source[1]));

    [MethodImpl(Lanes.Inline)]
    public readonly void Store(double* destination)
    {
        Re.Store(destination);
        Im.Store(destination + Spectra.Group);
    }

    /// <summary>i times the conjugate. Swapping before and after a transform inverts it, and costs no instruction.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly ComplexLanes<T> Swap() => new(Im, Re);

    /// <summary>this + i·b.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly ComplexLanes<T> PlusI(ComplexLanes<T> b) => new(Re - b.Im, Im + b.Re);

    /// <summary>this − i·b.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly ComplexLanes<T> MinusI(ComplexLanes<T> b) => new(Re + b.Im, Im - b.Re);

    /// <summary>this + a·b.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly ComplexLanes<T> Plus(ComplexLanes<T> a, T b) => new(T.MultiplyAdd(a.Re, b, Re), T.MultiplyAdd(a.Im, b, Im));

    /// <summary>this − a·b.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly ComplexLanes<T> Minus(ComplexLanes<T> a, T b) =>
        new(T.MultiplySubtract(a.Re, b, Re), T.MultiplySubtract(a.Im, b, Im));

    /// <summary>this + a·b.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly ComplexLanes<T> Plus(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(T.MultiplySubtract(a.Im, b.Im, T.MultiplyAdd(a.Re, b.Re, Re)), T.MultiplyAdd(a.Im, b.Re, T.MultiplyAdd(a.Re, b.Im, Im)));

    /// <summary>this · conj(b).</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly ComplexLanes<T> TimesConjugate(ComplexLanes<T> b) =>
        new(T.MultiplyAdd(Im, b.Im, Re * b.Re), T.MultiplySubtract(Re, b.Im, Im * b.Re));
}
