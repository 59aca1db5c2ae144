using HpcMarkov.Mpi;

namespace HpcMarkov.Cli;

/// <summary>Runs a command on every rank. Rank 0 speaks for all, and a failure on any rank ends them all.</summary>
internal static class MpiRun
{
    /// <summary>Most faults strike every rank. The others hold back this long, so that rank 0 alone reports those.</summary>
    private static readonly TimeSpan Deference = TimeSpan.FromSeconds(3), DeferenceOnSignal = TimeSpan.FromSeconds(1.5);

    /// <summary>For the launcher to pass the message on, and after a signal for every rank to remove its temporary files.</summary>
    private static readonly TimeSpan Delivery = TimeSpan.FromSeconds(0.2), Tidying = TimeSpan.FromSeconds(0.5);

    /// <returns>The result on rank 0, and null on the others.</returns>
    public static Result? Run(Command command, Dictionary<string, string> values, RunContext context, Action<string> complain)
    {
        MpiWorld world = Start();
        try
        {
            values.TryAdd(ComputeInput.Threads.Name, $"{world.DefaultThreads}");
            Result result = command.Run(new Request(values), context with { World = world, IsSilentRank = world.Rank > 0 });
            world.Finish(context.CancellationToken);
            return world.Rank == 0 ? result.With("ranks", world.Size) : null;
        }
        catch (Exception error) when (world.Size > 1)
        {
            Failure failure = Failure.From(error);
            bool stopped = failure.Code == ExitCode.Interrupted;
            Thread.Sleep(world.Rank == 0 ? TimeSpan.Zero : stopped ? DeferenceOnSignal : Deference);
            complain(world.Rank == 0 ? failure.Message : $"rank {world.Rank}: {failure.Message}");
            Thread.Sleep(stopped ? Tidying : Delivery);
            world.Abort((int)(stopped ? ExitCode.Terminated : failure.Code));
            throw;
        }
        catch
        {
            world.Finish(CancellationToken.None);
            throw;
        }
    }

    private static MpiWorld Start()
    {
        // Open MPI gives each rank a terminal, to which .NET would send a control sequence ahead of the JSON.
        Environment.SetEnvironmentVariable("TERM", null);
        try
        {
            return MpiWorld.Start();
        }
        catch (NotSupportedException error)
        {
            throw new UsageException($"{MpiOption.Flag} is not available: {error.Message}");
        }
    }
}
