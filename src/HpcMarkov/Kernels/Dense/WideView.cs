using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>A real matrix in double-double, as the sum of two views with one stride.</summary>
internal readonly record struct WideView(MatrixView High, MatrixView Low)
{
    public int Rows => High.Rows;

    public int Columns => High.Columns;

    public DoubleDouble this[int row, int column]
    {
        get => new(High[row, column], Low[row, column]);
        set => (High[row, column], Low[row, column]) = (value.High, value.Low);
    }

    public static WideView operator *(WideView a, WideView b)
    {
        WideView product = Zeros(a.Rows, b.Columns);
        WideProduct.Add(product, a, b);
        return product;
    }

    public static WideView Zeros(int rows, int columns)
    {
        var both = new double[checked(2 * rows * columns)];
        return new(new(both, 0, rows, columns, rows), new(both, rows * columns, rows, columns, rows));
    }

    /// <summary>A matrix of doubles, which is not copied.</summary>
    public static WideView Of(MatrixView exact) =>
        new(exact, exact with { Data = new double[(exact.Stride * (exact.Columns - 1)) + exact.Rows], Offset = 0 });

    public WideView Slice(Range rows, Range columns) => new(High.Slice(rows, columns), Low.Slice(rows, columns));

    [MethodImpl(Lanes.Hot)]
    public void ReadColumn(int column, Span<DoubleDouble> entries)
    {
        ReadOnlySpan<double> high = High.Column(column), low = Low.Column(column);
        for (int i = 0; i < high.Length; i++)
        {
            entries[i] = new(high[i], low[i]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void WriteColumn(int column, int firstRow, ReadOnlySpan<DoubleDouble> entries)
    {
        Span<double> high = High.Column(column)[firstRow..], low = Low.Column(column)[firstRow..];
        for (int i = 0; i < entries.Length; i++)
        {
            (high[i], low[i]) = (entries[i].High, entries[i].Low);
        }
    }

    public void Clear()
    {
        High.Clear();
        Low.Clear();
    }

    public void CopyTo(WideView destination)
    {
        High.CopyTo(destination.High);
        Low.CopyTo(destination.Low);
    }

    public WideView Transpose()
    {
        WideView transposed = Zeros(Columns, Rows);
        TransposeTo(transposed);
        return transposed;
    }

    public void TransposeTo(WideView transposed)
    {
        for (int j = 0; j < Columns; j++)
        {
            for (int i = 0; i < Rows; i++)
            {
                transposed[j, i] = this[i, j];
            }
        }
    }
}
