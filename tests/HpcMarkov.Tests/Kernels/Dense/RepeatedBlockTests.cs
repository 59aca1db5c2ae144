namespace HpcMarkov.Tests;

[Category("Kernels")]
internal sealed class RepeatedBlockTests
{
    /// <summary>Small whole numbers keep every sum exact.</summary>
    [Test]
    public void BothProductsAreThoseOfTheBlockDiagonalMatrix([Values(8, 16, 256)] int rows, [Values(1, 5)] int runs)
    {
        const int Columns = RepeatedBlock.Columns;
        var random = new Random(rows + runs);
        DenseMatrix Draw(int height, int width) => DenseMatrix.Create(height, width, (_, _) => random.Next(-9, 10));
        DenseMatrix block = Draw(rows, Columns), x = Draw(rows, runs), weights = Draw(Columns, runs), y = x.Copy();
        var dots = new double[Columns * runs];

        RepeatedBlock.Dots(block, x.Values, dots);
        RepeatedBlock.AddCombinations(block, weights.Values, 0.25, y.Values);

        Assert.That(dots, Is.EqualTo(MatrixView.Product(block, x, transposeA: true).Values));
        Assert.That(y.Values, Is.EqualTo(MatrixView.Product(block, weights).Values.Zip(x.Values, (sum, old) => sum + (old / 4))));
    }
}
