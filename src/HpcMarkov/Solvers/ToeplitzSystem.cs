namespace HpcMarkov;

/// <summary>
/// What all solves with T + shift·I share, whatever the shift. T is scaled, and its column may stop short of its order.
/// </summary>
internal sealed class ToeplitzSystem : IOperator
{
    private readonly SlicedResiduals residuals;
    private readonly Lazy<SmoothedSymbol> smoothed;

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
        Kernel = new(backend, order, column.Span, lease.Item.Span);
        smoothed = new(Smooth, LazyThreadSafetyMode.PublicationOnly);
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

    /// <summary>Made on demand: work that starts from the Schur factor needs none.</summary>
    public SmoothedSymbol Smoothed => smoothed.Value;

    /// <summary>The kernel and the smoothed symbol, with a scratch for them and two for the spectral bounds.</summary>
    public static Footprint Bytes(int order, int columnLength) =>
        ToeplitzKernel.Footprint(order, columnLength) + Footprint.Vector(order) + (3 * ToeplitzKernel.Scratch(order, columnLength));

    public void Multiply(ReadOnlySpan<double> x, Span<double> y, Span<double> scratch) => Kernel.Multiply(x, y, scratch);

    public IShiftedPreconditioner CreatePreconditioner() => new CirculantPreconditioner(this);

    public IExactResiduals CreateExactResiduals() => residuals.CreateWorker();

    private SmoothedSymbol Smooth()
    {
        using Pool<Memory<double>>.Lease scratch = Scratches.Rent();
        return new(Backend, Order, Column.Span, scratch.Item.Span);
    }
}
