using System.Globalization;

namespace HpcMarkov.CInterface;

/// <summary>One call that takes options and a report: what the engine needs of the first, and how the second is filled.</summary>
internal sealed unsafe class Call : IDisposable
{
    /// <summary>With no tolerance given, a relative error above this gets a warning, as it does from the program.</summary>
    private const double WarningThreshold = 1e-10;

    private readonly NativeReport* report;
    private readonly Listener? listener;
    private readonly double askedNugget;
    private double addedNugget = double.NaN;

    public Call(NativeOptions* options, NativeReport* report)
    {
        NativeOptions given = SizedStruct.Read(options, nameof(options));
        if (report is not null)
        {
            SizedStruct.SizeOf(report, nameof(report));
        }

        if (given.Nugget is not (NativeOptions.AutomaticNugget or (>= 0 and < double.PositiveInfinity)))
        {
            throw new ArgumentException($"The nugget must be finite and not negative, or HPCMARKOV_NUGGET_AUTO; it is {given.Nugget}.");
        }

        this.report = report;
        askedNugget = given.Nugget;
        Options = Arguments.Options(given.Tolerance, given.Threads);
        listener = given.Progress is null ? null : new(given.Progress, given.Context);
    }

    public ComputeOptions Options { get; }

    /// <summary>Levinson's recursion is the fastest solver where it serves, and gives way to the pivoted ones by itself.</summary>
    public ToeplitzLikeOptions GeneralOptions =>
        new() { Tolerance = Options.Tolerance, Threads = Options.Threads, Solver = ToeplitzLikeMethod.Levinson, BoundsSuffice = true };

    public int? Threads => Options.Threads;

    public IProgress<ComputeProgress>? Progress => listener;

    public CancellationToken Token => listener?.Token ?? default;

    /// <summary>A product's error costs about another product to estimate, so it is found only on request.</summary>
    public bool WantsReport => report is not null;

    /// <summary>The matrix that the call works on: the handle's, with the nugget.</summary>
    public Matrix Matrix(nint handle) => WithNugget(Handles.Matrix(handle));

    public Matrix WithNugget(Matrix matrix)
    {
        addedNugget = askedNugget == NativeOptions.AutomaticNugget ? matrix.AutomaticNugget(this) : askedNugget;
        return matrix.Shifted(addedNugget);
    }

    /// <summary>The model that the call works on: the nugget is one more term of it.</summary>
    public CovarianceModel Model(string text)
    {
        if (askedNugget == NativeOptions.AutomaticNugget)
        {
            throw new NotSupportedException("An automatic nugget is not offered for a fit. Add the term 'white' to estimate one.");
        }

        var model = CovarianceModel.Parse(text);
        addedNugget = askedNugget;
        if (addedNugget == 0)
        {
            return model;
        }

        return model.Plus(CovarianceModel.Parse(string.Create(CultureInfo.InvariantCulture, $"white:variance={addedNugget}")));
    }

    /// <summary>Fills the report. A request to cancel wins even if it came too late to save any work.</summary>
    public Status Finish(Outcome outcome)
    {
        Token.ThrowIfCancellationRequested();
        if (WantsReport)
        {
            int threads = Threads ?? ComputeOptions.DefaultThreads;
            SizedStruct.Write(NativeReport.Of(outcome, threads, addedNugget, Warning(outcome)), report, nameof(report));
        }

        return Status.Ok;
    }

    public void Dispose() => listener?.Dispose();

    private string? Warning(Outcome outcome)
    {
        double relative = outcome.ResultError / outcome.Scale;
        if (!(relative > Math.Max(Options.Tolerance ?? WarningThreshold, outcome.Accepted)))
        {
            return outcome.Warning;
        }

        string lost = relative < 1
            ? string.Create(CultureInfo.InvariantCulture, $"The relative error may reach {relative:0.0e0}.")
            : "The error may be as large as the result.";
        return string.IsNullOrEmpty(outcome.Warning) ? lost : $"{outcome.Warning} {lost}";
    }
}
