namespace HpcMarkov;

/// <summary>Small services on views.</summary>
internal static class ViewExtensions
{
    /// <summary>A copy whose columns start on cache lines, so that no register's load straddles two.</summary>
    public static MatrixView AlignedCopy(this MatrixView matrix)
    {
        MatrixView copy = Aligned(matrix.Rows, matrix.Columns);
        matrix.CopyTo(copy);
        return copy;
    }

    /// <summary>Such a matrix, not cleared.</summary>
    public static MatrixView Aligned(int rows, int columns)
    {
        int stride = (rows + Spectra.Group - 1) & -Spectra.Group;
        ArraySegment<double> room = LargeArray.Segment(checked(stride * columns));
        return new(room.Array!, room.Offset, rows, columns, stride);
    }

    /// <summary>Several in one buffer, which is then long enough for huge pages.</summary>
    public static MatrixView[] AlignedSquares(int count, int order)
    {
        MatrixView all = Aligned(order, count * order);
        return [.. Enumerable.Range(0, count).Select(k => all.Slice(.., (k * order)..((k + 1) * order)))];
    }

    /// <summary>Makes a square matrix symmetric, from its lower triangle.</summary>
    public static void CopyLowerToUpper(this MatrixView matrix)
    {
        // A strip of this many columns is read a cache line at a time.
        const int Strip = 8;
        for (int first = 0; first < matrix.Columns; first += Strip)
        {
            for (int i = first; i < matrix.Rows; i++)
            {
                Span<double> upper = matrix.Column(i);
                for (int j = first; j < Math.Min(first + Strip, i); j++)
                {
                    upper[j] = matrix[i, j];
                }
            }
        }
    }

    /// <summary>The Frobenius norm, for a matrix whose squares stay in range.</summary>
    public static double FrobeniusNorm(this MatrixView matrix)
    {
        double sum = 0;
        for (int j = 0; j < matrix.Columns; j++)
        {
            sum += Vectors.Dot(matrix.Column(j), matrix.Column(j));
        }

        return Math.Sqrt(sum);
    }
}
