using System.Reflection;
using BenchmarkDotNet.Parameters;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace HpcMarkov.Benchmarks;

/// <summary>Folds BenchmarkDotNet's summary into a row for each choice of parameters and a column for each method.</summary>
internal static class SummaryTable
{
    /// <summary>
    /// Allocations are counted over the whole process, in which BenchmarkDotNet makes up to this many bytes an iteration.
    /// </summary>
    private const int HarnessBytes = 6 << 10;

    public static Table From(Type type, Summary summary)
    {
        MethodInfo[] methods =
            [.. summary.BenchmarksCases.Select(one => one.Descriptor.WorkloadMethod).Distinct().OrderBy(m => m.MetadataToken)];
        IEnumerable<string> parameters =
            summary.BenchmarksCases[0].Parameters.Items.Select(item => item.Name == BenchmarkConfig.Order ? "n" : item.Name);
        var table = new Table(BenchmarkConfig.Topic(type), [.. parameters, .. methods.Select(Title)]);
        foreach (IGrouping<string, BenchmarkCase> row in summary.BenchmarksCases.GroupBy(one => one.Parameters.ValueInfo))
        {
            IEnumerable<BenchmarkCase?> cases =
                methods.Select(method => row.FirstOrDefault(one => one.Descriptor.WorkloadMethod == method));
            table.Add(
                [.. row.First().Parameters.Items.Select(Value), .. cases.Select(one => Cell(one is null ? null : summary[one]))]);
        }

        return table;
    }

    private static string Title(MethodInfo method) => method.GetCustomAttribute<BenchmarkAttribute>()!.Description ?? method.Name;

    private static string Value(ParameterInstance item) =>
        item is { Name: BenchmarkConfig.Order, Value: int n } ? Format.Order(n) : $"{item.Value}";

    private static string Cell(BenchmarkReport? report)
    {
        if (report?.ResultStatistics is not { } time)
        {
            return Format.Absent;
        }

        string cost = Format.Cost(time.Median * 1e-9, BenchmarkConfig.OrderOf(report.BenchmarkCase));
        long bytes = report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) ?? 0;
        return bytes * report.GcStats.TotalOperations > HarnessBytes ? $"{cost}, {Format.Bytes(bytes)}" : cost;
    }
}
