namespace HpcMarkov;

/// <summary>A closed interval of the real line.</summary>
/// <param name="Lower">Its left end.</param>
/// <param name="Upper">Its right end.</param>
public readonly record struct Interval(double Lower, double Upper)
{
    /// <inheritdoc/>
    public override string ToString() => Require.Text($"[{Lower:G6}, {Upper:G6}]");

    internal Interval ScaleB(int exponent) => new(Math.ScaleB(Lower, exponent), Math.ScaleB(Upper, exponent));

    /// <summary>A scaled spectrum's enclosure in the user's units, whose upper end stays finite.</summary>
    internal Interval Restore(int exponent) =>
        new(Math.ScaleB(Lower, exponent), Math.Min(Math.ScaleB(Upper, exponent), double.MaxValue));
}
