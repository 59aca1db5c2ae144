using System.Buffers;
using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// A = L·Lᵀ for a symmetric positive definite matrix, in place. It halves the matrix, so that nearly all
/// the work is products. Only the lower triangle is read or written.
/// </summary>
internal readonly struct Cholesky
{
    private Cholesky(MatrixView lower) => Lower = new(lower, StoredBelow: true);

    /// <summary>L, which lies in the matrix that was factored.</summary>
    public Triangular Lower { get; }

    /// <summary>Overwrites the lower triangle with L. False if a pivot is not positive and finite; it is then lost.</summary>
    public static bool TryFactor(MatrixView matrix, out Cholesky factor, int threads = 1)
    {
        factor = new(matrix);
        double[] buffer = ArrayPool<double>.Shared.Rent(BlockSteps.BufferLength);
        bool definite = Factor(matrix, buffer, threads);
        ArrayPool<double>.Shared.Return(buffer);
        return definite;
    }

    /// <summary>X = A⁻¹·X.</summary>
    public void Solve(MatrixView x)
    {
        Lower.Solve(x);
        Lower.Transpose().Solve(x);
    }

    /// <summary>x = A⁻¹·x.</summary>
    public void Solve(double[] x) => Solve(new MatrixView(x, 0, x.Length, 1, x.Length));

    /// <summary>Overwrites L with the lower triangle of A⁻¹, in twice the time of factoring. The factor is then gone.</summary>
    public void InvertInPlace(int threads = 1) => CholeskyInverse.Find(Lower.Stored, threads);

    public double LogDeterminant()
    {
        double sum = 0;
        for (int i = 0; i < Lower.Stored.Rows; i++)
        {
            sum += Math.Log(Lower.Stored[i, i]);
        }

        return 2 * sum;
    }

    private static bool Factor(MatrixView a, double[] buffer, int threads)
    {
        if (a.Rows <= Triangular.SmallOrder)
        {
            return FactorSmall(a);
        }

        int half = Triangular.Half(a.Rows);
        MatrixView leading = a.Slice(..half, ..half), below = a.Slice(half.., ..half), trailing = a.Slice(half.., half..);
        if (!Factor(leading, buffer, threads))
        {
            return false;
        }

        BlockSteps.Solve(new Triangular(leading, StoredBelow: true).Transpose(), below, fromRight: true, threads);
        BlockSteps.AddSquare(trailing, -1, below, transpose: false, buffer, threads);
        return Factor(trailing, buffer, threads);
    }

    [MethodImpl(Lanes.Hot)]
    private static bool FactorSmall(MatrixView a)
    {
        for (int k = 0; k < a.Rows; k++)
        {
            Span<double> column = a.Column(k);
            if (!(column[k] > 0 && double.IsFinite(column[k])))
            {
                return false;
            }

            column[k] = Math.Sqrt(column[k]);
            double reciprocal = 1 / column[k];
            for (int i = k + 1; i < column.Length; i++)
            {
                column[i] *= reciprocal;
            }

            for (int j = k + 1; j < column.Length; j++)
            {
                Span<double> later = a.Column(j);
                double weight = column[j];
                for (int i = j; i < column.Length; i++)
                {
                    later[i] -= weight * column[i];
                }
            }
        }

        return true;
    }
}
