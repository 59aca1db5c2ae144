namespace HpcMarkov;

/// <summary>Residuals of a square system of Toeplitz blocks, with more digits than a product gives.</summary>
internal abstract class ToeplitzResidual
{
    public static ToeplitzResidual Of(ToeplitzDiagonals matrix, Backend backend) =>
        DirectResidual.Suits(matrix.Shape.Rows) ? new Direct(matrix) : new SplitResidual(matrix, backend);

    public static Footprint Scratch(BlockShape shape) => Footprint.Vector(SplitResidual.ScratchLength(shape));

    /// <summary>residual −= A·x or Aᵀ·x. Returns what takes the place of ‖A‖·‖x‖ in the rounding error.</summary>
    public abstract double Subtract(ReadOnlySpan<double> x, bool transpose, Span<double> residual);

    private sealed class Direct(ToeplitzDiagonals matrix) : ToeplitzResidual
    {
        private readonly DirectResidual plain = new(matrix.Values, matrix.Shape.Down);
        private DirectResidual? transposed;

        public override double Subtract(ReadOnlySpan<double> x, bool transpose, Span<double> residual)
        {
            DirectResidual used = plain;
            if (transpose)
            {
                used = transposed ??= new(matrix.Transposed().Values, matrix.Shape.Down);
            }

            used.Subtract(x, residual);
            return used.InexactNorm * Vectors.Norm(x);
        }
    }
}
