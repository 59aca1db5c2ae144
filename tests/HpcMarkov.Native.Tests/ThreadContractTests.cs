namespace HpcMarkov.Native.Tests;

public sealed class ThreadContractTests(string name) : BackendContract(name)
{
    private const int Threads = 8;

    [Test]
    public void PlansAreCreatedUsedAndDroppedUnderForcedCollection()
    {
        double[] worst = OnThreads(thread =>
        {
            var random = new Random(thread);
            double error = 0;
            for (int round = 0; round < 100; round++)
            {
                ConvolutionPlan plan = Backend.CreatePlan(ConvolutionPlan.FastLength(random.Next(1, 6000)));
                double[] x = Noise(plan.Length, round), spectrum = new double[plan.Length], y = new double[plan.Length];
                plan.Forward(x, spectrum);
                if (round % 10 == thread)
                {
                    GC.Collect();
                }

                // The plan's last use: from here on only the call itself keeps it from its finalizer.
                plan.Inverse(spectrum, y);
                error = Math.Max(error, Error(y, x));
            }

            GC.WaitForPendingFinalizers();
            return error;
        });
        Assert.That(worst, Is.All.LessThan(10 * Epsilon));
    }

    [Test]
    public void ThreadsThatShareAPlanGetTheBitsOfASerialRun([Values(640, 3 << 15)] int length)
    {
        ConvolutionPlan plan = Backend.Plan(length);
        double[] gains = Noise(length / 2);
        double[] Filtered(int thread)
        {
            double[] x = Noise(length, thread);
            Span<double> scratch = LargeArray.Aligned(length).Span;
            for (int round = 0; round < Math.Min(500, 2_000_000 / length); round++)
            {
                plan.Filter(x, gains, scratch, x);
            }

            return x;
        }

        Assert.That(OnThreads(Filtered).Select((result, thread) => SameBits(result, Filtered(thread))), Is.All.True);
    }

    private static T[] OnThreads<T>(Func<int, T> work)
    {
        using var start = new Barrier(Threads);
        return Task.WhenAll(Enumerable.Range(0, Threads).Select(thread => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                return work(thread);
            },
            TaskCreationOptions.LongRunning))).Result;
    }
}
