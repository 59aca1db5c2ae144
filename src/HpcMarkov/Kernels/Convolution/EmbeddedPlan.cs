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
    /// <summary>From this length on, a product's operands no longer stay in a 1 MiB L2 cache.</summary>
    public const int UncachedLength = 1 << 16;

    /// <summary>Owns the memory behind the pointers below.</summary>
    private readonly EmbeddedTables<T> tables;

    // Copied from the tables, which saves the passes a load each.
    private readonly PassLevel[] levels;
    private readonly int tileLevel;
    private readonly int tileSize;
    private readonly double* leafTable;
    private readonly double* tileDeltas;

    /// <summary>The radix of the outermost pass may be prescribed.</summary>
    public EmbeddedPlan(int length, int? outerRadix = null)
        : base(length)
    {
        tables = new(length / 2, outerRadix);
        (levels, tileLevel, tileSize) = (tables.Levels, tables.TileLevel, tables.TileSize);
        leafTable = tables.LeafTable;
        tileDeltas = tables.TileDeltas;
    }

    /// <summary>The order matters: those up to Filter run the forward passes, and those from it on the inverse ones.</summary>
    private enum Operation
    {
        Forward,
        Accumulate,
        Filter,
        Inverse,
        InverseOfProduct,
        InverseOfConjugateProduct,
    }

    public override void Forward(ReadOnlySpan<double> signal, Span<double> spectrum) =>
        Run(Operation.Forward, signal, spectrum, default, default, default);

    public override void Inverse(Span<double> spectrum, Span<double> signal) =>
        Run(Operation.Inverse, default, spectrum, default, default, signal);

    public override void InverseOfProduct(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, bool conjugate, Span<double> scratch, Span<double> signal) =>
        Run(
            conjugate ? Operation.InverseOfConjugateProduct : Operation.InverseOfProduct,
            default, scratch, a[..Length], b[..Length], signal);

    public override void AccumulateProduct(
        ReadOnlySpan<double> signal, ReadOnlySpan<double> factor, Span<double> scratch, Span<double> sum) =>
        Run(Operation.Accumulate, signal, scratch, factor[..Length], sum[..Length], default);

    public override void Filter(ReadOnlySpan<double> signal, ReadOnlySpan<double> gains, Span<double> scratch, Span<double> result) =>
        Run(Operation.Filter, signal, scratch, gains[..(Length / 2)], default, result);

    /// <summary>The inverse of a·conj(b), up to its last pass.</summary>
    public void StartInverseOfProduct(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> work) =>
        Run(Operation.InverseOfConjugateProduct, default, work, a[..Length], b[..Length], default, outerPass: false);

    /// <summary>
    /// The last inverse pass for some columns of the signal, seen as 2·radix rows; the piece gets them row after row.
    /// </summary>
    public void LeaveColumns(Span<double> work, int column, Span<double> piece) => OuterColumns(work, column, piece, enter: false);

    /// <summary>The first forward pass, likewise.</summary>
    public void EnterColumns(ReadOnlySpan<double> piece, Span<double> work, int column) =>
        OuterColumns(work, column, piece, enter: true);

    /// <summary><see cref="AccumulateProduct"/>, from its second pass on.</summary>
    public void FinishAccumulateProduct(Span<double> work, ReadOnlySpan<double> factor, Span<double> sum) =>
        Run(Operation.Accumulate, default, work, factor[..Length], sum[..Length], default, outerPass: false);

    [SkipLocalsInit]
    [MethodImpl(Lanes.Hot)]
    private void OuterColumns(Span<double> work, int column, ReadOnlySpan<double> piece, bool enter)
    {
        PassLevel top = levels[0];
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
        Operation operation, ReadOnlySpan<double> input, Span<double> work, ReadOnlySpan<double> a, ReadOnlySpan<double> b,
        Span<double> output, bool outerPass = true)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(input.Length, output.Length), Length);
        double* spare = stackalloc double[(3 * Spectra.Group) + (2 * EmbeddedTables<T>.TileLimit)];
        spare = Spectra.Align(spare);
        new Span<double>(spare, 2 * Spectra.Group).Clear();
        SignalLeg* legs = stackalloc SignalLeg[2 * Spectra.Group];
        PassLevel top = levels[0];
        fixed (double* source = input, data = work[..Length], first = a, second = b, destination = output)
        {
            if (outerPass && operation <= Operation.Filter)
            {
                int whole = input.Length & -Spectra.Group;
                input[whole..].CopyTo(new Span<double>(spare, Spectra.Group));
                for (nint from = 0, to; from < top.Stride; from = to)
                {
                    to = SignalLeg.Aim(legs, top.Radix, top.Stride, from, source, input.Length, spare);
                    top.Pass.Enter(legs, from, to, data, top.Stride, top.Twiddles(0));
                }
            }

            Descend(new(operation, data, first, second, spare + (2 * Spectra.Group)), 0, 0);
            if (outerPass && operation >= Operation.Filter)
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

        PassLevel level = levels[depth];
        double* data = job.Data + (2 * block * level.Radix * level.Stride);
        if (depth > 0 && job.Operation <= Operation.Filter)
        {
            level.Pass.Split(data, 1, level.Stride, level.Twiddles(block));
        }

        for (int child = 0; child < level.Radix; child++)
        {
            Descend(job, depth + 1, (block * level.Radix) + child);
        }

        if (depth > 0 && job.Operation >= Operation.Filter)
        {
            level.Pass.Merge(data, 1, level.Stride, level.Twiddles(block));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void RunTile(in Job job, nint tile)
    {
        int size = 2 * tileSize, firstLevel = Math.Max(tileLevel, 1);
        nint offset = tile * size, groups = tileSize / Spectra.Group;
        double* data = job.Data + offset, table = leafTable;
        if (tileLevel > 0)
        {
            table = job.Table;
            LeafPass<T>.Turn(leafTable, tileDeltas + (tile * 2 * (Spectra.Group - 1)), groups, table);
        }

        int factorSize = job.Operation == Operation.Filter ? tileSize : size;
        PrefetchNext(job.First, tile, factorSize);
        if (job.Operation <= Operation.Filter)
        {
            nint blocks = tileLevel == 0 ? levels[0].Radix : 1;
            for (int depth = firstLevel; depth < levels.Length; blocks *= levels[depth++].Radix)
            {
                levels[depth].Pass.Split(data, blocks, levels[depth].Stride, levels[depth].Twiddles(tile * blocks));
            }

            LeafPass<T>.Split(data, groups, table);
        }

        PrefetchNext(job.Second, tile, size);
        if (job.Operation == Operation.Accumulate)
        {
            Spectra.MultiplyAdd(new(data, size), new(job.First + offset, size), new(job.Second + offset, size));
        }
        else if (job.Operation == Operation.Filter)
        {
            Spectra.Weigh(new(data, size), new(job.First + (offset / 2), tileSize));
        }
        else if (job.Operation >= Operation.InverseOfProduct)
        {
            bool conjugate = job.Operation == Operation.InverseOfConjugateProduct;
            Spectra.Multiply(new(job.First + offset, size), new(job.Second + offset, size), conjugate, new(data, size));
        }

        if (job.Operation >= Operation.Filter)
        {
            LeafPass<T>.Merge(data, groups, table);
            int blocks = (int)groups;
            for (int depth = levels.Length - 1; depth >= firstLevel; depth--)
            {
                blocks /= levels[depth].Radix;
                levels[depth].Pass.Merge(data, blocks, levels[depth].Stride, levels[depth].Twiddles(tile * blocks));
            }
        }
    }

    /// <summary>
    /// A tile's passes leave memory idle, so the next tile's factors are fetched meanwhile. Running past the end is harmless.
    /// </summary>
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

    private readonly struct Job(Operation operation, double* data, double* first, double* second, double* table)
    {
        public readonly Operation Operation = operation;
        public readonly double* Data = data, First = first, Second = second, Table = table;
    }
}
