namespace HpcMarkov;

/// <summary>Planned products with <see cref="OperatorParts"/>, for vectors of any scale. Safe to share.</summary>
internal sealed class OperatorProduct
{
    /// <summary>Within 2^±this of 1, a vector and its product with a form can neither overflow nor lose digits to underflow.</summary>
    private const int SafeExponent = 200;

    private readonly OperatorParts parts;
    private readonly FormProduct main;
    private readonly FormProduct? repeated;

    public OperatorProduct(OperatorParts parts, Func<Form, FormProduct> plan)
    {
        this.parts = parts;
        main = plan(parts.Main);
        if (parts.Base is not null)
        {
            repeated = ReferenceEquals(parts.Base, parts.Main) ? main : plan(parts.Base);
        }
    }

    /// <summary>y = the operator times x; y may be x. The whole power goes first: then Main's relative error is the product's.</summary>
    /// <exception cref="OverflowException">The result is too large or too small for a double.</exception>
    public void Apply(ReadOnlySpan<double> x, Span<double> y, int threads, CancellationToken cancellationToken)
    {
        // As a rule the result's power of two can go in beforehand, which saves two passes over it.
        if (parts.Repeat == 0 && IsSafe(Vectors.MaxMagnitude(x)))
        {
            cancellationToken.ThrowIfCancellationRequested();
            main.Multiply(x, Math.ScaleB(1, parts.Exponent), y, threads, cancellationToken);
            return;
        }

        x.CopyTo(y);
        Scaling.RestoreWithAllDigits(y, parts.Exponent + TimesMain(y, parts.Repeat, threads, cancellationToken));
    }

    /// <summary>Replaces a vector by Base times it, and returns the power of two that is still to be applied.</summary>
    public long TimesBase(Span<double> vector, int threads, CancellationToken cancellationToken) =>
        Multiply(repeated!, vector, threads, cancellationToken);

    /// <summary>Likewise for Main·Base^times.</summary>
    public long TimesMain(Span<double> vector, int times, int threads, CancellationToken cancellationToken)
    {
        long exponent = 0;
        for (int time = 0; time < times; time++)
        {
            exponent += TimesBase(vector, threads, cancellationToken);
        }

        return exponent + Multiply(main, vector, threads, cancellationToken);
    }

    private bool IsSafe(double largest) =>
        largest > 0 && Math.Abs(Math.ILogB(largest)) < SafeExponent && Math.Abs(parts.Exponent) < SafeExponent;

    private static int Multiply(FormProduct factor, Span<double> vector, int threads, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        int exponent = Scaling.Normalize(vector, vector);
        factor.Multiply(vector, threads, cancellationToken);
        return exponent;
    }
}
