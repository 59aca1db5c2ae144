namespace HpcMarkov.Cli;

/// <summary>Jobs that are tied by reading one another's output, in the file's order. Most chains are one job.</summary>
/// <param name="Links">Each job, with the earlier ones whose output it reads.</param>
internal sealed record Chain(IReadOnlyList<(Job Job, Job[] Sources)> Links)
{
    /// <summary>Sorts the jobs into chains, and refuses any whose outcome would depend on the order in which they finish.</summary>
    public static List<Chain> Find(IReadOnlyList<Job> jobs, string jobsPath, ResultFiles results)
    {
        var paths = new RealPaths();
        Dictionary<string, int> writers = Writers(jobs, jobsPath, results, paths);
        int[] leaders = [.. Enumerable.Range(0, jobs.Count)];
        int Leader(int index)
        {
            while (leaders[index] != index)
            {
                index = leaders[index] = leaders[leaders[index]];
            }

            return index;
        }

        var sources = new List<Job>[jobs.Count];
        for (int index = 0; index < jobs.Count; index++)
        {
            sources[index] = [];
            foreach (string input in jobs[index].Paths(OptionKind.InputFile))
            {
                if (!writers.TryGetValue(paths.Of(input), out int writer))
                {
                    continue;
                }

                if (writer >= index)
                {
                    throw jobs[index].Fault(writer == index
                        ? $"the job writes over its own input {input}, so it could not be run again."
                        : $"{input} is written by the later job '{jobs[writer].Id}'; put that one first.");
                }

                sources[index].Add(jobs[writer]);
                leaders[Leader(index)] = Leader(writer);
            }
        }

        return [.. Enumerable.Range(0, jobs.Count).GroupBy(Leader)
            .Select(group => new Chain([.. group.Select(index => (jobs[index], sources[index].ToArray()))]))];
    }

    private static Dictionary<string, int> Writers(IReadOnlyList<Job> jobs, string jobsPath, ResultFiles results, RealPaths paths)
    {
        Dictionary<string, int> writers = new(RealPaths.Comparer);
        string jobsFile = paths.Of(jobsPath);
        for (int index = 0; index < jobs.Count; index++)
        {
            Job job = jobs[index];
            foreach (string output in job.Paths(OptionKind.OutputFile).Append(results.PathOf(job)))
            {
                string real = paths.Of(output);
                if (RealPaths.Comparer.Equals(real, jobsFile))
                {
                    throw job.Fault($"the output {output} is the jobs file.");
                }

                if (!writers.TryAdd(real, index))
                {
                    throw job.Fault($"{output} is already an output of the job '{jobs[writers[real]].Id}'.");
                }
            }
        }

        return writers;
    }
}
