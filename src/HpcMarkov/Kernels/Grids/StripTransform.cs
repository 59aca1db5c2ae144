using System.Numerics;
using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// Evaluates each lane of a strip, as a polynomial modulo x^N − i^q, at the roots of that modulus: in place, depth first, by the
/// passes of the embedded kernel. N has no prime factor above 5.
/// </summary>
internal sealed unsafe class StripTransform<T>
    where T : struct, ILanes<T>
{
    /// <summary>A block of this many entries takes 16 KiB, and so stays in L1 with its gains.</summary>
    private const int TileEntries = 128;

    private readonly PassLevel[] levels;

    /// <summary>Pinned for good, so the levels' pointers into it stay valid while this object lives.</summary>
    private readonly Memory<double> twiddles;

    /// <param name="length">N.</param>
    /// <param name="quarterTurns">q.</param>
    public StripTransform(int length, int quarterTurns)
    {
        Length = length;
        List<int> radices = StripLengths.Radices(length);
        levels = new PassLevel[radices.Count];
        twiddles = LargeArray.Pinned(2 * length);
        using var pin = twiddles.Pin();
        var next = (Complex*)pin.Pointer;

        // Block b is taken modulo x^size − exp(2πi·(turns[b] + q/4)/blocks).
        int[] turns = [0];
        for (int depth = 0, size = length; depth < levels.Length; size /= radices[depth++])
        {
            int radix = radices[depth], blocks = turns.Length;
            levels[depth] = new(Pass.Create<T>(radix), radix, size / radix * Spectra.Group, (nint)next);
            foreach (int turn in turns)
            {
                for (int leg = 1; leg < radix; leg++)
                {
                    *next++ = UnitRoots.Of(leg * ((4L * turn) + quarterTurns), 4L * blocks * radix);
                }
            }

            turns = EmbeddedTables<T>.Refine(turns, radix);
        }

        Frequencies = turns;
    }

    [Flags]
    private enum Passes
    {
        Split = 1,
        Merge = 2,
    }

    public int Length { get; }

    /// <summary>For each entry of a transform, the k of its root exp(2πi·(k + q/4)/N).</summary>
    public int[] Frequencies { get; }

    public void Forward(double* strip) => Run(Passes.Split, strip, null);

    /// <summary>Undoes <see cref="Forward"/>, up to a factor of N.</summary>
    public void Inverse(double* strip) => Run(Passes.Merge, strip, null);

    /// <summary>Both transforms, and between them a real gain for each complex number.</summary>
    public void Filter(double* strip, double* gains) => Run(Passes.Split | Passes.Merge, strip, gains);

    private void Run(Passes passes, double* strip, double* gains)
    {
        Descend(passes, strip, gains, Length, 0, 0);
        GC.KeepAlive(this);
    }

    [MethodImpl(Lanes.Hot)]
    private void Descend(Passes passes, double* data, double* gains, int entries, int depth, nint block)
    {
        if (entries <= TileEntries)
        {
            RunTile(passes, data, gains, entries, depth, block);
            return;
        }

        PassLevel level = levels[depth];
        if ((passes & Passes.Split) != 0)
        {
            level.Pass.Split(data, 1, level.Stride, level.Twiddles(block));
        }

        for (nint child = 0; child < level.Radix; child++)
        {
            double* childGains = gains == null ? null : gains + (child * level.Stride);
            Descend(passes, data + (2 * child * level.Stride), childGains, entries / level.Radix, depth + 1,
                (block * level.Radix) + child);
        }

        if ((passes & Passes.Merge) != 0)
        {
            level.Pass.Merge(data, 1, level.Stride, level.Twiddles(block));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void RunTile(Passes passes, double* data, double* gains, int entries, int firstLevel, nint tile)
    {
        bool splits = (passes & Passes.Split) != 0, merges = (passes & Passes.Merge) != 0;
        for (int depth = firstLevel, blocks = 1; splits && depth < levels.Length; blocks *= levels[depth++].Radix)
        {
            levels[depth].Pass.Split(data, blocks, levels[depth].Stride, levels[depth].Twiddles(tile * blocks));
        }

        if (gains != null)
        {
            Spectra.Weigh(new(data, entries * Strips.Width), new(gains, entries * Spectra.Group));
        }

        for (int depth = levels.Length - 1, blocks = entries; merges && depth >= firstLevel; depth--)
        {
            blocks /= levels[depth].Radix;
            levels[depth].Pass.Merge(data, blocks, levels[depth].Stride, levels[depth].Twiddles(tile * blocks));
        }
    }
}

/// <summary>The lengths that a <see cref="StripTransform{T}"/> can have.</summary>
internal static class StripLengths
{
    /// <summary>
    /// The odd parts of lengths that may be chosen. More odd factors would cost more passes than they save in length.
    /// </summary>
    private static readonly int[] OddParts = [1, 3, 5, 9, 15, 25, 27, 45];

    public static bool IsPossible(int length) => Radices(length).Aggregate(1, (product, radix) => product * radix) == length;

    /// <summary>The least fast length that is not below a minimum.</summary>
    public static int Fast(int minimum)
    {
        long best = long.MaxValue;
        foreach (int odd in OddParts)
        {
            best = Math.Min(best, (long)odd * BitOperations.RoundUpToPowerOf2((uint)((minimum + odd - 1) / odd)));
        }

        return (int)best;
    }

    /// <summary>The passes for the part of a length that has no prime factor above 5.</summary>
    public static List<int> Radices(int length)
    {
        List<int> radices = [];
        int twos = BitOperations.TrailingZeroCount(length);
        if (twos > 1 && twos % 3 == 1)
        {
            // Two passes of radix 4 beat one of 8 and one of 2.
            radices.Add(4);
            length /= 4;
        }

        foreach (int radix in (ReadOnlySpan<int>)[8, 5, 4, 3, 2])
        {
            for (; length % radix == 0; length /= radix)
            {
                radices.Add(radix);
            }
        }

        return radices;
    }
}
