namespace HpcMarkov;

/// <summary>Planned products with a <see cref="Form"/>. Safe to share; allocates nothing once warm.</summary>
internal abstract class FormProduct
{
    /// <summary>The error of a product by FFT, relative to the peak of its spectra; the accuracy sweep sets it.</summary>
    public const double Rounding = 16 * DoubleDouble.Roundoff;

    /// <summary>Replaces a vector of modest scale by its product. The bits do not depend on the number of threads.</summary>
    public abstract void Multiply(Span<double> vector, int threads, CancellationToken cancellationToken);

    /// <summary>y = scale·F·x, for a modest vector and a modest power of two; y may be x.</summary>
    public virtual void Multiply(ReadOnlySpan<double> x, double scale, Span<double> y, int threads, CancellationToken cancellationToken)
    {
        Vectors.Scale(x, scale, y);
        Multiply(y, threads, cancellationToken);
    }
}
