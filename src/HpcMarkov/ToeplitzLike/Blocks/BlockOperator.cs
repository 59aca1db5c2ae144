namespace HpcMarkov;

/// <summary>A symmetric matrix of Toeplitz blocks, for conjugate gradients and Lanczos.</summary>
internal sealed class BlockOperator(ToeplitzLike matrix, Interleaving interleaving) : ScaledOperator, IExactResiduals
{
    /// <summary>A product's magnitude goes by the larger part of each complex number, which is at least 1/√2 of it.</summary>
    private const double NormMargin = 1.42;

    private readonly Lazy<ToeplitzProduct> smoothed = new(() => SymbolPreconditioner.Smoothed(matrix.Diagonals!, matrix.Backend));
    private readonly Lazy<ToeplitzResidual> residuals = new(() => ToeplitzResidual.Of(matrix.Diagonals!, matrix.Backend));

    public override int Order => matrix.Order;

    public override int Exponent => matrix.Exponent;

    public override Backend Backend => matrix.Backend;

    public override bool CommutesWithReversal => false;

    /// <summary>The products lend their own.</summary>
    public override Pool<Memory<double>> Scratches { get; } = new(() => default);

    public override Interval Known => new(0, NormMargin * matrix.Product.Magnitude);

    public override bool HasPreconditioner => true;

    private BlockShape Shape => matrix.Diagonals!.Shape;

    public override ScaledOperator Share(int threads) => this;

    /// <summary>A preconditioner, with the scratch space of its product and of the matrix's.</summary>
    public override Footprint WorkerFootprint(double gain) =>
        ToeplitzProduct.Size(Shape) + (2 * matrix.Product.Scratch) + ToeplitzResidual.Scratch(Shape);

    /// <summary>The smoothed symbol, and the head and tail of the matrix.</summary>
    public override Footprint SharedFootprint(double gain) => 3 * ToeplitzProduct.Size(Shape);

    public override void Multiply(ReadOnlySpan<double> x, Span<double> y, Span<double> scratch) =>
        matrix.Product.Multiply(x, y, transpose: false);

    public override IShiftedPreconditioner CreatePreconditioner() => new SymbolPreconditioner(smoothed.Value, Shape.Down);

    public override IExactResiduals CreateExactResiduals() => this;

    public override void Enter(ReadOnlySpan<double> user, Span<double> inner) => interleaving.Separate(user, inner);

    public override void Leave(ReadOnlySpan<double> inner, Span<double> user) => interleaving.Mix(inner[..Order], user);

    public double Subtract(
        ReadOnlySpan<double> x, double shift, double norm, double inexactNorm, bool byPeak, Span<double> residual,
        ResidualSpace space)
    {
        x = x[..Order];
        double inexact = residuals.Value.Subtract(x, transpose: false, residual), length = Vectors.Norm(x);

        // What is left before the shift's term comes off is about that term, and was rounded as such.
        Vectors.MultiplyAdd(x, -shift, residual, residual);
        return Math.Abs(shift) + (length > 0 ? inexact / length : 0);
    }
}
