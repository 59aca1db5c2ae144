namespace HpcMarkov;

/// <summary>f of a diagonal matrix, measured against f itself.</summary>
internal sealed class DiagonalRoute : SymmetricRoute<double[]>
{
    private readonly double[] entries;

    public DiagonalRoute(ArithmeticRequest request, ReadOnlySpan<double> diagonal)
        : base(request)
    {
        Require.Order(diagonal.Length, nameof(diagonal));
        Require.Finite(diagonal, "the diagonal");
        entries = [.. diagonal];
        int failure = Array.FindIndex(entries, entry => entry <= 0);
        if (failure >= 0)
        {
            throw new NotPositiveDefiniteException(failure + 1, singular: false);
        }

        int exponent = Scaling.Normalize(entries, entries);
        var range = new Interval(entries.Min(), entries.Max());
        Argument = request.Enclose(new DiagonalOperand(entries), exponent, new(range, range));
    }

    protected override EnclosedOperand Argument { get; }

    protected override ReferenceFunction Reference(MatrixFunction part, RationalFit? used) =>
        ReferenceFunction.OfEigensystem(Argument, entries, null, part);

    protected override double[] ToResult(ScaledOperand value)
    {
        double[] result = [.. ((DiagonalOperand)value.Matrix).Entries];
        Scaling.Restore(result, value.Exponent);
        return result;
    }
}
