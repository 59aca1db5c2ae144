namespace HpcMarkov;

/// <summary>Lends work buffers, so that an immutable object serves many threads and allocates nothing once warm.</summary>
internal sealed class Pool<T>(Func<T> create)
{
    private readonly Stack<T> idle = new();

    public Lease Rent()
    {
        lock (idle)
        {
            if (idle.TryPop(out T? item))
            {
                return new(this, item);
            }
        }

        return new(this, create());
    }

    public readonly ref struct Lease(Pool<T> pool, T item)
    {
        public T Item => item;

        public void Dispose()
        {
            lock (pool.idle)
            {
                pool.idle.Push(item);
            }
        }
    }
}
