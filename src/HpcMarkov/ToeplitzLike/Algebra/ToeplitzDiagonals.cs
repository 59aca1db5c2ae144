namespace HpcMarkov;

/// <summary>An array of Down × Across Toeplitz blocks, each of Height × Width entries.</summary>
internal readonly record struct BlockShape(int Height, int Width, int Down = 1, int Across = 1)
{
    public int Rows => Down * Height;

    public int Columns => Across * Width;

    /// <summary>The number of diagonals in one block.</summary>
    public int Lags => Height + Width - 1;

    public int Blocks => Down * Across;

    public BlockShape Transposed => new(Width, Height, Across, Down);
}

/// <summary>
/// A matrix of Toeplitz blocks by its entries: entry (i, j) of a block is 2^Exponent·Block[Width − 1 + i − j]. A Toeplitz
/// matrix is one block. A block Toeplitz matrix takes this form when its rows and columns are sorted by their place within a
/// block, and a complex one as [Re, −Im; Im, Re].
/// </summary>
internal sealed record ToeplitzDiagonals(double[] Values, int Exponent, BlockShape Shape)
{
    /// <summary>Whether the blocks are those of a complex matrix.</summary>
    public bool IsComplex { get; init; }

    public static Footprint Size(BlockShape shape) => Footprint.Matrix(shape.Lags, (long)shape.Down * shape.Across);

    public static ToeplitzDiagonals Zeros(BlockShape shape)
    {
        if ((long)shape.Down * shape.Across * shape.Lags > Array.MaxLength)
        {
            throw new InsufficientMemoryException("The diagonals of the matrix do not fit one array.");
        }

        MemoryBudget.Require(Size(shape), "the matrix");
        return new(new double[shape.Blocks * shape.Lags], 0, shape);
    }

    public static ToeplitzDiagonals Of(ReadOnlySpan<double> column, ReadOnlySpan<double> row, int exponent = 0)
    {
        ToeplitzDiagonals matrix = Zeros(new(column.Length, row.Length));
        row.CopyTo(matrix.Values);
        matrix.Values.AsSpan(0, row.Length).Reverse();
        column.CopyTo(matrix.Values.AsSpan(row.Length - 1));
        return matrix.Normalized(exponent);
    }

    /// <summary>Zeros of this shape, which will be filled as a complex matrix if this is one.</summary>
    public ToeplitzDiagonals ZerosAlike() => Zeros(Shape) with { IsComplex = IsComplex };

    public Span<double> Block(int down, int across) => Values.AsSpan(((down * Shape.Across) + across) * Shape.Lags, Shape.Lags);

    /// <summary>Without the exponent.</summary>
    public double Entry(int row, int column) =>
        Block(row / Shape.Height, column / Shape.Width)[Shape.Width - 1 + (row % Shape.Height) - (column % Shape.Width)];

    /// <summary>Fills the right column of each 2 × 2 array of blocks from its left one, which holds Re above Im.</summary>
    public ToeplitzDiagonals CompletedAsComplex()
    {
        for (int down = 0; down < Shape.Down; down += 2)
        {
            for (int across = 0; across < Shape.Across; across += 2)
            {
                Block(down, across).CopyTo(Block(down + 1, across + 1));
                Vectors.Scale(Block(down + 1, across), -1, Block(down, across + 1));
            }
        }

        return this with { IsComplex = true };
    }

    /// <summary>The matrix times 2^exponent, with the largest of its values scaled, in place, to near 1.</summary>
    public ToeplitzDiagonals Normalized(int exponent = 0) =>
        this with { Exponent = Exponent + exponent + Scaling.Normalize(Values, Values) };

    /// <summary>2^exponent·value·I, in the same square blocks.</summary>
    public ToeplitzDiagonals MultipleOfIdentity(double value, int exponent)
    {
        ToeplitzDiagonals matrix = ZerosAlike();
        for (int k = 0; k < Shape.Down; k++)
        {
            matrix.Block(k, k)[Shape.Width - 1] = value;
        }

        return matrix.Normalized(exponent);
    }

    /// <summary>The sum of two of one shape that are not zero.</summary>
    public ToeplitzDiagonals Plus(ToeplitzDiagonals other)
    {
        (ToeplitzDiagonals large, ToeplitzDiagonals small) = Exponent >= other.Exponent ? (this, other) : (other, this);
        ToeplitzDiagonals sum = Zeros(Shape) with { IsComplex = IsComplex && other.IsComplex };
        Vectors.MultiplyAdd(small.Values, Math.ScaleB(1, small.Exponent - large.Exponent), large.Values, sum.Values);
        return sum.Normalized(large.Exponent);
    }

    public ToeplitzDiagonals Transposed()
    {
        ToeplitzDiagonals transposed = Zeros(Shape.Transposed) with { Exponent = Exponent, IsComplex = IsComplex };
        for (int down = 0; down < Shape.Down; down++)
        {
            for (int across = 0; across < Shape.Across; across++)
            {
                Block(down, across).CopyTo(transposed.Block(across, down));
                transposed.Block(across, down).Reverse();
            }
        }

        return transposed;
    }

    /// <summary>For one square block, the largest sum of magnitudes in a column or row; without the exponent.</summary>
    public double OneNorm()
    {
        DoubleDouble window = 0;
        double largest = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            window = window + Math.Abs(Values[i]) - Math.Abs(Vectors.At(Values, i - Shape.Height));
            largest = Math.Max(largest, window.High);
        }

        return largest;
    }

    /// <summary>For one square block; without the exponent.</summary>
    public double FrobeniusNorm()
    {
        DoubleDouble sum = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            int length = Math.Min(i + 1, Values.Length - i);
            sum += Values[i] * Values[i] * length;
        }

        return Math.Sqrt(sum.High);
    }
}
