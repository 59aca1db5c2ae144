namespace HpcMarkov;

/// <summary>A closed interval of the real line.</summary>
/// <param name="Lower">Its left end.</param>
/// <param name="Upper">Its right end.</param>
public readonly record struct Interval(double Lower, double Upper)
{
    /// <inheritdoc/>
    public override string ToString() => Require.Text($"[{Lower:G6}, {Upper:G6}]");

    internal Interval ScaleB(int exponent) => new(Math.ScaleB(Lower, exponent), Math.ScaleB(Upper, exponent));
}
