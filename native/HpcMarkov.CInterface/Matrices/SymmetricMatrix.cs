namespace HpcMarkov.CInterface;

/// <summary>A real symmetric Toeplitz matrix.</summary>
internal sealed class SymmetricMatrix(SymmetricToeplitz matrix) : Matrix(matrix.Order, matrix.Order)
{
    private readonly Latest<double?, GaussianSampler> samplers = new();

    protected override string Kind => "a symmetric Toeplitz matrix";

    public override SymmetricToeplitz Symmetric(string purpose) => matrix;

    public override Outcome Multiply(ReadOnlySpan<double> x, Span<double> y, Call call)
    {
        if (call.WantsReport)
        {
            return Outcome.Of(matrix.MultiplyWithReport(x, y, call.Options, call.Progress, call.Token));
        }

        return MultiplyInPieces(matrix.Multiply, x, y, call);
    }

    /// <summary>Tries the far faster solvers for definite matrices first.</summary>
    public override Outcome Solve(ReadOnlySpan<double> b, Span<double> x, Call call)
    {
        // Their refusal takes longer than a short solve.
        if (LeadingBlock.IsPlainlyIndefinite(matrix.Scaled.Span))
        {
            return SolveIndefinite(b, x, call);
        }

        // A solve that fails may already have overwritten its destination.
        ReadOnlySpan<double> kept = b == x ? b.ToArray() : b;
        try
        {
            return Outcome.Of(matrix.Solve(kept, x, call.Options, call.Progress, call.Token));
        }
        catch (NotPositiveDefiniteException)
        {
            return SolveIndefinite(kept, x, call);
        }
    }

    public override Outcome ApplyFunction(MatrixFunction function, ReadOnlySpan<double> x, Span<double> y, Call call) =>
        Outcome.Of(matrix.ApplyFunction(function, x, y, call.Options, call.Progress, call.Token));

    public override Estimate LogDeterminant(Call call) => matrix.LogDeterminant(call.Options, call.Progress, call.Token);

    public override Estimate SignedLogDeterminant(Span<double> sign, Call call)
    {
        (sign[0], Estimate logarithm) = matrix.SignedLogDeterminant(call.GeneralOptions, call.Progress, call.Token);
        return logarithm;
    }

    public override Outcome Sample(long seed, long first, Span<double> x, Call call)
    {
        GaussianSampler sampler = samplers.Get(call.Options.Tolerance, _ => matrix.Sampler(call.Options, call.Progress, call.Token));
        sampler.Sample(seed, x, first, call.Threads, call.Progress, call.Token);
        return Outcome.Of(sampler.Report);
    }

    protected override Matrix WithNugget(double nugget) => new SymmetricMatrix(matrix.WithNugget(nugget));

    protected override double FindNugget(Call call) => matrix.FindNugget(call.Token);

    private Outcome SolveIndefinite(ReadOnlySpan<double> b, Span<double> x, Call call) =>
        Outcome.Of(Rows, ToeplitzLike.FromToeplitz(matrix).Solve(b, x, call.GeneralOptions, call.Progress, call.Token));
}
