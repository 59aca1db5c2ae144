namespace HpcMarkov;

/// <summary>
/// f of a Toeplitz-like matrix that is not symmetric, by the Faber map. Its field of values lies in a box, whose two
/// projections are the spectra of the symmetric and the skew part.
/// </summary>
internal sealed class FaberRoute : ArithmeticRoute<ToeplitzLike>
{
    private readonly double skewNorm;

    /// <summary>The matrix is 2^exponent·scaled, and <paramref name="skewNorm"/> is the norm of the latter's skew part.</summary>
    public FaberRoute(ArithmeticRequest request, ToeplitzLikeOperand scaled, int exponent, double skewNorm)
        : base(request)
    {
        if (request.Options is not { IsDefaultMethod: true, Nodes: null, Interval: null })
        {
            throw new ArgumentException(
                "A matrix that is not symmetric takes the Faber map, which has no strategy, nodes, degree rule, "
                + "inverse scaling or interval to choose.");
        }

        var symmetricPart = new ToeplitzLikeOperand((scaled.Matrix + scaled.Matrix.Transpose()) / 2, request.Work);
        double floor = Math.Max(Math.ScaleB(request.SupportEnd, -exponent), double.MinValue);
        Enclosure realParts = Enclosure.Find(symmetricPart, floor, request.Work)
            ?? throw new ArgumentException(
                Require.Text($"No disk or ellipse to the right of {request.SupportEnd} holds the matrix's field of values: ")
                + "its symmetric part has an eigenvalue at or below that.");
        Argument = new(scaled, realParts.Outer, exponent, request.Work) { Resolvents = new() };
        this.skewNorm = skewNorm;
    }

    protected override EnclosedOperand Argument { get; }

    protected override string Name => "faber";

    protected override Approximated Approximate(MatrixFunction part)
    {
        Reduction reduction = Argument.Reduce(part);
        var box = new Box(reduction.Interval, LinearMap.NormMargin * skewNorm / reduction.Unit);
        FaberFit fit = FaberFit.Find(reduction.Markov, reduction.Root, box, Request.FitTolerance / reduction.Amplification);
        ResolventSum sum = ResolventSum.Of(reduction, fit.Fractions, 0);
        var value = new ScaledOperand(Argument.Evaluate(sum), sum.Exponent);

        Request.Work.Reach("measuring the error", 0);
        double rounding = ReferenceFunction.OfResolvents(Argument, reduction, sum, normwise: true).Estimate(value);
        return new(new(value, rounding + (fit.Error / value.Matrix.Norm())), sum.Degree);
    }

    protected override ToeplitzLike ToResult(ScaledOperand value) => ToeplitzLikeOperand.Unscaled(value);
}
