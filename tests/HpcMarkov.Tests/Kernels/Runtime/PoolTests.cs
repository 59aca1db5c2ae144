using System.Runtime.CompilerServices;

namespace HpcMarkov.Tests;

internal sealed class PoolTests
{
    [Test]
    public void ReturnedItemsAreLentAgain()
    {
        int made = 0;
        var pool = new Pool<int>(() => made++);
        for (int round = 0; round < 3; round++)
        {
            using Pool<int>.Lease first = pool.Rent(), second = pool.Rent(), third = pool.Rent();
            Assert.That(first.Item + second.Item + third.Item, Is.EqualTo(3));
        }

        Assert.That(made, Is.EqualTo(3));
    }

    [Test]
    public void NoItemIsLentTwiceAtOnce()
    {
        var pool = new Pool<StrongBox<int>>(() => new());
        int shared = 0;
        Parallel.For(0, 200_000, new() { MaxDegreeOfParallelism = 8 }, _ =>
        {
            using Pool<StrongBox<int>>.Lease first = pool.Rent(), second = pool.Rent();
            int otherHolders = Interlocked.Exchange(ref first.Item.Value, 1) + Interlocked.Exchange(ref second.Item.Value, 1);
            Interlocked.Add(ref shared, otherHolders);
            (first.Item.Value, second.Item.Value) = (0, 0);
        });
        Assert.That(shared, Is.Zero);
    }
}
