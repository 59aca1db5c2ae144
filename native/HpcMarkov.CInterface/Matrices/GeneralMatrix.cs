namespace HpcMarkov.CInterface;

/// <summary>A real Toeplitz matrix that is not symmetric, and perhaps not square.</summary>
internal sealed class GeneralMatrix : Matrix
{
    private readonly double[] column, row;
    private RectangularToeplitz? products;
    private ToeplitzLike? square;

    public GeneralMatrix(ReadOnlySpan<double> column, ReadOnlySpan<double> row)
        : this(column, row, column[0])
    {
    }

    private GeneralMatrix(ReadOnlySpan<double> column, ReadOnlySpan<double> row, double corner)
        : base(column.Length, row.Length)
    {
        (this.column, this.row) = (WithCorner(column, corner), WithCorner(row, corner));
        ToeplitzInput.ColumnAndRow(this.column, this.row);
    }

    protected override string Kind => "a matrix that is not symmetric";

    public override Outcome Multiply(ReadOnlySpan<double> x, Span<double> y, Call call)
    {
        products ??= RectangularToeplitz.FromColumnAndRow(column, row);
        return new(Rows) { ResultError = products.Multiply(x, y, call.Threads, call.Token) };
    }

    public override Outcome Solve(ReadOnlySpan<double> b, Span<double> x, Call call) =>
        Outcome.Of(Rows, Square("A solve").Solve(b, x, call.GeneralOptions, call.Progress, call.Token));

    public override Estimate SignedLogDeterminant(Span<double> sign, Call call)
    {
        (sign[0], Estimate logarithm) = Square("A determinant").LogDeterminant(call.GeneralOptions, call.Progress, call.Token);
        return logarithm;
    }

    protected override Matrix WithNugget(double nugget) => new GeneralMatrix(column, row, column[0] + nugget);

    private ToeplitzLike Square(string purpose)
    {
        RequireSquare(purpose);
        return square ??= ToeplitzLike.FromToeplitz(column, row);
    }
}
