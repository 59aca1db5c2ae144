using System.Buffers;

namespace HpcMarkov;

/// <summary>
/// The steps between the halves of a symmetric or triangular matrix. Large ones are cut into parts that their size fixes, so the
/// thread count changes no bit.
/// </summary>
internal static class BlockSteps
{
    /// <summary>The length of the buffer that a step takes.</summary>
    public const int BufferLength = SmallOrder * SmallOrder;

    /// <summary>A triangle of at most this order is worked on as a whole square, in a buffer.</summary>
    private const int SmallOrder = 48;

    /// <summary>A step of this order takes about a millisecond, and so is worth sharing between threads.</summary>
    private const int LargeStep = 256;

    /// <summary>X = T⁻¹·X or X·T⁻¹.</summary>
    public static void Solve(Triangular triangle, MatrixView x, bool fromRight, int threads)
    {
        int sides = fromRight ? x.Rows : x.Columns;
        if (sides >= LargeStep)
        {
            SolveInParts(triangle, x, fromRight, Parts(sides), threads);
        }
        else if (fromRight)
        {
            triangle.SolveFromRight(x);
        }
        else
        {
            triangle.Solve(x);
        }
    }

    /// <summary>X = Lᵀ·X for a lower triangle L.</summary>
    public static void MultiplyTransposed(MatrixView lower, MatrixView x, int threads)
    {
        if (x.Columns >= LargeStep)
        {
            MultiplyInParts(lower, x, Parts(x.Columns), threads);
        }
        else
        {
            MultiplyByHalves(lower, x);
        }
    }

    /// <summary>The lower triangle of C += factor·B·Bᵀ, with B transposed first if asked.</summary>
    public static void AddSquare(MatrixView c, double factor, MatrixView b, bool transpose, double[] buffer, int threads)
    {
        if (c.Rows < LargeStep)
        {
            AddSquareByHalves(c, factor, b, transpose, buffer);
            return;
        }

        // A block below the diagonal takes twice as long as one on it, so those come first.
        Range[] parts = Parts(c.Rows);
        int count = parts.Length;
        MatrixView Strip(int part) => transpose ? b.Slice(.., parts[part]) : b.Slice(parts[part], ..);
        new Team().Run(count * count, threads, (task, _) =>
        {
            int column = task % count, row = column + (count - 1 - (task / count));
            if (row == column)
            {
                AddSquareByHalves(c.Slice(parts[row], parts[row]), factor, Strip(row), transpose, new double[BufferLength]);
            }
            else if (row < count)
            {
                ViewProduct.Add(c.Slice(parts[row], parts[column]), factor, Strip(row), Strip(column), transpose, !transpose);
            }
        });
    }

    /// <summary>A square of zeros in the buffer.</summary>
    public static MatrixView Zeros(int order, double[] buffer)
    {
        Array.Clear(buffer, 0, order * order);
        return new(buffer, 0, order, order, order);
    }

    /// <summary>Copies the lower triangle of a square matrix.</summary>
    public static void CopyLower(MatrixView from, MatrixView to)
    {
        for (int j = 0; j < from.Columns; j++)
        {
            from.Column(j)[j..].CopyTo(to.Column(j)[j..]);
        }
    }

    /// <summary>An even number of ranges of about equal length, which start on whole registers.</summary>
    private static Range[] Parts(int length)
    {
        var parts = new Range[2 * Math.Max(1, length / (2 * LargeStep))];
        int Start(int part) => part == parts.Length ? length : (part * length / parts.Length) & -(2 * Triangular.SmallOrder);
        for (int part = 0; part < parts.Length; part++)
        {
            parts[part] = Start(part)..Start(part + 1);
        }

        return parts;
    }

    private static void SolveInParts(Triangular triangle, MatrixView x, bool fromRight, Range[] parts, int threads) =>
        new Team().Run(parts.Length, threads, (part, _) =>
        {
            if (fromRight)
            {
                triangle.SolveFromRight(x.Slice(parts[part], ..));
            }
            else
            {
                triangle.Solve(x.Slice(.., parts[part]));
            }
        });

    private static void MultiplyInParts(MatrixView lower, MatrixView x, Range[] parts, int threads) =>
        new Team().Run(parts.Length, threads, (part, _) => MultiplyByHalves(lower, x.Slice(.., parts[part])));

    private static void MultiplyByHalves(MatrixView lower, MatrixView x)
    {
        if (lower.Rows <= SmallOrder)
        {
            MultiplySmall(lower, x);
            return;
        }

        int half = Triangular.Half(lower.Rows);
        MatrixView top = x.Slice(..half, ..), bottom = x.Slice(half.., ..);
        MultiplyByHalves(lower.Slice(..half, ..half), top);
        ViewProduct.Add(top, 1, lower.Slice(half.., ..half), bottom, transposeA: true);
        MultiplyByHalves(lower.Slice(half.., half..), bottom);
    }

    private static void MultiplySmall(MatrixView lower, MatrixView x)
    {
        int order = lower.Rows;
        double[] buffer = ArrayPool<double>.Shared.Rent(order * (order + x.Columns));
        MatrixView square = Zeros(order, buffer), given = new(buffer, order * order, order, x.Columns, order);
        CopyLower(lower, square);
        x.CopyTo(given);
        x.Clear();
        ViewProduct.Add(x, 1, square, given, transposeA: true);
        ArrayPool<double>.Shared.Return(buffer);
    }

    private static void AddSquareByHalves(MatrixView c, double factor, MatrixView b, bool transpose, double[] buffer)
    {
        int order = c.Rows;
        if (order <= SmallOrder)
        {
            MatrixView square = Zeros(order, buffer);
            ViewProduct.Add(square, 1, b, b, transpose, !transpose);
            for (int j = 0; j < order; j++)
            {
                Span<double> column = c.Column(j)[j..];
                Vectors.MultiplyAdd(square.Column(j)[j..], factor, column, column);
            }

            return;
        }

        int half = Triangular.Half(order);
        MatrixView upper = transpose ? b.Slice(.., ..half) : b.Slice(..half, ..);
        MatrixView lower = transpose ? b.Slice(.., half..) : b.Slice(half.., ..);
        AddSquareByHalves(c.Slice(..half, ..half), factor, upper, transpose, buffer);
        ViewProduct.Add(c.Slice(half.., ..half), factor, lower, upper, transpose, !transpose);
        AddSquareByHalves(c.Slice(half.., half..), factor, lower, transpose, buffer);
    }
}
