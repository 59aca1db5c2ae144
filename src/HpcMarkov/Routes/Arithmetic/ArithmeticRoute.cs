namespace HpcMarkov;

/// <summary>f(A) in the matrix's own arithmetic: approximate the function's part, add its whole power, and report.</summary>
/// <typeparam name="T">How the user holds the matrix.</typeparam>
internal abstract class ArithmeticRoute<T>(ArithmeticRequest request)
{
    /// <summary>The binary exponents of normal doubles.</summary>
    private const int LeastExponent = -1022, ExponentLimit = 1024;

    protected ArithmeticRequest Request => request;

    protected abstract EnclosedOperand Argument { get; }

    /// <summary>The route's name in reports.</summary>
    protected abstract string Name { get; }

    public FunctionResult<T> Run()
    {
        (int whole, MatrixFunction? part) = ExponentSplit.Of(request.Function);
        Approximated? factor = part is null ? null : OfPart(part);
        (ScaledOperand value, double error) = WholePower.Times(factor?.Result, Argument, whole);
        AccuracyException.ThrowIfShort(error, request.Options.Tolerance);
        double norm = CheckedNorm(value);
        return new(ToResult(value), new()
        {
            Order = Argument.Matrix.Order,
            Function = request.Function.Name,
            Interval = Argument.Interval.ScaleB(Argument.Exponent),
            Degree = factor?.Degree ?? 0,
            Rank = value.Matrix.Rank,
            ErrorEstimate = error,
            Solver = Name,
            Strategy = (request.Options.Strategy ?? InterpolantStrategy.Auto).Name,
            Backend = request.Work.Backend.Name,
            Threads = request.Work.Threads,
            Terms = ErrorTerms.Unknown with { Norm = new(norm, Math.Min(LinearMap.NormMargin * norm, double.MaxValue)) },
        });
    }

    /// <summary>The logarithm, a power between −1 and 1, or a Markov function of the matrix.</summary>
    protected abstract Approximated Approximate(MatrixFunction part);

    protected abstract T ToResult(ScaledOperand value);

    private Approximated OfPart(MatrixFunction part) =>
        part is Logarithm && NearIdentity.Logarithm(Argument) is { } series ? new(series, 0) : Approximate(part);

    private double CheckedNorm(ScaledOperand value)
    {
        double norm = value.Matrix.Norm();
        if (norm > 0 && Math.Log2(norm) + value.Exponent is >= ExponentLimit or < LeastExponent)
        {
            throw new OverflowException(
                $"'{request.Function.Name}' of this matrix is outside the range of double precision; rescale the matrix.");
        }

        return Math.ScaleB(norm, value.Exponent);
    }

    /// <summary>A result, and the degree of the interpolant that gave it.</summary>
    protected sealed record Approximated(Measured Result, int Degree);
}

/// <summary>The paper's method for a positive definite matrix, with its error measured against a more reliable f(A).</summary>
/// <typeparam name="T">How the user holds the matrix.</typeparam>
internal abstract class SymmetricRoute<T>(ArithmeticRequest request) : ArithmeticRoute<T>(request)
{
    protected override string Name => Argument.Matrix.Arithmetic;

    protected override Approximated Approximate(MatrixFunction part) =>
        Approximation.WithRescue(Request.Options, method => Approximate(part, method), found => found.Result.Error);

    /// <summary>What the result is measured against, given the fit that made it, if any did.</summary>
    protected abstract ReferenceFunction Reference(MatrixFunction part, RationalFit? used);

    /// <summary>The result as it will be delivered. The paper's measure is not symmetric, so it must be taken of that.</summary>
    protected virtual ScaledOperand Finished(ScaledOperand value) => value;

    private Approximated Approximate(MatrixFunction part, ComputeOptions method)
    {
        var approximation = new Approximation(Argument, part, method);
        RationalFit? fit = approximation.Fit(Request.FitTolerance);
        ScaledOperand value = Finished(approximation.Evaluate(fit?.Interpolant));
        Request.Work.Reach("measuring the error", 0);
        return new(new(value, Reference(part, fit).Estimate(value)), fit?.Interpolant.Degree ?? 0);
    }
}
