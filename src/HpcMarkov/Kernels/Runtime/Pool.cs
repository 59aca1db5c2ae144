namespace HpcMarkov;

/// <summary>Lends work buffers, so that an immutable object serves many threads and allocates nothing once warm.</summary>
internal sealed class Pool<T>(Func<T> create)
{
    private readonly Lock turn = new();

    /// <summary>One item is passed without a lock, which would take a tenth of a short product's time.</summary>
    private Holder? nearest;

    /// <summary>The top of a stack of the other idle items.</summary>
    private Holder? others;

    public Lease Rent() => new(this, Interlocked.Exchange(ref nearest, null) ?? TakeOther() ?? new(create()));

    private Holder? TakeOther()
    {
        if (Volatile.Read(ref others) is null)
        {
            return null;
        }

        lock (turn)
        {
            Holder? top = others;
            others = top?.Next;
            return top;
        }
    }

    private void Return(Holder holder)
    {
        if (Interlocked.CompareExchange(ref nearest, holder, null) is null)
        {
            return;
        }

        lock (turn)
        {
            (holder.Next, others) = (others, holder);
        }
    }

    public readonly ref struct Lease(Pool<T> pool, Holder holder)
    {
        public T Item => holder.Item;

        public void Dispose() => pool.Return(holder);
    }

    internal sealed class Holder(T item)
    {
        public T Item => item;

        public Holder? Next { get; set; }
    }
}
