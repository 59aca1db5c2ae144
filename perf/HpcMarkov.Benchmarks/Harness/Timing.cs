using System.Diagnostics;

namespace HpcMarkov.Benchmarks;

/// <summary>The times of repeated runs, in seconds and rising.</summary>
internal sealed record Timing(double[] Runs)
{
    private const int MostRuns = 200;

    /// <summary>How long a study keeps repeating one case, in seconds.</summary>
    public static double Budget => Settings.Current.Quick ? 0.3 : 5;

    public double Best => Runs[0];

    public double Median => (Runs[(Runs.Length - 1) / 2] + Runs[Runs.Length / 2]) / 2;

    /// <summary>Repeats until the budget is spent. The first run counts only if it is the only one, and compiled little.</summary>
    public static Timing Of(Action work)
    {
        GC.Collect();
        TimeSpan compiled = System.Runtime.JitInfo.GetCompilationTime();
        List<double> runs = [Once(work)];
        if ((System.Runtime.JitInfo.GetCompilationTime() - compiled).TotalSeconds > runs[0] / 10)
        {
            runs = [Once(work)];
        }

        while (runs.Count < MostRuns && (runs.Sum() < Budget || (runs.Count < 3 && runs.Sum() < 4 * Budget)))
        {
            runs.Add(Once(work));
        }

        return new([.. runs.Skip(runs.Count > 1 ? 1 : 0).Order()]);
    }

    public static double Once(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
    }
}
