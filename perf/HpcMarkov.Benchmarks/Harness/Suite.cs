using System.Diagnostics;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace HpcMarkov.Benchmarks;

/// <summary>Runs every BenchmarkDotNet class and every <see cref="IStudy"/> in this assembly.</summary>
internal static class Suite
{
    public static int Run()
    {
        long start = Stopwatch.GetTimestamp();
        Directory.CreateDirectory(Settings.OutputDirectory);
        Type[] types = [.. typeof(Suite).Assembly.GetTypes().Where(type => !type.IsAbstract).OrderBy(type => type.Name)];
        List<Table> tables = [];
        bool failed = false;
        foreach (Type type in types.Where(BenchmarkConfig.HasSelectedMethod))
        {
            BenchmarkRunInfo cases = BenchmarkConverter.TypeToBenchmarks(type, new BenchmarkConfig());
            if (cases.BenchmarksCases.Length > 0)
            {
                FftUnit.Expire();
                Summary summary = BenchmarkRunner.Run(
                    new BenchmarkRunInfo(Array.ConvertAll(cases.BenchmarksCases, SlowAttribute.Adjust), type, cases.Config));
                failed |= summary.HasCriticalValidationErrors || summary.Reports.Any(report => report.ResultStatistics is null);
                tables.Add(Publisher.Publish(SummaryTable.From(type, summary)));
            }
        }

        foreach (Type type in types.Where(typeof(IStudy).IsAssignableFrom))
        {
            FftUnit.Expire();
            var study = (IStudy)Activator.CreateInstance(type)!;
            using (study as IDisposable)
            {
                tables.AddRange(study.Run().Where(table => table.Rows.Count > 0).Select(Publisher.Publish));
            }
        }

        if (tables.Count == 0)
        {
            Console.Error.WriteLine("No benchmark matches the filter.");
            return 2;
        }

        tables.AddRange(Publisher.Publish(FftUnit.Table()), Publisher.Publish(Machine.Table()));
        tables.ForEach(table => Console.WriteLine($"\n## {table.Name}\n\n{table.Markdown()}"));
        Console.WriteLine(
            $"The tables are in {Settings.OutputDirectory}. The run took {Stopwatch.GetElapsedTime(start).TotalSeconds:0} s.");
        return failed ? 1 : 0;
    }
}
