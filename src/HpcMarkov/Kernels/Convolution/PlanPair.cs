namespace HpcMarkov;

/// <summary>Negacyclic and cyclic convolution of one length, for products of a circulant and a skew-circulant matrix.</summary>
internal class PlanPair(ConvolutionPlan skew, CyclicPlan cyclic)
{
    public ConvolutionPlan Skew { get; } = skew;

    public CyclicPlan Cyclic { get; } = cyclic;

    /// <summary>Adds the cyclic spectrum of C·Sᵀ·x to a sum.</summary>
    /// <param name="x">The skew spectrum of x.</param>
    /// <param name="s">The skew spectrum of S.</param>
    /// <param name="c">The cyclic spectrum of C.</param>
    /// <param name="scratch">A buffer as long as a cyclic spectrum.</param>
    /// <param name="signal">Another.</param>
    /// <param name="sum">The sum.</param>
    public virtual void Accumulate(
        ReadOnlySpan<double> x, ReadOnlySpan<double> s, ReadOnlySpan<double> c,
        Span<double> scratch, Span<double> signal, Span<double> sum)
    {
        signal = signal[..Skew.Length];
        Skew.InverseOfProduct(x, s, conjugate: true, scratch, signal);
        Cyclic.AccumulateProduct(signal, c, scratch, sum);
    }
}
