using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace HpcMarkov.Benchmarks;

/// <summary>The median time in FFT units, for a case that has an order.</summary>
internal sealed class UnitsColumn : IColumn
{
    public string Id => nameof(UnitsColumn);

    public string ColumnName => "Units";

    public string Legend => "The median over FFTW's best time for a real transform of length 2N";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => 0;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) =>
        summary[benchmarkCase]?.ResultStatistics is { } time && BenchmarkConfig.OrderOf(benchmarkCase) is { } order
            ? Format.Number(time.Median * 1e-9 / FftUnit.Seconds(order))
            : Format.Absent;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    public bool IsAvailable(Summary summary) => true;
}
