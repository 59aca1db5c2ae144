namespace HpcMarkov.IO;

/// <summary>A vector, a matrix stored one column after another as a block of vectors is, or an array of more axes.</summary>
public sealed class RealArray
{
    /// <summary>Wraps a vector without copying it.</summary>
    /// <param name="values">The entries.</param>
    public RealArray(Memory<double> values)
        : this(values, values.Length, 1) => Shape = [values.Length];

    /// <summary>Wraps a matrix without copying it.</summary>
    /// <param name="values">The entries, one column after another.</param>
    /// <param name="rows">The length of a column.</param>
    /// <param name="columns">The number of columns.</param>
    public RealArray(Memory<double> values, int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        if ((long)rows * columns != values.Length)
        {
            throw new ArgumentException($"{values.Length} values do not fill {rows} x {columns} entries.", nameof(values));
        }

        (Values, Rows, Columns) = (values, rows, columns);
        Shape = [rows, columns];
    }

    /// <summary>Wraps an array of any number of axes without copying it.</summary>
    /// <param name="values">The entries, with the first index running fastest.</param>
    /// <param name="shape">The length of each axis.</param>
    public RealArray(Memory<double> values, IReadOnlyList<int> shape)
    {
        Shape = Shapes.Checked(shape, values.Length);
        (Values, Rows, Columns) = (values, Shape[0], values.Length / Shape[0]);
    }

    /// <summary>The length of each axis. The first index runs fastest in <see cref="Values"/>.</summary>
    public IReadOnlyList<int> Shape { get; }

    /// <summary>The entries: (i, j) is at i + j * <see cref="Rows"/>.</summary>
    public Memory<double> Values { get; }

    /// <summary>The length of a column.</summary>
    public int Rows { get; }

    /// <summary>The number of columns; 1 for a vector. With more than two axes, the product of all but the first.</summary>
    public int Columns { get; }

    /// <summary>True for the shape (n,), false for (n, K), even where K is 1.</summary>
    public bool IsOneDimensional => Shape.Count == 1;

    internal Memory<double> Column(int index) => Values.Slice(index * Rows, Rows);

    /// <summary>Uninitialized room for the values of the named file.</summary>
    internal static double[] Allocate(long count, string name) => LargeArray.Allocate(CheckedLength(count, name));

    /// <summary>The same, where the values need not be an array of their own. A long run of them is then filled faster.</summary>
    internal static Memory<double> AllocateAligned(long count, string name) => LargeArray.Aligned(CheckedLength(count, name));

    private static int CheckedLength(long count, string name)
    {
        if (count > Array.MaxLength)
        {
            throw new FileContentException(name, $"it holds {count} values, and one array is limited to {Array.MaxLength}");
        }

        MemoryBudget.Require(count * sizeof(double), $"reading {name}");
        return (int)count;
    }
}
