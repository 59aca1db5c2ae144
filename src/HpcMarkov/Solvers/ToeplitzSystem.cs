using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// What all solves with T + shift·I share, whatever the shift. T is scaled, and its column may stop short of its order.
/// </summary>
internal sealed class ToeplitzSystem : IOperator
{
    private readonly SlicedResiduals residuals;

    public ToeplitzSystem(Backend backend, int order, ReadOnlyMemory<double> column)
    {
        (Backend, Order, Column) = (backend, order, column);
        Scratches = LargeArray.Pool(ConvolutionPlan.FastLength((long)order + column.Length - 1));
        Schurs = new(() =>
        {
            MemoryBudget.Require(SuperfastSchur.Bytes(order) + (2 * InversePreconditioner.Footprint(order)), "the direct solver");
            return new(backend);
        });
        using Pool<Memory<double>>.Lease lease = Scratches.Rent();
        Span<double> scratch = lease.Item.Span;
        Kernel = new(backend, order, column.Span, scratch);
        Smoother = backend.Plan(order);
        Memory<double> smoothed = LargeArray.Aligned(Math.Max(Smoother.Length / 2, column.Length));
        Damp(column.Span, order, smoothed.Span);
        ToeplitzKernel.Symbol(Smoother, smoothed.Span[..column.Length], scratch, smoothed.Span);
        Smoothed = smoothed[..(Smoother.Length / 2)];
        (double least, double greatest) = Vectors.Range(Smoothed.Span);
        SmoothedRange = new(least, greatest);
        residuals = new(
            order,
            (slices, space) => new(Kernel, column.Span, slices, space.Scratch.Span, space.Piece.Span[..order], space.Rest.Span),
            DirectResidual.Suits(order) ? DirectResidual.OfSymmetric(column.Span, order) : null);
    }

    public Backend Backend { get; }

    public int Order { get; }

    public bool CommutesWithReversal => true;

    public ReadOnlyMemory<double> Column { get; }

    public ToeplitzKernel Kernel { get; }

    /// <summary>Buffers as long as the kernel's plan.</summary>
    public Pool<Memory<double>> Scratches { get; }

    /// <summary>Work space for Schur runs, which the spectral bounds leave to the solves.</summary>
    public Pool<SuperfastSchur> Schurs { get; }

    /// <summary>A plan of length about n, for the preconditioner.</summary>
    public ConvolutionPlan Smoother { get; }

    /// <summary>
    /// The symbol of the column under a Parzen window. The window is an autocorrelation of length n, so each value is a
    /// Rayleigh quotient of T: positive if T is, and inside its spectrum's range.
    /// </summary>
    public ReadOnlyMemory<double> Smoothed { get; }

    /// <summary>The least and the greatest of those values.</summary>
    public Interval SmoothedRange { get; }

    /// <summary>The kernel and the smoothed symbol, with a scratch for them and two for the spectral bounds.</summary>
    public static Footprint Bytes(int order, int columnLength) =>
        ToeplitzKernel.Footprint(order, columnLength) + Footprint.Vector(order) + (3 * ToeplitzKernel.Scratch(order, columnLength));

    public void Multiply(ReadOnlySpan<double> x, Span<double> y, Span<double> scratch) => Kernel.Multiply(x, y, scratch);

    public IShiftedPreconditioner CreatePreconditioner() => new CirculantPreconditioner(this);

    public IExactResiduals CreateExactResiduals() => residuals.CreateWorker();

    /// <summary>The column under the Parzen window.</summary>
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
