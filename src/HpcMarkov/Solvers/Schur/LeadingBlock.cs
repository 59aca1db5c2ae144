namespace HpcMarkov;

/// <summary>A glance at a symmetric Toeplitz matrix, for a caller that has another solver for an indefinite one.</summary>
internal static class LeadingBlock
{
    /// <summary>The block is this share of the matrix, up to the largest order, so the glance costs little beside a solve.</summary>
    private const int Share = 6, LargestOrder = 64;

    /// <summary>The diagonal is raised by this factor, so that rounding cannot make a definite block look indefinite.</summary>
    private const double Raise = 1 + 1e-6;

    /// <summary>If true, the matrix is not positive definite. False proves nothing.</summary>
    /// <param name="column">Scaled to entries of at most about 1. It may stop short of the order.</param>
    public static bool IsPlainlyIndefinite(ReadOnlySpan<double> column)
    {
        // No entry of a definite matrix reaches its diagonal.
        if (column.IsEmpty || Vectors.MaxMagnitude(column[1..]) >= column[0])
        {
            return true;
        }

        int order = Math.Clamp(column.Length / Share, 1, LargestOrder);
        Span<double> diagonals = stackalloc double[(2 * order) - 1];
        for (int lag = 1; lag < order; lag++)
        {
            diagonals[order - 1 - lag] = diagonals[order - 1 + lag] = column[lag];
        }

        diagonals[order - 1] = Raise * column[0];
        return new Levinson(diagonals, [], new(Backend.Managed, 1, null, default)).FirstIndefiniteOrder is not null;
    }
}
