using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

namespace HpcMarkov.Benchmarks;

/// <summary>
/// How BenchmarkDotNet runs a topic: in this process, since building and starting one for each case would take most of
/// the time.
/// </summary>
internal sealed class BenchmarkConfig : ManualConfig
{
    /// <summary>The parameter that holds the order n, which sets the unit.</summary>
    public const string Order = "N";

    public BenchmarkConfig()
    {
        bool quick = Settings.Current.Quick;
        AddJob(Job.Default
            .WithToolchain(new InProcessNoEmitToolchain(TimeSpan.FromHours(1), logOutput: true))
            .WithIterationTime(TimeInterval.FromMilliseconds(quick ? 60 : 200))
            .WithWarmupCount(quick ? 0 : 2)
            .WithIterationCount(quick ? 3 : 9)
            .WithMinInvokeCount(1)
            .WithUnrollFactor(1)
            .WithEvaluateOverhead(false));
        AddLogger(ConsoleLogger.Default);
        AddDiagnoser(new MemoryDiagnoser(new(displayGenColumns: false)));
        AddColumnProvider(DefaultColumnProviders.Descriptor, DefaultColumnProviders.Params, DefaultColumnProviders.Metrics);
        AddColumn(StatisticColumn.Median, StatisticColumn.Min, StatisticColumn.StdDev, new UnitsColumn());
        AddFilter(new SimpleFilter(IsWanted));
        ArtifactsPath = Path.Combine(Settings.OutputDirectory, "logs");
        UnionRule = ConfigUnionRule.AlwaysUseGlobal;
    }

    public static string Topic(Type type) => type.Name.Replace("Benchmarks", "", StringComparison.Ordinal);

    public static bool HasSelectedMethod(Type type) => type.GetMethods()
        .Any(method => method.IsDefined(typeof(BenchmarkAttribute), true) && Settings.Selects(Topic(type), method.Name));

    public static int? OrderOf(BenchmarkCase benchmark) =>
        benchmark.Parameters.Items.FirstOrDefault(item => item.Name == Order)?.Value as int?;

    /// <summary>A case's categories name the backends that it needs.</summary>
    private static bool IsWanted(BenchmarkCase benchmark) =>
        Settings.Selects(Topic(benchmark.Descriptor.Type), benchmark.Descriptor.WorkloadMethod.Name)
        && !(OrderOf(benchmark) > Settings.Current.Largest)
        && benchmark.Descriptor.Categories.All(Machine.Has);
}
