namespace HpcMarkov.Native;

/// <summary>
/// Negacyclic convolution from a library's complex transform of half the length. The transform runs in the caller's work
/// space where that starts on a cache line, as the engine's does, and otherwise in a buffer that does.
/// </summary>
internal sealed unsafe class TwistedPlan(int length, ComplexTransform transform) : ConvolutionPlan(length)
{
    private readonly Twist twist = new(length);

    public override void Forward(ReadOnlySpan<double> signal, Span<double> spectrum)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(signal.Length, Length);
        fixed (double* result = spectrum[..Length])
        {
            using AlignedBuffer spare = Spare(result, out double* pairs);
            twist.Apply(signal, pairs);
            transform.Forward(pairs);
            Pairs.ToSpectrum(pairs, result, Length);
        }
    }

    public override void Inverse(Span<double> spectrum, Span<double> signal)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(signal.Length, Length);
        fixed (double* source = spectrum[..Length])
        {
            using AlignedBuffer spare = Spare(source, out double* pairs);
            Pairs.FromSpectrum(source, pairs, Length);
            transform.Backward(pairs);
            twist.Undo(pairs, signal);
        }
    }

    /// <summary>The spectrum is never seen from outside, so it stays in pairs, which saves two passes.</summary>
    public override void Filter(ReadOnlySpan<double> signal, ReadOnlySpan<double> gains, Span<double> scratch, Span<double> result)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(signal.Length, result.Length), Length);
        fixed (double* work = scratch[..Length])
        {
            using AlignedBuffer spare = Spare(work, out double* pairs);
            twist.Apply(signal, pairs);
            transform.Forward(pairs);
            Pairs.Weigh(pairs, gains[..(Length / 2)]);
            transform.Backward(pairs);
            twist.Undo(pairs, result);
        }
    }

    private AlignedBuffer Spare(double* offered, out double* pairs)
    {
        bool aligned = AlignedBuffer.IsAligned(offered);
        AlignedBuffer spare = aligned ? default : new(Length);
        pairs = aligned ? offered : spare.Pointer;
        return spare;
    }
}
