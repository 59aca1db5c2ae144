namespace HpcMarkov.Tests;

[Category("Kernels")]
internal sealed class TridiagonalTests
{
    [Test]
    public void EachColumnIsSolvedWithItsOwnShift([Values(8, 16, 40, 136)] int n, [Values(1, 3, 4, 9)] int sides)
    {
        var random = new Random(n + sides);
        double[] shifts = [.. Enumerable.Range(0, sides).Select(j => j * j / 4.0)];
        var a = DenseMatrix.Create(n, n, (i, j) => Math.Pow(0.7, Math.Abs(i - j)));
        var x = DenseMatrix.Create(n, sides, (_, _) => random.NextDouble() - 0.5);
        var b = DenseMatrix.Create(n, sides, (i, j) => Enumerable.Range(0, n).Sum(k => a[i, k] * x[k, j]) + (shifts[j] * x[i, j]));

        // What lies above the strips' blocks must not be read.
        var given = DenseMatrix.Create(n, n, (i, j) => i < (j & -Tridiagonal.Strip) ? double.NaN : a[i, j]);

        Assert.That(new Tridiagonal(given).TrySolve(b, shifts));
        Assert.That(b.Values, Is.EqualTo(x.Values).Within(1e-13));
    }

    [Test]
    public void ADiagonalMatrixNeedsNoReflection()
    {
        var b = DenseMatrix.Create(16, 1, (i, _) => i + 2);
        Assert.That(new Tridiagonal(DenseMatrix.Create(16, 16, (i, j) => i == j ? i + 1 : 1e-170)).TrySolve(b, [1]));
        Assert.That(b.Values, Is.All.EqualTo(1));
    }

    /// <summary>The least eigenvalue of this Laplacian is 2 − 2·cos(π/25) = 0.01577.</summary>
    [TestCase(-0.0157, true)]
    [TestCase(-0.0158, false)]
    public void AShiftPastTheLeastEigenvalueIsRefused(double shift, bool definite)
    {
        var laplacian = DenseMatrix.Create(24, 24, (i, j) => Math.Abs(i - j) switch { 0 => 2, 1 => -1, _ => 0 });
        Assert.That(new Tridiagonal(laplacian).TrySolve(new DenseMatrix(24, 1), [shift]), Is.EqualTo(definite));
    }
}
