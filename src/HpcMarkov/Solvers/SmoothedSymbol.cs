using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// The symbol of a column under a Parzen window. The window is an autocorrelation of length n, so each value is a Rayleigh
/// quotient of T: positive if T is, and inside its spectrum's range.
/// </summary>
internal sealed class SmoothedSymbol
{
    /// <summary>Takes scratch space as long as the plan.</summary>
    public SmoothedSymbol(Backend backend, int order, ReadOnlySpan<double> column, Span<double> scratch)
    {
        Plan = backend.Plan(order);
        Memory<double> values = LargeArray.Aligned(Math.Max(Plan.Length / 2, column.Length));
        Damp(column, order, values.Span);
        ToeplitzKernel.Symbol(Plan, values.Span[..column.Length], scratch, values.Span);
        Values = values[..(Plan.Length / 2)];
        (double least, double greatest) = Vectors.Range(Values.Span);
        Range = new(least, greatest);
    }

    /// <summary>Of length about n.</summary>
    public ConvolutionPlan Plan { get; }

    /// <summary>At the plan's frequencies.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>The least and the greatest of them.</summary>
    public Interval Range { get; }

    /// <summary>The column under the window.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Damp(ReadOnlySpan<double> column, int order, Span<double> damped)
    {
        double step = 1.0 / order;
        for (int k = 0; k < column.Length; k++)
        {
            damped[k] = column[k] * Windows.Parzen(k * step);
        }
    }
}
