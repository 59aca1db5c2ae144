namespace HpcMarkov.Tests;

[Category("Kernels")]
internal sealed class CholeskyTests
{
    [Test]
    public void AutoregressionHasItsKnownFactorInverseAndDeterminant(
        [Values(1, 2, 15, 16, 17, 33, 49, 100, 301)] int n, [Values(1, 3, 5, 33, 70)] int sides)
    {
        const double Phi = 0.7, Innovation = 1 - (Phi * Phi);
        var padded = DenseMatrix.Create(n + 3, n + 1, (i, j) => i >= j ? Math.Pow(Phi, i - j) : double.NaN);
        MatrixView a = ((MatrixView)padded).Slice(1..(n + 1), 1..);
        var random = new Random(n);
        var x = DenseMatrix.Create(n, sides, (_, _) => random.NextDouble() - 0.5);
        var b = DenseMatrix.Create(n, sides, (i, j) => Enumerable.Range(0, n).Sum(k => Math.Pow(Phi, Math.Abs(i - k)) * x[k, j]));

        Assert.That(Cholesky.TryFactor(a, out Cholesky factor));
        factor.Solve(b);

        var expected = DenseMatrix.Create(
            n, n, (i, j) => i >= j ? Math.Pow(Phi, i - j) * Math.Sqrt(j == 0 ? 1 : Innovation) : double.NaN);
        Assert.That(a.Copy().Values, Is.EqualTo(expected.Values).Within(1e-14));
        Assert.That(b.Values, Is.EqualTo(x.Values).Within(1e-13));
        Assert.That(factor.LogDeterminant(), Is.EqualTo((n - 1) * Math.Log(Innovation)).Within(1e-14 * n));
    }

    [Test]
    public void TheInverseTimesTheMatrixIsTheIdentity([Values(1, 16, 17, 97, 130, 211, 531)] int n)
    {
        var a = DenseMatrix.Create(n, n, (i, j) => 1.0 / (1 + Math.Abs(i - j)));
        var lower = DenseMatrix.Create(n, n, (i, j) => i >= j ? a[i, j] : double.NaN);
        Assert.That(Cholesky.TryFactor(lower, out Cholesky factor));
        factor.InvertInPlace(threads: 2);
        var inverse = DenseMatrix.Create(n, n, (i, j) => lower[Math.Max(i, j), Math.Min(i, j)]);
        Assert.That(MatrixView.Product(a, inverse).Values, Is.EqualTo(DenseMatrix.Identity(n).Values).Within(1e-14));
    }

    [Test]
    public void ABadPivotIsToldWithoutThrowing(
        [Values(0, 20, 69)] int at, [Values(0, -1, double.NaN, double.PositiveInfinity)] double pivot)
    {
        var a = DenseMatrix.Create(70, 70, (i, j) => i == j ? 1 : 0);
        a[at, at] = pivot;
        Assert.That(Cholesky.TryFactor(a, out _), Is.False);
    }

    [Test]
    public void EveryTriangleSolvesFromBothSides(
        [Values] bool below, [Values] bool unit, [Values] bool transposed, [Values(7, 53)] int n)
    {
        var random = new Random(n);
        var stored = DenseMatrix.Create(n, n, (i, j) => i == j ? 2 + random.NextDouble() : random.NextDouble() / n);
        var full = DenseMatrix.Create(n, n, (i, j) => i == j || (i > j) == below ? stored[i, j] : 0);
        for (int i = 0; i < n && unit; i++)
        {
            full[i, i] = 1;
        }

        var triangle = new Triangular(stored, below, unit, transposed);
        var x = DenseMatrix.Create(n, 41, (_, _) => random.NextDouble());
        DenseMatrix left = MatrixView.Product(full, x, transposed), right = MatrixView.Product(x, full, true, transposed);
        triangle.Solve(left);
        triangle.SolveFromRight(right);
        Assert.That(left.Values, Is.EqualTo(x.Values).Within(1e-14));
        Assert.That(right.Values, Is.EqualTo(x.Transpose().Values).Within(1e-14));
    }
}
