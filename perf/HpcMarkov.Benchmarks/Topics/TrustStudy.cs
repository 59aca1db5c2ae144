using HpcMarkov.Tests;

namespace HpcMarkov.Benchmarks;

/// <summary>
/// The tests' sweep of estimates against true errors, at full length. It times nothing, and takes minutes, so the quick mode
/// leaves it out.
/// </summary>
internal sealed class TrustStudy : IStudy
{
    private const int Matrices = 10_000;

    public IEnumerable<Table> Run()
    {
        var table = new Table(
            "Trust",
            [
                "Task", "Runs", "Estimate below the error", "Estimate ÷ error, median",
                "Singular", "Out of range", "Tolerance missed", "Other faults",
            ]);
        if (Settings.Current.Quick || !Settings.Selects(table.Name, "Sweep"))
        {
            return [table];
        }

        Trial[] trials =
            [.. Enumerable.Range(0, Matrices).AsParallel().SelectMany(seed => TrustSweep.Run(seed, seed % 40 == 0 ? 700 : 100))];
        foreach (IGrouping<string, Trial> task in trials.GroupBy(trial => trial.Task.Split(':')[0]).OrderBy(group => group.Key))
        {
            double[] ratios = [.. task.Where(trial => trial.Error > 0).Select(trial => trial.Estimate / trial.Error).Order()];
            string Count(Func<Trial, bool> counts) => $"{task.Count(counts):N0}";
            table.Add(
                task.Key, Count(_ => true), Count(trial => trial is { Refusal: null, Fault: not null }),
                Format.Number(ratios[ratios.Length / 2]),
                Count(trial => trial.Refusal is NotPositiveDefiniteException), Count(trial => trial.Refusal is OverflowException),
                Count(trial => trial.Refusal is AccuracyException), Count(trial => trial is { Refusal: not null, Fault: not null }));
        }

        foreach (Trial trial in trials.Where(trial => trial.Fault is not null))
        {
            Console.WriteLine(trial);
        }

        return [table];
    }
}
