namespace HpcMarkov.Mpi;

/// <summary>Turns the ranks' columns into slabs of whole rows, and back. In each round every rank gets one slab.</summary>
internal sealed class RowExchange
{
    /// <summary>One thread takes a slab that stays in cache; several need a slab of several of TallMatrix's segments.</summary>
    private const int NarrowSlab = 1 << 13, WideSlab = 1 << 18;

    private readonly Communicator _world;
    private readonly int _slab;
    private readonly int[] _held;
    private readonly Pieces _byRows, _byColumns;
    private readonly Memory<double> _packed, _rows;

    public RowExchange(Communicator world, Func<int, int> holder, int columns, int rows, int threads)
    {
        int ranks = world.Size;
        _world = world;

        // MPI counts in 32 bits, and a round's buffer has a slab of each column for each rank.
        int limit = Math.Min(threads == 1 ? NarrowSlab : WideSlab, int.MaxValue / (columns + (2 * ranks)));
        _slab = Math.Min(limit, ((rows - 1) / ranks) + 1);
        Rounds = ((rows - 1) / (_slab * ranks)) + 1;
        List<int>[] held = new List<int>[ranks];
        for (int rank = 0; rank < ranks; rank++)
        {
            held[rank] = [];
        }

        for (int j = 0; j < columns; j++)
        {
            held[holder(j)].Add(j);
        }

        _held = [.. held[world.Rank]];
        (_byRows, _byColumns) = (new(ranks, _ => _held.Length * _slab), new(ranks, rank => held[rank].Count * _slab));
        _packed = LargeArray.Aligned(Math.Max(_byRows.Total, ranks * _slab));
        _rows = LargeArray.Aligned(_byColumns.Total + _slab);
        (Sources, Results) = (new ReadOnlyMemory<double>[columns], new Memory<double>[columns + 1]);
        int start = 0;
        foreach (List<int> share in held)
        {
            foreach (int j in share)
            {
                Sources[j] = Results[j] = _rows.Slice(start, _slab);
                start += _slab;
            }
        }

        Results[columns] = _rows[start..];
    }

    public int Rounds { get; }

    /// <summary>This rank's slab of every column, with zeros past a column's end.</summary>
    public ReadOnlyMemory<double>[] Sources { get; }

    /// <summary>The same memory, and a slab of one more column.</summary>
    public Memory<double>[] Results { get; }

    /// <summary>Fills <see cref="Sources"/>.</summary>
    public void Collect(ReadOnlyMemory<double>[] columns, int round)
    {
        for (int rank = 0; rank < _world.Size; rank++)
        {
            for (int slot = 0; slot < _held.Length; slot++)
            {
                ReadOnlySpan<double> column = columns[_held[slot]].Span, part = column[Slab(column.Length, round, rank)];
                Span<double> place = Place(rank, slot);
                part.CopyTo(place);
                place[part.Length..].Clear();
            }
        }

        _world.Exchange(_packed.Span, _byRows, _rows.Span, _byColumns);
    }

    /// <summary>Sends <see cref="Results"/> to the holders of the columns, and the last one to all.</summary>
    public void Return(Memory<double>[] results, int round)
    {
        _world.Exchange(_rows.Span, _byColumns, _packed.Span, _byRows);
        for (int rank = 0; rank < _world.Size; rank++)
        {
            for (int slot = 0; slot < _held.Length; slot++)
            {
                Store(Place(rank, slot), results[_held[slot]].Span, round, rank);
            }
        }

        _world.Gather(Results[^1].Span, _packed.Span);
        for (int rank = 0; rank < _world.Size; rank++)
        {
            Store(_packed.Span[(rank * _slab)..], results[^1].Span, round, rank);
        }
    }

    private void Store(ReadOnlySpan<double> slab, Span<double> column, int round, int rank)
    {
        Span<double> part = column[Slab(column.Length, round, rank)];
        slab[..part.Length].CopyTo(part);
    }

    private Span<double> Place(int rank, int slot) => _packed.Span.Slice(_byRows.Starts[rank] + (slot * _slab), _slab);

    private Range Slab(int length, int round, int rank)
    {
        int start = ((round * _world.Size) + rank) * _slab;
        return Math.Min(start, length)..Math.Min(start + _slab, length);
    }
}
