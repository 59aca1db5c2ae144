namespace HpcMarkov.Mpi;

/// <summary>Turns the ranks' columns into slabs of whole rows, and back. In each round every rank gets one slab.</summary>
internal sealed class RowExchange
{
    /// <summary>One thread takes a slab that stays in cache; several need a slab of several of TallMatrix's segments.</summary>
    private const int NarrowSlab = 1 << 13, WideSlab = 1 << 18;

    private readonly Communicator _world;
    private readonly int _slab;
    private readonly Layout _in, _out;
    private readonly Memory<double> _packed, _rows;

    /// <param name="world">The ranks.</param>
    /// <param name="holder">The rank that has each column.</param>
    /// <param name="keeper">The rank that gets each result.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="rows">The length of the longest.</param>
    /// <param name="threads">The same number on every rank.</param>
    public RowExchange(Communicator world, Func<int, int> holder, Func<int, int> keeper, int columns, int rows, int threads)
    {
        int ranks = world.Size;
        _world = world;

        // MPI counts in 32 bits, and a round's buffer has a slab of each of a rank's columns for each rank.
        int limit = Math.Min(threads == 1 ? NarrowSlab : WideSlab, int.MaxValue / ((columns + 1) * ranks));
        _slab = Math.Min(limit, ((rows - 1) / ranks) + 1);
        Rounds = ((rows - 1) / (_slab * ranks)) + 1;
        (_in, _out) = (new(world, holder, columns, _slab), new(world, keeper, columns, _slab));
        _packed = LargeArray.Aligned(Math.Max(Math.Max(_in.Packed.Total, _out.Packed.Total), ranks * _slab));
        _rows = LargeArray.Aligned((columns + 1) * _slab);
        (Sources, Results) = (new ReadOnlyMemory<double>[columns], new Memory<double>[columns + 1]);
        for (int j = 0; j < columns; j++)
        {
            (Sources[j], Results[j]) = (Place(_in, j), Place(_out, j));
        }

        Results[columns] = _rows[^_slab..];
    }

    public int Rounds { get; }

    /// <summary>This rank's slab of every column, with zeros past a column's end.</summary>
    public ReadOnlyMemory<double>[] Sources { get; }

    /// <summary>Room for its slab of every result, and of one more. It overlaps the sources row for row.</summary>
    public Memory<double>[] Results { get; }

    /// <summary>Fills <see cref="Sources"/>.</summary>
    public void Collect(ReadOnlyMemory<double>[] columns, int round)
    {
        Memory<double> free = _packed;
        for (int rank = 0; rank < _world.Size; rank++)
        {
            foreach (int j in rank == _world.Rank ? [] : _in.Own)
            {
                Pad(columns[j].Span[Slab(columns[j].Length, round, rank)], free[.._slab]);
                free = free[_slab..];
            }
        }

        _world.Exchange(_packed.Span, _in.Packed, _rows.Span, _in.Rows);
        foreach (int j in _in.Own)
        {
            ReadOnlyMemory<double> part = columns[j][Slab(columns[j].Length, round, _world.Rank)];
            Sources[j] = part.Length == _slab ? part : Pad(part.Span, Place(_in, j));
        }
    }

    /// <summary>Sends <see cref="Results"/> to their keepers, and the last one to all.</summary>
    public void Return(Memory<double>[] results, int round)
    {
        _world.Exchange(_rows.Span, _out.Rows, _packed.Span, _out.Packed);
        int taken = 0;
        for (int rank = 0; rank < _world.Size; rank++)
        {
            foreach (int k in _out.Own)
            {
                Store(rank == _world.Rank ? Results[k] : _packed[(_slab * taken++)..], results[k], round, rank);
            }
        }

        _world.Gather(Results[^1].Span, _packed.Span);
        for (int rank = 0; rank < _world.Size; rank++)
        {
            Store(_packed[(_slab * rank)..], results[^1], round, rank);
        }
    }

    private static Memory<double> Pad(ReadOnlySpan<double> part, Memory<double> slab)
    {
        Vectors.Pad(part, slab.Span);
        return slab;
    }

    private Memory<double> Place(Layout layout, int column) => _rows.Slice(Array.IndexOf(layout.Order, column) * _slab, _slab);

    private void Store(Memory<double> slab, Memory<double> column, int round, int rank)
    {
        Memory<double> part = column[Slab(column.Length, round, rank)];
        slab[..part.Length].CopyTo(part);
    }

    private Range Slab(int length, int round, int rank)
    {
        int start = ((round * _world.Size) + rank) * _slab;
        return Math.Min(start, length)..Math.Min(start + _slab, length);
    }

    /// <summary>Where the slabs lie on either side of an exchange, for one way of assigning the columns to ranks.</summary>
    private sealed class Layout
    {
        public Layout(Communicator world, Func<int, int> owner, int columns, int slab)
        {
            Order = [.. Enumerable.Range(0, columns).OrderBy(j => owner(j) == world.Rank).ThenBy(owner)];
            Rows = new(world.Size, rank => rank == world.Rank ? 0 : Order.Count(j => owner(j) == rank) * slab);
            Own = Array.FindAll(Order, j => owner(j) == world.Rank);
            Packed = new(world.Size, rank => rank == world.Rank ? 0 : Own.Length * slab);
        }

        /// <summary>All columns, rank by rank. This rank's come last: it sends nothing to itself.</summary>
        public int[] Order { get; }

        /// <summary>This rank's columns.</summary>
        public int[] Own { get; }

        /// <summary>For each rank, its slab of this rank's columns.</summary>
        public Pieces Packed { get; }

        /// <summary>For each rank, this rank's slab of its columns.</summary>
        public Pieces Rows { get; }
    }
}
