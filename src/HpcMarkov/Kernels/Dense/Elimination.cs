using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// Gaussian elimination for one system of a few hundred equations, where it is several times faster than Math.NET's.
/// </summary>
internal static class Elimination
{
    /// <summary>
    /// Each row ends in its right-hand side, and is overwritten. A singular system gives entries that are not finite.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static double[] Solve(double[][] rows)
    {
        int n = rows.Length;
        for (int k = 0; k < n; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < n; i++)
            {
                pivot = Math.Abs(rows[i][k]) > Math.Abs(rows[pivot][k]) ? i : pivot;
            }

            (rows[k], rows[pivot]) = (rows[pivot], rows[k]);

            // Starting a little early leaves the loops no remainder, and changes only entries that are no longer read.
            int from = Math.Max(0, k - ((k - n - 1) & (Spectra.Group - 1)));
            for (int i = k + 1; i < n; i++)
            {
                Vectors.MultiplyAdd(rows[k].AsSpan(from), -rows[i][k] / rows[k][k], rows[i].AsSpan(from), rows[i].AsSpan(from));
            }
        }

        var x = new double[n];
        for (int k = n - 1; k >= 0; k--)
        {
            x[k] = (rows[k][n] - Vectors.Dot(x.AsSpan(k + 1), rows[k].AsSpan(k + 1))) / rows[k][k];
        }

        return x;
    }
}
