using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace HpcMarkov;

/// <summary>
/// The embedded convolution kernel. It splits depth first, so each block meets a cache that it fits, down to tiles that
/// stay in L1. Pointwise products are taken tile by tile, between the last forward pass and the first inverse one.
/// </summary>
internal sealed unsafe class EmbeddedPlan<T> : ConvolutionPlan
    where T : struct, ILanes<T>
{
    /// <summary>The most complex numbers in a tile: with its twiddles and a factor it must fit a 48 KiB L1 cache.</summary>
    private const int TileLimit = 512;

    /// <summary>From this length on, a product's operands no longer stay in a 1 MiB L2 cache.</summary>
    public const int UncachedLength = 1 << 16;

    private readonly Level[] levels;
    private readonly int tileLevel;
    private readonly int tileSize;

    /// <summary>Pinned for good, so the pointers below stay valid while the plan lives.</summary>
    private readonly Memory<double> tables;
    private readonly double* leafTable;
    private readonly double* tileDeltas;

    /// <summary>The radix of the outermost pass may be prescribed.</summary>
    public EmbeddedPlan(int length, int? outerRadix = null)
        : base(length)
    {
        int points = length / 2;
        List<int> radices = outerRadix is { } outer ? [outer, .. Radices(points / outer)] : Radices(points);
        levels = new Level[radices.Count];

        // A twiddle for each group, seven δ for each tile (of 64 numbers or more), and the leaf table.
        tables = LargeArray.Aligned((points / 2) + (2 * Math.Min(points, TileLimit)) + 16);
        using var pin = tables.Pin();
        leafTable = (double*)pin.Pointer;
        double* next = leafTable + (2 * Math.Min(points, TileLimit));
        int[] turns = [0], tileTurns = turns;
        for (int depth = 0, size = points; depth < radices.Count; size /= radices[depth++])
        {
            if (tileSize == 0 && size <= TileLimit)
            {
                (tileLevel, tileSize, tileTurns) = (depth, size, turns);
            }

            // Block b is taken modulo x^size − exp(2πi·(turns[b] + 1/4)/blocks).
            int radix = radices[depth];
            levels[depth] = new(Pass.Create<T>(radix), radix, size / radix, (nint)next);
            foreach (int turn in turns)
            {
                for (int leg = 1; leg < radix; leg++)
                {
                    Append(ref next, UnitRoots.Of(leg * ((4L * turn) + 1), 4L * turns.Length * radix));
                }
            }

            turns = depth + 1 < radices.Count ? Refine(turns, radix) : [];
        }

        tileDeltas = next;
        foreach (int turn in tileTurns)
        {
            for (int leg = 1; leg < Spectra.Group; leg++)
            {
                Append(ref next, UnitRoots.MinusOne(leg * ((4L * turn) + 1), 4L * points));
            }
        }

        int[] groupTurns = [0];
        for (int depth = tileLevel; depth < radices.Count; depth++)
        {
            groupTurns = Refine(groupTurns, radices[depth]);
        }

        FillLeafTable(groupTurns);
    }

    private enum Task
    {
        Forward,
        Accumulate,
        Filter,
        Inverse,
        InverseOfProduct,
        InverseOfConjugateProduct,
    }

    public override void Forward(ReadOnlySpan<double> signal, Span<double> spectrum) =>
        Run(Task.Forward, signal, spectrum, default, default, default);

    public override void Inverse(Span<double> spectrum, Span<double> signal) =>
        Run(Task.Inverse, default, spectrum, default, default, signal);

    public override void InverseOfProduct(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, bool conjugate, Span<double> scratch, Span<double> signal) =>
        Run(conjugate ? Task.InverseOfConjugateProduct : Task.InverseOfProduct, default, scratch, a[..Length], b[..Length], signal);

    public override void AccumulateProduct(ReadOnlySpan<double> signal, ReadOnlySpan<double> factor, Span<double> scratch, Span<double> sum) =>
        Run(Task.Accumulate, signal, scratch, factor[..Length], sum[..Length], default);

    public override void Filter(ReadOnlySpan<double> signal, ReadOnlySpan<double> gains, Span<double> scratch, Span<double> result) =>
        Run(Task.Filter, signal, scratch, gains[..(Length / 2)], default, result);

    /// <summary>The inverse of a·conj(b), up to its last pass.</summary>
    public void StartInverseOfProduct(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> work) =>
        Run(Task.InverseOfConjugateProduct, default, work, a[..Length], b[..Length], default, outerPass: false);

    /// <summary>The last inverse pass for some columns of the signal, seen as 2·radix rows; the piece gets them row after row.</summary>
    public void LeaveColumns(Span<double> work, int column, Span<double> piece) => OuterColumns(work, column, piece, enter: false);

    /// <summary>The first forward pass, likewise.</summary>
    public void EnterColumns(ReadOnlySpan<double> piece, Span<double> work, int column) => OuterColumns(work, column, piece, enter: true);

    /// <summary><see cref="AccumulateProduct"/>, from its second pass on.</summary>
    public void FinishAccumulateProduct(Span<double> work, ReadOnlySpan<double> factor, Span<double> sum) =>
        Run(Task.Accumulate, default, work, factor[..Length], sum[..Length], default, outerPass: false);

    /// <summary>Eights first, since the early passes wait on memory; an eight last, so that a tile has whole registers of groups.</summary>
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

    private static int[] Refine(int[] turns, int radix)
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
            double* entry = leafTable + LeafPass<T>.TableOffset(group);
            for (int leg = 1; leg < Spectra.Group; leg++, entry += LeafPass<T>.TableStep)
            {
                Complex w = UnitRoots.Of(leg * groupTurns[group], tileSize);
                (entry[0], entry[Spectra.Group]) = (w.Real, w.Imaginary);
            }
        }
    }

    [SkipLocalsInit]
    [MethodImpl(Lanes.Hot)]
    private void OuterColumns(Span<double> work, int column, ReadOnlySpan<double> piece, bool enter)
    {
        Level top = levels[0];
        int columns = piece.Length / (2 * top.Radix);
        SignalLeg* legs = stackalloc SignalLeg[2 * Spectra.Group];
        fixed (double* data = work[(2 * column)..Length], rows = piece)
        {
            SignalLeg.Aim(legs, top.Radix, columns, 0, rows, piece.Length, null);
            if (enter)
            {
                top.Pass.Enter(legs, 0, columns, data, top.Stride, top.Twiddles(0));
            }
            else
            {
                top.Pass.Leave(legs, 0, columns, data, top.Stride, top.Twiddles(0), 2.0 / Length);
            }
        }

        GC.KeepAlive(this);
    }

    [SkipLocalsInit]
    private void Run(
        Task task, ReadOnlySpan<double> input, Span<double> work, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> output,
        bool outerPass = true)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(input.Length, output.Length), Length);
        double* spare = stackalloc double[(3 * Spectra.Group) + (2 * TileLimit)];
        spare = Spectra.Align(spare);
        new Span<double>(spare, 2 * Spectra.Group).Clear();
        SignalLeg* legs = stackalloc SignalLeg[2 * Spectra.Group];
        Level top = levels[0];
        fixed (double* source = input, data = work[..Length], first = a, second = b, destination = output)
        {
            if (outerPass && task <= Task.Filter)
            {
                int whole = input.Length & -Spectra.Group;
                input[whole..].CopyTo(new Span<double>(spare, Spectra.Group));
                for (nint from = 0, to; from < top.Stride; from = to)
                {
                    to = SignalLeg.Aim(legs, top.Radix, top.Stride, from, source, input.Length, spare);
                    top.Pass.Enter(legs, from, to, data, top.Stride, top.Twiddles(0));
                }
            }

            Descend(new(task, data, first, second, spare + (2 * Spectra.Group)), 0, 0);
            if (outerPass && task >= Task.Filter)
            {
                for (nint from = 0, to; from < top.Stride; from = to)
                {
                    to = SignalLeg.Aim(legs, top.Radix, top.Stride, from, destination, output.Length, spare);
                    top.Pass.Leave(legs, from, to, data, top.Stride, top.Twiddles(0), 2.0 / Length);
                }

                int whole = output.Length & -Spectra.Group;
                new Span<double>(spare, output.Length - whole).CopyTo(output[whole..]);
            }
        }

        GC.KeepAlive(this);
    }

    [MethodImpl(Lanes.Hot)]
    private void Descend(in Job job, int depth, nint block)
    {
        if (depth == tileLevel)
        {
            RunTile(job, block);
            return;
        }

        Level level = levels[depth];
        double* data = job.Data + (2 * block * level.Radix * level.Stride);
        if (depth > 0 && job.Task <= Task.Filter)
        {
            level.Pass.Split(data, 1, level.Stride, level.Twiddles(block));
        }

        for (int child = 0; child < level.Radix; child++)
        {
            Descend(job, depth + 1, (block * level.Radix) + child);
        }

        if (depth > 0 && job.Task >= Task.Filter)
        {
            level.Pass.Merge(data, 1, level.Stride, level.Twiddles(block));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void RunTile(in Job job, nint tile)
    {
        int size = 2 * tileSize, firstLevel = Math.Max(tileLevel, 1);
        nint offset = tile * size, groups = tileSize / Spectra.Group;
        double* data = job.Data + offset;
        LeafPass<T>.Turn(leafTable, tileDeltas + (tile * 2 * (Spectra.Group - 1)), groups, job.Table);
        int factorSize = job.Task == Task.Filter ? tileSize : size;
        PrefetchNext(job.First, tile, factorSize);
        if (job.Task <= Task.Filter)
        {
            nint blocks = tileLevel == 0 ? levels[0].Radix : 1;
            for (int depth = firstLevel; depth < levels.Length; blocks *= levels[depth++].Radix)
            {
                levels[depth].Pass.Split(data, blocks, levels[depth].Stride, levels[depth].Twiddles(tile * blocks));
            }

            LeafPass<T>.Split(data, groups, job.Table);
        }

        PrefetchNext(job.Second, tile, size);
        if (job.Task == Task.Accumulate)
        {
            Spectra.MultiplyAdd(new(data, size), new(job.First + offset, size), new(job.Second + offset, size));
        }
        else if (job.Task == Task.Filter)
        {
            Spectra.Weigh(new(data, size), new(job.First + (offset / 2), tileSize));
        }
        else if (job.Task >= Task.InverseOfProduct)
        {
            bool conjugate = job.Task == Task.InverseOfConjugateProduct;
            Spectra.Multiply(new(job.First + offset, size), new(job.Second + offset, size), conjugate, new(data, size));
        }

        if (job.Task >= Task.Filter)
        {
            LeafPass<T>.Merge(data, groups, job.Table);
            int blocks = (int)groups;
            for (int depth = levels.Length - 1; depth >= firstLevel; depth--)
            {
                blocks /= levels[depth].Radix;
                levels[depth].Pass.Merge(data, blocks, levels[depth].Stride, levels[depth].Twiddles(tile * blocks));
            }
        }
    }

    /// <summary>A tile's passes leave memory idle, so the next tile's factors are fetched meanwhile. Running past the end is harmless.</summary>
    [MethodImpl(Lanes.Inline)]
    private void PrefetchNext(double* factor, nint tile, int size)
    {
        if (Sse.IsSupported && factor != null && Length >= UncachedLength)
        {
            for (double* line = factor + ((tile + 1) * size), end = line + size; line < end; line += Spectra.Group)
            {
                Sse.Prefetch1(line);
            }
        }
    }

    private readonly record struct Level(Pass Pass, int Radix, int Stride, nint Table)
    {
        public double* Twiddles(nint block) => (double*)Table + (2 * (Radix - 1) * block);
    }

    private readonly struct Job(Task task, double* data, double* first, double* second, double* table)
    {
        public readonly Task Task = task;
        public readonly double* Data = data, First = first, Second = second, Table = table;
    }
}
