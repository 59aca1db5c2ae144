namespace HpcMarkov.Tests;

[Category("Kernels")]
internal sealed class SmallProductTests
{
    [Test]
    public void AProductKeepsThirtyDigits([Values(1, 7, 24, 37)] int rows, [Values(1, 3, 4, 6)] int columns)
    {
        (WideView a, WideView b) = (Thirds(rows, 13), Thirds(13, columns));
        WideView product = a * b;
        for (int at = 0; at < rows * columns; at++)
        {
            (int j, int i) = Math.DivRem(at, rows);
            DoubleDouble want = 0;
            for (int k = 0; k < a.Columns; k++)
            {
                want += a[i, k] * b[k, j];
            }

            Assert.That((product[i, j] - want).High, Is.Zero.Within(1e-30));
        }
    }

    /// <summary>Small whole numbers make every sum exact.</summary>
    [Test]
    public void ProductsWithASpanAreExactAtEveryEdge([Values(1, 15, 16, 33)] int rows, [Values(1, 4, 7)] int columns)
    {
        var a = DenseMatrix.Create(rows, columns, (i, j) => (3 * i) - (j * j));
        double[] x = [.. Enumerable.Range(1, rows).Select(i => (double)i)], dots = new double[columns], y = [.. x];
        MatrixVector.Dots(a, x, dots);
        MatrixVector.AddCombination(a, dots, y);
        Assert.That(dots, Is.EqualTo(Enumerable.Range(0, columns).Select(j => Enumerable.Range(0, rows).Sum(i => a[i, j] * x[i]))));
        Assert.That(y, Is.EqualTo(Enumerable.Range(0, rows).Select(i => x[i] + Enumerable.Range(0, columns).Sum(j => a[i, j] * dots[j]))));
    }

    [Test]
    public void ATileProductIsExact([Values(24, 32)] int rows, [Values] bool transpose)
    {
        DenseMatrix a = DenseMatrix.Create(rows, 24, (i, j) => (3 * i) - (j * j)), b = DenseMatrix.Create(24, 24, (i, j) => (i * j) - i);
        var c = DenseMatrix.Create(rows, 24, (i, j) => i - j);
        var want = DenseMatrix.Create(
            rows, 24, (i, j) => c[i, j] + Enumerable.Range(0, 24).Sum(k => a[i, k] * (transpose ? b[j, k] : b[k, j])));
        TileProduct.Add(c, a, b, transpose);
        Assert.That(c.Values, Is.EqualTo(want.Values));
    }

    private static WideView Thirds(int rows, int columns)
    {
        var matrix = WideView.Zeros(rows, columns);
        double[] noise = Gallery.Noise(rows * columns, rows);
        for (int at = 0; at < noise.Length; at++)
        {
            matrix[at % rows, at / rows] = (DoubleDouble)noise[at] / 3;
        }

        return matrix;
    }
}
