using System.Buffers;

namespace HpcMarkov;

/// <summary>
/// (L·Lᵀ)⁻¹ in place, as Xᵀ·X for X = L⁻¹. Every block comes from the one X that was computed. Blocks that were each solved for would
/// disagree by ε·cond(L), which ruins a sum over the inverse whose terms nearly cancel, such as a gradient across a long gap.
/// </summary>
internal static class CholeskyInverse
{
    /// <summary>Only the lower triangle is read or written.</summary>
    public static void Find(MatrixView lower, int threads)
    {
        double[] buffer = ArrayPool<double>.Shared.Rent(BlockSteps.BufferLength);
        Invert(lower, buffer, threads);
        Square(lower, buffer, threads);
        ArrayPool<double>.Shared.Return(buffer);
    }

    /// <summary>L becomes X. Its block below the diagonal is −L₂₂⁻¹·L₂₁·L₁₁⁻¹.</summary>
    private static void Invert(MatrixView l, double[] buffer, int threads)
    {
        if (l.Rows <= Triangular.SmallOrder)
        {
            InvertSmall(l, buffer);
            return;
        }

        int half = Triangular.Half(l.Rows);
        MatrixView leading = l.Slice(..half, ..half), below = l.Slice(half.., ..half), trailing = l.Slice(half.., half..);
        for (int j = 0; j < half; j++)
        {
            Vectors.Scale(below.Column(j), -1, below.Column(j));
        }

        BlockSteps.Solve(new(leading, StoredBelow: true), below, fromRight: true, threads);
        BlockSteps.Solve(new(trailing, StoredBelow: true), below, fromRight: false, threads);
        Invert(leading, buffer, threads);
        Invert(trailing, buffer, threads);
    }

    /// <summary>X becomes Xᵀ·X. Its first block column is X₁₁ᵀ·X₁₁ + X₂₁ᵀ·X₂₁ above X₂₂ᵀ·X₂₁.</summary>
    private static void Square(MatrixView x, double[] buffer, int threads)
    {
        if (x.Rows <= Triangular.SmallOrder)
        {
            SquareSmall(x, buffer);
            return;
        }

        int half = Triangular.Half(x.Rows);
        MatrixView leading = x.Slice(..half, ..half), below = x.Slice(half.., ..half), trailing = x.Slice(half.., half..);
        Square(leading, buffer, threads);
        BlockSteps.AddSquare(leading, 1, below, transpose: true, buffer, threads);
        BlockSteps.MultiplyTransposed(trailing, below, threads);
        Square(trailing, buffer, threads);
    }

    private static void InvertSmall(MatrixView l, double[] buffer)
    {
        MatrixView inverse = BlockSteps.Zeros(l.Rows, buffer);
        for (int j = 0; j < l.Rows; j++)
        {
            inverse[j, j] = 1;
        }

        new Triangular(l, StoredBelow: true).Solve(inverse);
        BlockSteps.CopyLower(inverse, l);
    }

    private static void SquareSmall(MatrixView x, double[] buffer)
    {
        MatrixView square = BlockSteps.Zeros(x.Rows, buffer);
        BlockSteps.CopyLower(x, square);
        BlockSteps.MultiplyTransposed(x, square, threads: 1);
        BlockSteps.CopyLower(square, x);
    }
}
