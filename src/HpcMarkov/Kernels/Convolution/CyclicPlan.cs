namespace HpcMarkov;

/// <summary>
/// Cyclic convolution from negacyclic plans, by x^N − 1 = (x^(N/2) + 1)·(x^(N/4) + 1)·…·(x^B − 1). The last, short factor
/// is a padded linear convolution, wrapped afterwards. Its spectra may be multiplied once, and not conjugated.
/// </summary>
internal sealed class CyclicPlan
{
    /// <summary>Splitting stops here, where padding the rest costs 3%.</summary>
    private const int MostSplits = 5;

    private readonly List<ConvolutionPlan> halves = [];
    private readonly ConvolutionPlan rest;

    /// <summary>The length must be a <see cref="ConvolutionPlan.FastLength"/>. Plans for the first factors may be given.</summary>
    public CyclicPlan(Backend backend, int length, params ReadOnlySpan<ConvolutionPlan> first)
    {
        Length = length;
        for (; halves.Count < MostSplits && length % (2 * ConvolutionPlan.Granularity) == 0; length /= 2)
        {
            halves.Add(halves.Count < first.Length ? first[halves.Count] : backend.Plan(length / 2));
        }

        rest = backend.Plan(2L * length);
        SpectrumLength = Length + length;
    }

    public int Length { get; }

    public int SpectrumLength { get; }

    /// <summary>Transforms a signal of full length, and destroys it.</summary>
    public void Forward(Span<double> signal, Span<double> spectrum)
    {
        foreach (ConvolutionPlan half in halves)
        {
            half.Forward(Fold(ref signal), spectrum);
            spectrum = spectrum[half.Length..];
        }

        rest.Forward(signal, spectrum);
    }

    /// <summary>
    /// Adds the spectrum of a signal, which it destroys, times a factor to a sum. A signal that is already folded skips the
    /// first factors.
    /// </summary>
    public void AccumulateProduct(Span<double> signal, ReadOnlySpan<double> factor, Span<double> scratch, Span<double> sum)
    {
        int at = 0;
        foreach (ConvolutionPlan half in halves)
        {
            if (half.Length < signal.Length)
            {
                half.AccumulateProduct(Fold(ref signal), factor[at..], scratch, sum[at..]);
            }

            at += half.Length;
        }

        rest.AccumulateProduct(signal, factor[at..], scratch, sum[at..]);
    }

    /// <summary>Destroys the spectrum. The signal's span must be as long as the spectrum, and ends in scratch space.</summary>
    public void Inverse(Span<double> spectrum, Span<double> signal)
    {
        int size = rest.Length / 2, at = Length - size;
        rest.Inverse(spectrum[at..], signal[..rest.Length]);
        Vectors.MultiplyAdd(signal[..size], 1, signal[size..], signal);
        for (int i = halves.Count - 1; i >= 0; i--, size *= 2)
        {
            at -= size;
            halves[i].Inverse(spectrum[at..], signal.Slice(size, size));
            Vectors.SumAndDifference(signal[..size], signal.Slice(size, size), 0.5);
        }
    }

    /// <summary>Leaves the remainder modulo x^(N/2) − 1 as the signal, and returns the one modulo x^(N/2) + 1.</summary>
    public static Span<double> Fold(ref Span<double> signal)
    {
        Span<double> upper = signal[(signal.Length / 2)..];
        signal = signal[..upper.Length];
        Vectors.SumAndDifference(signal, upper, 1);
        return upper;
    }
}
