namespace HpcMarkov.Cli;

/// <summary>The fields and the warning that commands share.</summary>
internal static class Results
{
    private const double WarningThreshold = 1e-10;

    /// <summary>The result of work on a matrix that leaves no report.</summary>
    public static Result Of(SymmetricToeplitz matrix, Request request) => new Result()
        .With("n", matrix.Order)
        .With("backend", matrix.Backend.Name)
        .With("threads", ComputeInput.ThreadCount(request));

    /// <summary>The report, with this run's backend and threads in place of those that built a stored operator.</summary>
    public static Result Of(Report report, Request request) => new Result()
        .With("n", report.Order)
        .With("function", report.Function)
        .With("interval", report.Interval)
        .With("degree", report.Degree)
        .With("rank", report.Rank)
        .With("errorEstimate", report.ErrorEstimate)
        .With("solver", report.Solver)
        .With("strategy", report.Strategy)
        .With("backend", Backends.Choose(request).Name)
        .With("threads", ComputeInput.ThreadCount(request))
        .WarnOf(report.ErrorEstimate, request);

    /// <summary>Warns of lost digits, unless a tolerance was asked for or the error was accepted with a stored operator.</summary>
    public static Result WarnOf(this Result result, double relativeError, Request request)
    {
        if (relativeError > WarningThreshold && !request.Has(ComputeInput.Tolerance) && !request.Has(FunctionInput.Operator))
        {
            string remedy = request.Text(Strategies.Option) is null or "auto" ? "" : " --strategy auto is the most accurate.";
            result.Warnings.Add($"The relative error may reach {relativeError:0.0e0}.{remedy}");
        }

        return result;
    }
}
