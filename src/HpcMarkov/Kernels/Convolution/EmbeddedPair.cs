using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// Long products wait on memory, and the signal between the two transforms need never be there. With outer radices of 8, 4
/// and 2, the skew plan and the cyclic plan's first two factors have the same stride. So the last inverse pass, two folds
/// and two first forward passes can run a few columns at a time through L1, in place. The arithmetic, and so each bit, is
/// that of the separate passes.
/// </summary>
internal sealed unsafe class EmbeddedPair<T> : PlanPair
    where T : struct, ILanes<T>
{
    /// <summary>The signal is 16 rows of a stride each; this many columns of them are in L1 at once.</summary>
    private const int Rows = 16, Columns = 64;

    private readonly EmbeddedPlan<T> whole, half, quarter;

    private EmbeddedPair(Backend backend, EmbeddedPlan<T> whole, EmbeddedPlan<T> half, EmbeddedPlan<T> quarter)
        : base(whole, new(backend, whole.Length, half, quarter)) => (this.whole, this.half, this.quarter) = (whole, half, quarter);

    /// <summary>Null for a length that stays in cache anyway, or has too few factors of 2.</summary>
    public static EmbeddedPair<T>? Create(Backend backend, int length) =>
        length >= EmbeddedPlan<T>.UncachedLength && length % (Rows * Columns) == 0
            ? new(backend, new(length, 8), new(length / 2, 4), new(length / 4, 2))
            : null;

    [SkipLocalsInit]
    [MethodImpl(Lanes.Hot)]
    public override void Accumulate(
        ReadOnlySpan<double> x, ReadOnlySpan<double> s, ReadOnlySpan<double> c,
        Span<double> scratch, Span<double> signal, Span<double> sum)
    {
        int stride = whole.Length / Rows;
        double* start = stackalloc double[(Rows * Columns) + Spectra.Group];
        var rows = new Span<double>(Spectra.Align(start), Rows * Columns);
        Span<double> second = scratch[half.Length..];
        whole.StartInverseOfProduct(x, s, scratch);
        for (int column = 0; column < stride; column += Columns)
        {
            Span<double> rest = rows;
            whole.LeaveColumns(scratch, column, rest);
            half.EnterColumns(CyclicPlan.Fold(ref rest), scratch, column);
            quarter.EnterColumns(CyclicPlan.Fold(ref rest), second, column);
            for (int row = 0; row < Rows / 4; row++)
            {
                rest.Slice(row * Columns, Columns).CopyTo(signal[((row * stride) + column)..]);
            }
        }

        quarter.FinishAccumulateProduct(second, c[half.Length..], sum[half.Length..]);
        half.FinishAccumulateProduct(scratch, c, sum);
        Cyclic.AccumulateProduct(signal[..quarter.Length], c, scratch, sum);
    }
}
