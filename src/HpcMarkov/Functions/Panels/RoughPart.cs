using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// What the rough rest E of a column does to f(T). To first order it adds a Toeplitz matrix, whose symbol is E's times f′ of T's,
/// and corners that are no larger. The Toeplitz matrix is kept, as a ripple, and the corners are the error.
/// </summary>
/// <param name="Error">An estimate of the corners' 2-norm.</param>
/// <param name="Ripple">The Toeplitz matrix's column; empty where it is lost in rounding.</param>
/// <param name="Peak">The largest magnitude of E's symbol.</param>
internal sealed record RoughPart(double Error, ReadOnlyMemory<double> Ripple, double Peak)
{
    /// <summary>A ripple this small beside the norm is left out, which saves two products. Its mean effect is a fifth of that.</summary>
    private const double RippleThreshold = 64 * DoubleDouble.Roundoff;

    /// <summary>So is one within this share of a tolerance.</summary>
    private const double ShareOfTolerance = 0.02;

    /// <summary>f′ is looked up by the exponent and five bits of its argument, which is right to 3%.</summary>
    private const int LookUpShift = 52 - 5;

    /// <summary>Frequencies whose symbols lie within one octave count as one band.</summary>
    private const int BandShift = 52;

    /// <summary>The share of the Toeplitz matrix that a ripple may miss, by its rough slopes and its sampled symbol.</summary>
    private const double RippleDefect = 1.0 / 16;

    /// <summary>A symbol that rings by this share of its least value gives slopes as good as the table's.</summary>
    private const double QuietRinging = 1.0 / 64;

    /// <summary>The symbol's mean square is known without a transform, and the slope is least at the top of the spectrum.</summary>
    public static bool IsHopeless(PreparedToeplitz prepared, ResolventSum sum, SmoothColumn column, PanelAllowance allowance) =>
        !(column.RoughNorm * sum.Slope(prepared.Bounds.Outer.Upper) <= allowance.Largest);

    /// <summary>Null if the column is too rough.</summary>
    public static RoughPart? Measure(PreparedToeplitz prepared, ResolventSum sum, SmoothColumn column, PanelAllowance allowance)
    {
        ReadOnlySpan<double> rough = column.Rough.Span;
        if (column.RoughNorm == 0)
        {
            return new(0, default, 0);
        }

        (ToeplitzSystem system, Interval spectrum) = (prepared.System, prepared.Bounds.Outer);
        using Pool<Memory<double>>.Lease scratch = system.Scratches.Rent();
        ReadOnlySpan<double> symbol = QuietSymbol(system, spectrum.Lower, scratch.Item.Span);
        Memory<double> room = LargeArray.Aligned(symbol.Length);
        Span<double> gains = room.Span;
        ToeplitzKernel.Symbol(system.Kernel.Plan, rough, scratch.Item.Span, gains);
        double peak = Vectors.MaxMagnitude(gains);
        MultiplyBySlopes(gains, symbol, sum, spectrum);
        double whole = Vectors.MaxMagnitude(gains);
        double lost = Math.Max(RippleThreshold, (prepared.Options.Tolerance ?? 0) * ShareOfTolerance) * allowance.Norm;
        if (whole <= Math.Min(lost, allowance.Largest / 4))
        {
            return new(whole, default, peak);
        }

        // Lags past n/2 make each product a third longer, which only more than full precision's rounding is worth.
        int half = (system.Order + 1) / 2;
        bool isCut = system.Column.Length > half && whole <= TolerancePolicy.FullPrecision * allowance.Norm;
        double error = isCut ? whole : Math.Min(whole, LoudestBand(gains, symbol, spectrum) + (RippleDefect * whole));
        if (!(error <= allowance.Largest))
        {
            return null;
        }

        // A filter has read all its gains before it writes, and fresh memory costs as much as the transform.
        Memory<double> ripple = room[..(isCut ? half : system.Column.Length)];
        system.Kernel.Plan.Filter([1], gains, scratch.Item.Span, ripple.Span);
        return new(error, ripple, peak);
    }

    /// <summary>T's symbol at the kernel's frequencies. It rings by the column's last entry, and if that shows, it is windowed.</summary>
    private static ReadOnlySpan<double> QuietSymbol(ToeplitzSystem system, double leastEigenvalue, Span<double> scratch)
    {
        if (system.Column.Length < system.Order || Math.Abs(system.Column.Span[^1]) <= QuietRinging * leastEigenvalue)
        {
            return system.Kernel.Gains.Span;
        }

        Span<double> symbol = LargeArray.Aligned(system.Kernel.Gains.Length).Span;
        SmoothedSymbol.Damp(system.Column.Span, system.Order, symbol);
        ToeplitzKernel.Symbol(system.Kernel.Plan, symbol[..system.Order], scratch, symbol);
        return symbol;
    }

    /// <summary>
    /// A corner is the Hankel matrix of this symbol times a smooth one, which sees a band of frequencies at a time. So it takes the
    /// root mean square over a band, not the peak that noise reaches somewhere in it.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static double LoudestBand(ReadOnlySpan<double> change, ReadOnlySpan<double> symbol, Interval spectrum)
    {
        long first = Key(spectrum.Lower, BandShift);
        var bands = new (double Squares, int Count)[Key(spectrum.Upper, BandShift) - first + 1];
        for (int i = 0; i < change.Length; i++)
        {
            ref (double Squares, int Count) band = ref bands[Math.Clamp(Key(symbol[i], BandShift) - first, 0, bands.Length - 1)];
            band.Squares += change[i] * change[i];
            band.Count++;
        }

        return bands.Max(band => Math.Sqrt(band.Squares / Math.Max(band.Count, 1)));
    }

    [MethodImpl(Lanes.Hot)]
    private static void MultiplyBySlopes(Span<double> gains, ReadOnlySpan<double> symbol, ResolventSum sum, Interval spectrum)
    {
        long first = Key(spectrum.Lower, LookUpShift);
        var slopes = new double[Key(spectrum.Upper, LookUpShift) - first + 1];
        for (int k = 0; k < slopes.Length; k++)
        {
            double middle = BitConverter.Int64BitsToDouble(((2 * (first + k)) + 1) << (LookUpShift - 1));
            slopes[k] = -sum.Sign * sum.Slope(Math.Clamp(middle, spectrum.Lower, spectrum.Upper));
        }

        for (int i = 0; i < gains.Length; i++)
        {
            gains[i] *= slopes[Math.Clamp(Key(symbol[i], LookUpShift) - first, 0, slopes.Length - 1)];
        }
    }

    /// <summary>The leading bits of a number, which rise with it. A symbol that rings below zero gets the lowest.</summary>
    private static long Key(double z, int shift) => BitConverter.DoubleToInt64Bits(z) >> shift;
}
