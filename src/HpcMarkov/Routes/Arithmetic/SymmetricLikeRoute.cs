namespace HpcMarkov;

/// <summary>f of a symmetric Toeplitz-like matrix, measured against partial fractions with refined products.</summary>
internal sealed class SymmetricLikeRoute : SymmetricRoute<ToeplitzLike>
{
    /// <summary>The matrix is 2^exponent·scaled.</summary>
    public SymmetricLikeRoute(ArithmeticRequest request, ToeplitzLikeOperand scaled, int exponent)
        : base(request)
    {
        Enclosure? spectrum = Enclosure.Find(scaled, request.Floor(exponent), request.Work);
        Argument = request.Enclose(scaled, exponent, spectrum) with { Resolvents = new() };
    }

    protected override EnclosedOperand Argument { get; }

    protected override ReferenceFunction Reference(MatrixFunction part, RationalFit? used)
    {
        Reduction reduction = Argument.Reduce(part);
        RationalFit fit = RationalFit.Find(reduction.Interpolation(null, null), Request.FitTolerance / reduction.Amplification);
        ResolventSum sum = ResolventSum.Of(reduction, (PartialFractions)fit.Interpolant, fit.Error);
        if (used?.Interpolant is not PartialFractions || Request.Options.InverseScaling)
        {
            return ReferenceFunction.OfResolvents(Argument, reduction, sum, normwise: false);
        }

        // As for a Toeplitz matrix, partial fractions count their truncation in the paper's measure and rounding in norm.
        ReferenceFunction reference = ReferenceFunction.OfResolvents(Argument, reduction, sum, normwise: true);
        return reference with { Error = reference.Error + (reduction.Amplification * used.Error) };
    }

    protected override ToeplitzLike ToResult(ScaledOperand value) => ToeplitzLikeOperand.Unscaled(value);
}
