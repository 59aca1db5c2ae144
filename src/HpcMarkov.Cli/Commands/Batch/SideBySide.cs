namespace HpcMarkov.Cli;

/// <summary>
/// Runs pieces of work at once, within a budget of threads and memory. One thread for each gives the most throughput, so a
/// piece gets more only where it is a large part of the work that is left, or where its memory keeps others out.
/// </summary>
/// <param name="threads">The threads of this process.</param>
/// <param name="bytes">Its memory. A piece that needs more runs alone.</param>
/// <param name="processes">How many processes share the pieces.</param>
internal sealed class SideBySide(int threads, double bytes, int processes)
{
    /// <summary>Starts pieces in order, asking for each only when a thread is free, and waits for them.</summary>
    /// <param name="demands">Those of all pieces.</param>
    /// <param name="order">This process's pieces, rising.</param>
    /// <param name="run">Takes a piece and its threads.</param>
    /// <param name="cancellationToken">Stops more from starting.</param>
    public void Run(IReadOnlyList<Demand> demands, IEnumerable<int> order, Action<int, int> run, CancellationToken cancellationToken)
    {
        double[] later = new double[demands.Count];
        for (int index = demands.Count - 2; index >= 0; index--)
        {
            later[index] = later[index + 1] + (demands[index + 1].Work / processes);
        }

        List<Running> running = [];
        try
        {
            foreach (int index in order)
            {
                cancellationToken.ThrowIfCancellationRequested();
                int share;
                while (!Fits(demands[index], later[index], running, out share))
                {
                    AwaitOne(running, cancellationToken);
                }

                Task task = Task.Factory.StartNew(
                    () => run(index, share), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                running.Add(new(task, demands[index], share));
                while (running.Sum(piece => piece.Threads) >= threads)
                {
                    AwaitOne(running, cancellationToken);
                }
            }
        }
        finally
        {
            Task.WaitAll(running.Select(piece => piece.Task), CancellationToken.None);
        }
    }

    private static void AwaitOne(List<Running> running, CancellationToken cancellationToken)
    {
        int index = Task.WaitAny([.. running.Select(piece => piece.Task)], cancellationToken);
        Task finished = running[index].Task;
        running.RemoveAt(index);
        finished.GetAwaiter().GetResult();
    }

    private bool Fits(Demand demand, double laterWork, List<Running> running, out int share)
    {
        double ofWork = demand.Work / (demand.Work + laterWork + running.Sum(piece => piece.Demand.Work));
        double ofMemory = 1 / Math.Max(1, Math.Floor(bytes / demand.Bytes));
        share = Math.Clamp(demand.Threads ?? (int)Math.Max(Math.Round(threads * ofWork), threads * ofMemory), 1, threads);
        return running.Count == 0
            || (share <= threads - running.Sum(piece => piece.Threads)
                && demand.Bytes <= bytes - running.Sum(piece => piece.Demand.Bytes));
    }

    private sealed record Running(Task Task, Demand Demand, int Threads);
}
