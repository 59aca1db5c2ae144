namespace HpcMarkov;

/// <summary>A rectangle of a real matrix that is stored column after column. Views share their numbers.</summary>
internal readonly record struct MatrixView(double[] Data, int Offset, int Rows, int Columns, int Stride)
{
    public ref double this[int row, int column] => ref Data[Offset + (column * Stride) + row];

    public static implicit operator MatrixView(DenseMatrix matrix) =>
        new(matrix.Values, 0, matrix.Rows, matrix.Columns, matrix.Rows);

    /// <summary>A·B as a new matrix, with either factor transposed first.</summary>
    public static DenseMatrix Product(MatrixView a, MatrixView b, bool transposeA = false, bool transposeB = false)
    {
        var product = new DenseMatrix(transposeA ? a.Columns : a.Rows, transposeB ? b.Rows : b.Columns);
        ViewProduct.Add(product, 1, a, b, transposeA, transposeB);
        return product;
    }

    public Span<double> Column(int column) => Data.AsSpan(Offset + (column * Stride), Rows);

    public MatrixView Slice(Range rows, Range columns)
    {
        (int row, int height) = rows.GetOffsetAndLength(Rows);
        (int column, int width) = columns.GetOffsetAndLength(Columns);
        return new(Data, height == 0 || width == 0 ? 0 : Offset + (column * Stride) + row, height, width, Stride);
    }

    public void CopyTo(MatrixView destination)
    {
        for (int j = 0; j < Columns && Rows > 0; j++)
        {
            Column(j).CopyTo(destination.Column(j));
        }
    }

    public void Clear()
    {
        for (int j = 0; j < Columns && Rows > 0; j++)
        {
            Column(j).Clear();
        }
    }

    public DenseMatrix Copy()
    {
        var copy = new DenseMatrix(Rows, Columns);
        CopyTo(copy);
        return copy;
    }
}
