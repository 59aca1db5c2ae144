namespace HpcMarkov.Native;

/// <summary>Tries a LAPACK before any result depends on it: old builds pick kernels that go wrong on new processors.</summary>
internal static class DenseCheck
{
    /// <summary>Enough to reach the wide kernels and their remainders.</summary>
    private const int Order = 37;

    private const double Tolerance = 1e-12;

    /// <exception cref="NotSupportedException">An answer is wrong.</exception>
    public static void Verify(DenseAlgebra dense)
    {
        // With L the lower triangle of ones, L·Lᵀ is min(i, j) + 1, and L has the singular values 1/(2·sin((2k + 1)π/(4n + 2))).
        var lower = DenseMatrix.Create(Order, Order, (i, j) => i >= j ? 1 : 0);
        var expected = DenseMatrix.Create(Order, Order, (i, j) => Math.Min(i, j) + 1);
        try
        {
            if (dense.Multiply(lower, lower, transposeB: true).Values.AsSpan().SequenceEqual(expected.Values)
                && AreSingularValues(dense.Svd(lower).Values))
            {
                return;
            }
        }
        catch (ArithmeticException error)
        {
            throw new NotSupportedException(error.Message, error);
        }

        throw new NotSupportedException("it gets a known product or factorization wrong");
    }

    private static bool AreSingularValues(double[] values)
    {
        double error = 0;
        for (int k = 0; k < Order; k++)
        {
            error = Math.Max(error, Math.Abs((2 * values[k] * double.SinPi(((2.0 * k) + 1) / ((4 * Order) + 2))) - 1));
        }

        return error <= Tolerance;
    }
}
