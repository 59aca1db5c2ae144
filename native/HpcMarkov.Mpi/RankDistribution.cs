namespace HpcMarkov.Mpi;

/// <summary>
/// Columns dealt to the ranks. Compression needs whole rows, so the rows pass through in rounds, a slab to each rank: a
/// tall-skinny QR in one pass, and the rotation in a second. No rank holds more than its own columns and two slabs.
/// </summary>
internal sealed class RankDistribution(Communicator world, int ranksOnNode, CancellationToken cancellationToken) : Distribution
{
    /// <summary>A fast rank takes at most this many times an even share of the columns, which bounds its memory.</summary>
    private const double LargestShare = 1.25;

    /// <summary>More than twice the vectors that one thread's solver takes: each lot asks for room for its solvers anew.</summary>
    private const int RoomForAThread = 64;

    private RowExchange? _exchange;

    /// <summary>Goes forth and back over the ranks, which evens out a cost that falls steadily, as that of the poles does.</summary>
    public int Keeper(int column)
    {
        int place = column % (2 * world.Size);
        return Math.Min(place, (2 * world.Size) - 1 - place);
    }

    public override bool Keeps(int result) => Keeper(result) == world.Rank;

    /// <summary>Ranks differ in speed, so each takes a lot when it is free. Few columns or little memory fix the shares.</summary>
    public override void Deal(int columns, int rows, WorkContext work, Action<int[]> make)
    {
        int lot = (int)Agree(work.Threads)[0], lots = ((columns - 1) / lot) + 1;
        int most = (int)Math.Ceiling(LargestShare * lots / world.Size);
        double vectors = ((double)most * lot) + ((double)RoomForAThread * lot);
        double[] objections = [world.Size > 1 && lots > 2 * world.Size && Fits(vectors * rows * sizeof(double) * ranksOnNode) ? 0 : 1];
        Sum(objections);
        IEnumerable<int[]> share = objections[0] > 0
            ? [[.. Enumerable.Range(0, columns).Where(Keeps)]]
            : Dealer.Deal(world, lots, most, cancellationToken)
                .Select(index => Enumerable.Range(index * lot, Math.Min(lot, columns - (index * lot))).ToArray());
        foreach (int[] taken in share.Where(taken => taken.Length > 0))
        {
            make(taken);
        }
    }

    // MPI does not promise every rank the same bits from a single all-reduce.
    public override void Sum(Span<double> values)
    {
        world.Meet(cancellationToken);
        world.Reduce(values);
        world.Broadcast(values);
    }

    public override double[] Agree(params double[] values)
    {
        world.Meet(cancellationToken);
        double[] length = [values.Length];
        world.Broadcast(length);
        double[] agreed = world.Rank == 0 ? values : new double[(int)length[0]];
        world.Broadcast(agreed);
        return agreed;
    }

    public override int Rows(ReadOnlyMemory<double>[] columns)
    {
        int[] lengths = new int[world.Size];
        world.Gather([TallMatrix.Rows(columns)], lengths.AsSpan());
        return lengths.Max();
    }

    public override DenseMatrix Triangle(ReadOnlyMemory<double>[] columns, WorkContext work)
    {
        int m = columns.Length;
        RowExchange exchange = Exchange(columns, work);
        var triangles = new double[exchange.Rounds * m * m];
        for (int round = 0; round < exchange.Rounds; round++)
        {
            work.Reach("compressing", 0.5 * round / exchange.Rounds);
            exchange.Collect(columns, round);
            base.Triangle(exchange.Sources, work).Values.CopyTo(triangles, round * m * m);
        }

        var all = new double[world.Size * m * m];
        world.Gather<double>(Merge(triangles, m, work).Values, all);
        return Merge(all, m, work);
    }

    public override double[] Combine(
        ReadOnlyMemory<double>[] columns, DenseMatrix weights, Memory<double>[] results, WorkContext work)
    {
        // Singular vectors are not unique, and every row must turn by the same ones.
        weights = new(weights.Rows, weights.Columns, Agree(weights.Values));
        RowExchange exchange = Exchange(columns, work);
        var norms = new double[results.Length];
        for (int round = 0; round < exchange.Rounds; round++)
        {
            work.Reach("compressing", 0.5 + (0.5 * round / exchange.Rounds));
            exchange.Collect(columns, round);
            Vectors.MultiplyAdd(norms, 1, base.Combine(exchange.Sources, weights, exchange.Results, work), norms);
            exchange.Return(results, round);
        }

        _exchange = null;
        Sum(norms);
        return norms;
    }

    private static bool Fits(double bytes)
    {
        try
        {
            MemoryBudget.Require((long)bytes, "dealing poles one lot at a time");
            return true;
        }
        catch (InsufficientMemoryException)
        {
            return false;
        }
    }

    /// <summary>The factor R of m × m triangles stacked on one another.</summary>
    private DenseMatrix Merge(double[] triangles, int m, WorkContext work)
    {
        int rows = triangles.Length / m;
        var stacked = DenseMatrix.Create(rows, m, (i, j) => triangles[(((i / m * m) + j) * m) + (i % m)]);
        var columns = new ReadOnlyMemory<double>[m];
        for (int j = 0; j < m; j++)
        {
            columns[j] = stacked.Values.AsMemory(j * rows, rows);
        }

        return base.Triangle(columns, work);
    }

    // Both passes over one set of columns share their buffers.
    private RowExchange Exchange(ReadOnlyMemory<double>[] columns, WorkContext work)
    {
        if (_exchange is null)
        {
            double[] holders = Array.ConvertAll(columns, column => column.IsEmpty ? 0.0 : world.Rank);
            Sum(holders);
            _exchange = new(world, j => (int)holders[j], Keeper, columns.Length, Rows(columns), (int)Agree(work.Threads)[0]);
        }

        return _exchange;
    }
}
