namespace HpcMarkov.Tests;

internal sealed class FactorBoundsTests
{
    private const int Trials = 100;

    /// <summary>A run in double-double decides. The nuggets lie on both sides of the condition number that is trusted.</summary>
    [Test]
    public void ABoundThatIsReadFromTheFactorHolds([Values("gaussian", "matern", "prolate", "lines", "constant")] string kind)
    {
        var random = new Random(1);
        int trusted = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            int order = (int)Math.Pow(2, 1 + (9 * random.NextDouble()));
            double[] column = Semidefinite(kind, order, random);
            double nugget = Math.Pow(10, -10 - (3 * random.NextDouble())) * column.Sum(Math.Abs);
            SymmetricToeplitz matrix = column.Plus(nugget).Matrix();
            var factor = SchurFactor.Of(matrix, new(matrix.Backend, 1, null, default));
            if (FactorBounds.Find(new(matrix.Backend, order, matrix.Scaled), factor) is { } bounds)
            {
                trusted++;
                Assert.That(new WideSchur(matrix.Scaled.Span, order, 1, -bounds.Outer.Lower, default).Failure, Is.Zero);
            }
        }

        Assert.That(trusted, Is.InRange(Trials / 10, Trials - 1));
    }

    [Test]
    public void TheLastPivotIsRightToItsRounding([Values(0, 1, 32, 33, 5000)] int steps, [Values(1e-9, 9e-4, 2e-3, 0.05)] double size)
    {
        double[] gammas = Gallery.Noise(steps).Times(size);
        DoubleDouble want = gammas.Aggregate((DoubleDouble)1, (pivot, gamma) => pivot * (1 - ((DoubleDouble)gamma * gamma)));
        Assert.That((Pivots.Last(gammas) - want).High / want.High, Is.Zero.Within(DoubleDouble.Roundoff / 8));
    }

    private static double[] Semidefinite(string kind, int order, Random random) => kind switch
    {
        "gaussian" => Models.Gaussian(order, 2 + (50 * random.NextDouble())),
        "matern" => Models.Matern(order, 2.5, 5 + (200 * random.NextDouble())),
        "prolate" => Gallery.Prolate(order, 0.05 + (0.9 * random.NextDouble())),
        "lines" => Gallery.Lines(order, 1 + random.Next(order / 2), random.Next()),
        _ => [.. Enumerable.Repeat(1 + random.NextDouble(), order)],
    };
}
