namespace HpcMarkov.Benchmarks;

/// <summary>Fits of forty years of daily values, with and without gaps, and of one long series.</summary>
internal sealed class SeriesStudy : IStudy, IDisposable
{
    private const string Topic = "Series", Noise = "tempered:phi=0.9999931+white";
    private const int Days = 14_610, UnitOrder = 1 << 20;

    private static readonly FitOptions Mean = new() { Trend = 1, Periods = [365.25, 182.625], Threads = 1 };

    private readonly PublishedProgram program = new();

    public IEnumerable<Table> Run() => [Stations(), LongSeries()];

    public void Dispose() => program.Dispose();

    private static double[] Draw(double[] column)
    {
        var series = new double[column.Length];
        SymmetricToeplitz.FromColumn(column).Sampler().Sample(seed: 1, series);
        return series;
    }

    /// <summary>Power-law and white noise about a trend and a yearly cycle, with values missing at random.</summary>
    private static double[] Station(double missing)
    {
        var random = new Random(1);
        double[] noise = Draw(CovarianceModel.Parse("tempered:d=0.4,phi=0.9999931+white").Column(Days));
        double Position(double value, int day) => value + 3 + (0.002 * day) + (2 * Math.Cos(Math.Tau * day / 365.25));
        return [.. noise.Select((value, day) => random.NextDouble() < missing ? double.NaN : Position(value, day))];
    }

    private Table Stations()
    {
        (string Name, double Missing)[] cases = [("none missing", 0), ("a tenth missing", 0.1)];
        var table = new Table(Topic, ["Forty years", "Whole process", "In a running process, one thread"]);
        foreach ((string name, double missing) in cases.Where(one => Settings.Selects(Topic, one.Name)))
        {
            double[] series = Station(missing);
            string file = program.Input(name, () => new(series));
            Timing whole = program.Measure($"fit --series {file} --model {Noise} --trend 1 --periods 365.25,182.625").Time;
            Timing warm = Timing.Of(() => CovarianceModel.Parse(Noise).Fit(series, Mean));
            table.Add(name, Format.Cost(whole.Median, UnitOrder), Format.Cost(warm.Median, UnitOrder));
        }

        return table;
    }

    private static Table LongSeries()
    {
        int n = Math.Min(UnitOrder, Settings.Current.Largest);
        var table = new Table("SeriesLong", [$"fGn at n = {Format.Order(n)}, one thread", "Median", "In likelihoods"]);
        if (!Settings.Selects(Topic, "fGn"))
        {
            return table;
        }

        double[] column = Inputs.Column(Inputs.Fgn, n), series = Draw(column), result = new double[n], holed = [.. series];
        for (int gap = 1; gap <= 100; gap++)
        {
            holed[gap * (n / 101)] = double.NaN;
        }

        var matrix = SymmetricToeplitz.FromColumn(column);
        var one = new ComputeOptions { Threads = 1 };
        (string Name, Action Work)[] cases =
        [
            ("likelihood", () => matrix.LogLikelihood(series, one)),
            ("likelihood, 100 missing", () => matrix.LogLikelihoodWithGaps(holed, one)),
            ("fit, with standard errors", () => CovarianceModel.Parse("fgn").Fit(series, new() { Threads = 1 })),
            ("causal whitening", () => matrix.WhitenCausally(series, result, one)),
            ("the model's column", () => Inputs.Column(Inputs.Fgn, n)),
        ];
        double[] seconds = Array.ConvertAll(cases, job => Timing.Of(job.Work).Median);
        foreach (((string name, _), double time) in cases.Zip(seconds))
        {
            table.Add(name, Format.Cost(time, n), Format.Number(time / seconds[0]));
        }

        return table;
    }
}
