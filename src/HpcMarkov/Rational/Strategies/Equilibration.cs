namespace HpcMarkov;

/// <summary>
/// Loewner matrices are graded over as many decades as the nodes are, and a normwise stable method would lose that many.
/// </summary>
internal static class Equilibration
{
    private const int Sweeps = 12;

    /// <summary>
    /// Scales rows and columns in place, by powers of two, until each has a largest magnitude near 1. Returns the factors.
    /// </summary>
    public static (double[] Rows, double[] Columns) Apply(DenseMatrix a)
    {
        double[] rows = [.. Enumerable.Repeat(1.0, a.Rows)], columns = [.. Enumerable.Repeat(1.0, a.Columns)];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            DenseMatrix transpose = a.Transpose();
            double[] left = [.. rows.Select((_, i) => InverseRoot(Vectors.MaxMagnitude(transpose.Column(i))))];
            double[] right = [.. columns.Select((_, j) => InverseRoot(Vectors.MaxMagnitude(a.Column(j))))];
            Scale(a, left, right);
            (rows, columns) = ([.. rows.Zip(left, (x, y) => x * y)], [.. columns.Zip(right, (x, y) => x * y)]);
        }

        return (rows, columns);
    }

    public static void Scale(DenseMatrix a, double[] rows, double[] columns)
    {
        for (int j = 0; j < a.Columns; j++)
        {
            for (int i = 0; i < a.Rows; i++)
            {
                a[i, j] *= rows[i] * columns[j];
            }
        }
    }

    private static double InverseRoot(double size) => double.IsNormal(size) ? Math.ScaleB(1, -(Math.ILogB(size) + 1) / 2) : 1;
}
