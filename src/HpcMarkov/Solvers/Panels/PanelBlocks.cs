using System.Collections.Concurrent;
using System.Numerics;

namespace HpcMarkov;

/// <summary>
/// The blocks P_aᵀ·T·P_b in double-double, for the smooth part of a column without its diagonal. Runs that lie far apart are
/// sampled at their nodes. Any others are halved, down to single entries. T is Toeplitz, so a block depends only on two lengths
/// and an offset, and each is found once. Safe to share between threads.
/// </summary>
/// <param name="column">The column.</param>
/// <param name="exactReach">Lags below this are never sampled, which a nearly singular matrix could not bear.</param>
/// <param name="negligible">An error of this norm in a block does not matter.</param>
internal sealed class PanelBlocks(SmoothColumn column, int exactReach, double negligible)
{
    /// <summary>Lag 0 must lie this many lengths away. The terms then leave 4e-17 of a function that is singular there.</summary>
    private const double LeastGap = 0.75;

    /// <summary>A sampled block is resolved if its last row and column are below this share of it.</summary>
    private const double Resolved = 8 * DoubleDouble.Roundoff;

    /// <summary>A smooth column needs fewer blocks than this, and one more for each few lags of its exact reach.</summary>
    private const int MostBlocks = 8000, LagsPerBlock = 2;

    private static readonly LengthCache<Half[]> Halves = new(Halve);

    private readonly ConcurrentDictionary<(int Rows, int Columns, int Offset), WideView?> known = new();

    /// <summary>Room for two blocks side by side.</summary>
    private readonly Pool<WideView> scratches = new(() => WideView.Zeros(GramBasis.LongestUnitPanel, 2 * GramBasis.LongestUnitPanel));

    private readonly Arena store = new(LargeArray.HugePage);

    private int count;

    /// <summary>Whether the column took too many blocks, so that those returned are wrong.</summary>
    public bool IsExhausted => Volatile.Read(ref count) > MostBlocks + (exactReach / LagsPerBlock);

    /// <summary>Null is a block of zeros.</summary>
    public WideView? Between(Panel row, Panel other) => Block(row.Length, other.Length, row.Start - other.Start);

    /// <summary>The first half is a power of two, so that most offsets recur.</summary>
    private static Half[] Halve(int length)
    {
        int first = 1 << BitOperations.Log2((uint)length - 1);
        return [HalfAt(0, first), HalfAt(first, length - first)];

        Half HalfAt(int start, int part)
        {
            WideView restriction = GramBasis.OfPanel(length).Restrict(start, GramBasis.OfPanel(part));
            return new(start, part, restriction, restriction.Transpose());
        }
    }

    private static bool IsUnit(int length) => length <= GramBasis.LongestUnitPanel;

    private static bool HasNodes(int length) => IsUnit(length) || length >= PanelNodes.ShortestSampled;

    /// <summary>Entry (i, j) of the two runs is at lag offset + i − j.</summary>
    private WideView? Block(int rows, int columns, int offset)
    {
        int nearest = Math.Max(0, Math.Max(offset - columns + 1, -offset - rows + 1));
        if (nearest >= column.Rough.Length || IsExhausted)
        {
            return null;
        }

        if (known.TryGetValue((rows, columns, offset), out WideView? block))
        {
            return block;
        }

        block = offset < 0 ? Transposed(Block(columns, rows, -offset)) : Find(rows, columns, offset, nearest);
        if (known.TryAdd((rows, columns, offset), block))
        {
            Interlocked.Increment(ref count);
        }

        return block;
    }

    private WideView Zeros(int rows, int columns)
    {
        lock (store)
        {
            return store.WideZeros(rows, columns);
        }
    }

    private WideView? Transposed(WideView? block)
    {
        if (block is not { } source)
        {
            return null;
        }

        WideView transposed = Zeros(source.Columns, source.Rows);
        source.TransposeTo(transposed);
        return transposed;
    }

    private WideView Find(int rows, int columns, int offset, int nearest)
    {
        if (IsUnit(rows) && IsUnit(columns))
        {
            WideView entries = Zeros(rows, columns);
            column.Sample(offset, PanelNodes.Of(rows).Entries, PanelNodes.Of(columns).Entries, entries);
            return entries;
        }

        if (nearest >= Math.Max(exactReach, LeastGap * Math.Max(rows, columns)) && HasNodes(rows) && HasNodes(columns))
        {
            WideView sampled = Interpolate(PanelNodes.Of(rows), PanelNodes.Of(columns), offset);
            if (IsResolved(sampled, rows, columns, nearest))
            {
                return sampled;
            }
        }

        return JoinHalves(rows, columns, offset);
    }

    private WideView JoinHalves(int rows, int columns, int offset)
    {
        WideView block = Zeros(GramBasis.TermsOfPanel(rows), GramBasis.TermsOfPanel(columns));
        foreach (Half half in Halves.Get(Math.Max(rows, columns)))
        {
            if (rows > columns && Block(half.Length, columns, offset + half.Start) is { } fewerRows)
            {
                WideProduct.Add(block, half.Transposed, fewerRows);
            }
            else if (rows <= columns && Block(rows, half.Length, offset - half.Start) is { } fewerColumns)
            {
                WideProduct.Add(block, fewerColumns, half.Restriction);
            }
        }

        return block;
    }

    private WideView Interpolate(PanelNodes rows, PanelNodes columns, int offset)
    {
        using Pool<WideView>.Lease scratch = scratches.Rent();
        (int height, int width) = (rows.Entries.Length, columns.Entries.Length);
        WideView samples = scratch.Item.Slice(..height, ..width), halfway = scratch.Item.Slice(..height, ^width..);
        halfway.Clear();
        column.Sample(offset, rows.Entries, columns.Entries, samples);
        WideProduct.Add(halfway, samples, columns.Transposed);
        WideView block = Zeros(rows.Interpolation.Rows, halfway.Columns);
        WideProduct.Add(block, rows.Interpolation, halfway);
        return block;
    }

    /// <summary>The smooth part has small steps between its own panels, of about the size of the rough rest, and they show too.</summary>
    private bool IsResolved(WideView sampled, int rows, int columns, int nearest)
    {
        double rowTail = sampled.High.Slice(new Panel(0, rows, 0).Tail, ..).FrobeniusNorm();
        double columnTail = sampled.High.Slice(.., new Panel(0, columns, 0).Tail).FrobeniusNorm();
        double allowed = (Resolved * sampled.High.FrobeniusNorm()) + column.RoughnessBeyond(nearest) + negligible;
        return rowTail + columnTail <= allowed;
    }

    /// <summary>A part of a run, with the run's basis in the part's.</summary>
    private sealed record Half(int Start, int Length, WideView Restriction, WideView Transposed);
}
