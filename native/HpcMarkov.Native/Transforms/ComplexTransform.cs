namespace HpcMarkov.Native;

/// <summary>
/// A library's complex Fourier transform of one length: unscaled, in place, on (re, im) pairs that start on a cache line.
/// It runs on the calling thread alone, and many threads may call it at once.
/// </summary>
internal abstract unsafe class ComplexTransform
{
    /// <summary>The transform with exp(−2πijk/points).</summary>
    public abstract void Forward(double* data);

    /// <summary>The transform with exp(+2πijk/points).</summary>
    public abstract void Backward(double* data);
}
