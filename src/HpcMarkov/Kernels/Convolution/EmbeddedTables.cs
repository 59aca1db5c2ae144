using System.Numerics;

namespace HpcMarkov;

/// <summary>One level of the splitting: its pass, and where its twiddles lie.</summary>
internal readonly unsafe record struct PassLevel(Pass Pass, int Radix, int Stride, nint Table)
{
    public double* Twiddles(nint block) => (double*)Table + (2 * (Radix - 1) * block);
}

/// <summary>The radices and twiddles of an <see cref="EmbeddedPlan{T}"/>.</summary>
internal sealed unsafe class EmbeddedTables<T>
    where T : struct, ILanes<T>
{
    /// <summary>The most complex numbers in a tile: with its twiddles and a factor it must fit a 48 KiB L1 cache.</summary>
    public const int TileLimit = 512;

    /// <summary>Pinned for good, so pointers into it stay valid while this object lives.</summary>
    private readonly Memory<double> memory;

    /// <summary>For a transform of so many complex points. The radix of the outermost pass may be prescribed.</summary>
    public EmbeddedTables(int points, int? outerRadix)
    {
        List<int> radices = outerRadix is { } outer ? [outer, .. Radices(points / outer)] : Radices(points);
        Levels = new PassLevel[radices.Count];

        // A twiddle for each group, seven δ for each tile (of 64 numbers or more), and the leaf table.
        memory = LargeArray.Pinned((points / 2) + (2 * Math.Min(points, TileLimit)) + 16);
        using var pin = memory.Pin();
        LeafTable = (double*)pin.Pointer;
        double* next = LeafTable + (2 * Math.Min(points, TileLimit));
        int[] turns = [0], tileTurns = turns;
        for (int depth = 0, size = points; depth < radices.Count; size /= radices[depth++])
        {
            if (TileSize == 0 && size <= TileLimit)
            {
                (TileLevel, TileSize, tileTurns) = (depth, size, turns);
            }

            // Block b is taken modulo x^size − exp(2πi·(turns[b] + 1/4)/blocks).
            int radix = radices[depth];
            Levels[depth] = new(Pass.Create<T>(radix), radix, size / radix, (nint)next);
            foreach (int turn in turns)
            {
                for (int leg = 1; leg < radix; leg++)
                {
                    Append(ref next, UnitRoots.Of(leg * ((4L * turn) + 1), 4L * turns.Length * radix));
                }
            }

            turns = depth + 1 < radices.Count ? Refine(turns, radix) : [];
        }

        TileDeltas = next;
        foreach (int turn in tileTurns)
        {
            for (int leg = 1; leg < Spectra.Group; leg++)
            {
                Append(ref next, UnitRoots.MinusOne(leg * ((4L * turn) + 1), 4L * points));
            }
        }

        int[] groupTurns = [0];
        for (int depth = TileLevel; depth < radices.Count; depth++)
        {
            groupTurns = Refine(groupTurns, radices[depth]);
        }

        FillLeafTable(groupTurns);
        if (TileLevel == 0)
        {
            LeafPass<T>.Turn(LeafTable, TileDeltas, groupTurns.Length, LeafTable);
        }
    }

    /// <summary>The passes, outermost first.</summary>
    public PassLevel[] Levels { get; }

    /// <summary>The first level whose blocks are tiles.</summary>
    public int TileLevel { get; }

    /// <summary>The complex numbers in a tile.</summary>
    public int TileSize { get; }

    /// <summary>The twiddles of the leaf pass, before a tile's δ turn them. Where there is one tile, they are turned already.</summary>
    public double* LeafTable { get; }

    /// <summary>Seven complex δ for each tile.</summary>
    public double* TileDeltas { get; }

    /// <summary>
    /// Eights first, since the early passes wait on memory; an eight last, so that a tile has whole registers of groups.
    /// </summary>
    private static List<int> Radices(int points)
    {
        List<int> radices = [];
        int rest = points / (8 * Spectra.Group);
        if (rest >= 16 && BitOperations.TrailingZeroCount(rest) is > 3 and var twos && twos % 3 == 1)
        {
            // Two passes of radix 4 beat one of 8 and one of 2.
            radices.Add(4);
            rest /= 4;
        }

        foreach (int radix in (ReadOnlySpan<int>)[8, 5, 4, 3, 2])
        {
            for (; rest > 0 && rest % radix == 0; rest /= radix)
            {
                radices.Add(radix);
            }
        }

        radices.Add(8);
        return rest == 1 && points % (8 * Spectra.Group) == 0
            ? radices
            : throw new ArgumentException($"There is no plan of length {2L * points}.", nameof(points));
    }

    /// <summary>The turns of the blocks that a pass of this radix splits these into.</summary>
    internal static int[] Refine(int[] turns, int radix)
    {
        var children = new int[turns.Length * radix];
        for (int i = 0; i < children.Length; i++)
        {
            children[i] = turns[i / radix] + (i % radix * turns.Length);
        }

        return children;
    }

    private static void Append(ref double* next, Complex value)
    {
        *next++ = value.Real;
        *next++ = value.Imaginary;
    }

    private void FillLeafTable(int[] groupTurns)
    {
        for (int group = 0; group < groupTurns.Length; group++)
        {
            double* entry = LeafTable + LeafPass<T>.TableOffset(group);
            for (int leg = 1; leg < Spectra.Group; leg++, entry += LeafPass<T>.TableStep)
            {
                Complex w = UnitRoots.Of(leg * groupTurns[group], TileSize);
                (entry[0], entry[Spectra.Group]) = (w.Real, w.Imaginary);
            }
        }
    }
}
