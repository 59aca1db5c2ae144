namespace HpcMarkov.Mpi;

/// <summary>Hands out numbers, each to the first rank that asks. A thread of rank 0 answers, so that rank 0 can work too.</summary>
internal static class Dealer
{
    /// <summary>This rank's numbers, all below <paramref name="count"/>. No rank gets more than <paramref name="most"/>.</summary>
    public static IEnumerable<int> Deal(Communicator world, int count, int most, CancellationToken cancellationToken) =>
        world.Rank == 0 ? Answer(world, count, most, cancellationToken) : Ask(world, count, cancellationToken);

    private static IEnumerable<int> Ask(Communicator world, int count, CancellationToken cancellationToken)
    {
        double[] answer = new double[1];
        while (true)
        {
            world.Send([world.Rank], 0);
            world.Receive(answer, 0, cancellationToken);
            if (answer[0] >= count)
            {
                yield break;
            }

            yield return (int)answer[0];
        }
    }

    private static IEnumerable<int> Answer(Communicator world, int count, int most, CancellationToken cancellationToken)
    {
        long taken = 0;
        int[] asked = new int[world.Size];
        long Take(int rank) => asked[rank]++ < most ? Interlocked.Increment(ref taken) - 1 : count;

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        Task answering = Task.Factory.StartNew(
            () => Serve(world, count, Take, stop.Token), stop.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            for (long next; (next = Take(0)) < count;)
            {
                yield return (int)next;
            }

            answering.GetAwaiter().GetResult();
        }
        finally
        {
            // Whatever the caller does next with MPI, that thread must be out of it.
            stop.Cancel();
            Task.WaitAny([answering], CancellationToken.None);
        }
    }

    private static void Serve(Communicator world, int count, Func<int, long> take, CancellationToken cancellationToken)
    {
        double[] asker = new double[1];
        for (int asking = world.Size - 1; asking > 0;)
        {
            world.Receive(asker, null, cancellationToken);
            long next = take((int)asker[0]);
            world.Send([next], (int)asker[0]);
            asking -= next >= count ? 1 : 0;
        }
    }
}
