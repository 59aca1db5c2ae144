namespace HpcMarkov;

/// <summary>
/// Residuals by transforms, with several digits more than a product gives. As in <see cref="ExactResidual"/>, the product of the
/// leading bits of both factors is made exact by rounding it to integers.
/// </summary>
internal sealed class SplitResidual : ToeplitzResidual
{
    /// <summary>The norm of each head, as integers, is about 2^this, so a transform's error stays well below 1/2.</summary>
    private const int HeadBits = 22;

    private readonly BlockShape shape;
    private readonly double quantum;
    private readonly ToeplitzProduct head, tail;
    private readonly WorkPool scratches;

    public SplitResidual(ToeplitzDiagonals matrix, Backend backend)
    {
        ToeplitzDiagonals leading = matrix.ZerosAlike(), rest = matrix.ZerosAlike();
        (shape, quantum) = (matrix.Shape, Split(matrix.Values, leading.Values, rest.Values));
        (head, tail) = (new(leading, backend), new(rest, backend));
        scratches = new(checked((int)ScratchLength(shape)));
    }

    /// <summary>The head and the tail of a vector with their spectra, a sum and a term.</summary>
    public static long ScratchLength(BlockShape shape) =>
        (2L * shape.Rows) + (2L * (shape.Down + 1) * ConvolutionPlan.FastLength(shape.Lags));

    public override double Subtract(ReadOnlySpan<double> x, bool transpose, Span<double> residual)
    {
        using Pool<Memory<double>>.Lease scratch = scratches.Rent();
        int size = head.Plan.Length;
        Span<double> space = scratch.Item.Span, sum = Take(ref space, size), term = Take(ref space, size);
        Span<double> headSpectra = Take(ref space, shape.Down * size), tailSpectra = Take(ref space, shape.Down * size);
        Span<double> xHead = Take(ref space, x.Length), xTail = Take(ref space, x.Length);

        double xQuantum = Split(x, xHead, xTail);
        double inexact = (head.Magnitude * Vectors.Norm(xTail)) + (tail.Magnitude * Vectors.Norm(x));
        head.Transform(xHead, headSpectra, transpose);
        head.Transform(xTail, tailSpectra, transpose);
        for (int part = 0; part < shape.Down; part++)
        {
            Span<double> product = xHead[..shape.Height], target = residual.Slice(part * shape.Height, shape.Height);
            sum.Clear();
            head.Accumulate(part, headSpectra, transpose, term, sum);
            head.Plan.Inverse(sum, product);
            Vectors.Quantize(product, quantum * xQuantum, product);
            Vectors.MultiplyAdd(product, -1, target, target);

            sum.Clear();
            tail.Accumulate(part, tailSpectra, transpose, term, sum);
            tail.Accumulate(part, headSpectra, transpose, term, sum);
            head.Accumulate(part, tailSpectra, transpose, term, sum);
            head.Plan.Inverse(sum, product);
            Vectors.MultiplyAdd(product, -1, target, target);
        }

        return inexact;
    }

    private static Span<double> Take(scoped ref Span<double> space, int length)
    {
        Span<double> taken = space[..length];
        space = space[length..];
        return taken;
    }

    /// <summary>Returns the power of two that the head is a multiple of.</summary>
    private static double Split(ReadOnlySpan<double> values, Span<double> leading, Span<double> rest)
    {
        double norm = Vectors.Norm(values), step = Math.ScaleB(1, (norm > 0 ? Math.ILogB(norm) : 0) + 1 - HeadBits);
        Vectors.Quantize(values, step, leading);
        Vectors.MultiplyAdd(leading, -1, values, rest);
        return step;
    }
}
