namespace HpcMarkov.Tests;

internal sealed class LeadingBlockTests
{
    [Test]
    public void ANearlySingularKernelIsNotTakenForAnIndefiniteOne([Values(1, 2, 12, 128, 5000)] int n, [Values(2, 30, 1e4)] double length)
    {
        double[] column = [.. Enumerable.Range(0, n).Select(lag => Math.Exp(-Math.Pow(lag / length, 2)))];
        Assert.That(LeadingBlock.IsPlainlyIndefinite(column), Is.False);
    }

    /// <summary>The tridiagonal matrix with 1 and 0.6 turns indefinite at order 5.</summary>
    [TestCase(29, false)]
    [TestCase(30, true)]
    public void ItLooksAtASixthOfTheMatrix(int n, bool seen)
    {
        double[] column = new double[n];
        (column[0], column[1]) = (1, 0.6);
        Assert.That(LeadingBlock.IsPlainlyIndefinite(column), Is.EqualTo(seen));
    }

    [TestCase(0.0, 0.0)]
    [TestCase(-1.0, 0.5)]
    [TestCase(0.5, -0.5)]
    public void AnEntryThatReachesTheDiagonalIsSeenAtAnyLag(double diagonal, double last) =>
        Assert.That(LeadingBlock.IsPlainlyIndefinite([diagonal, .. new double[1000], last]), Is.True);
}
