using System.Numerics;

namespace HpcMarkov.Tests;

[Category("Kernels")]
internal sealed class DirectResidualTests
{
    /// <summary>Entries are whole numbers of this many bits over a power of two, so big integers give the exact residual.</summary>
    private const int Bits = 52;

    /// <summary>Where all entries are alike, so are their roundings, which then add up.</summary>
    [Test]
    public void TheResidualOfARoundedProductIsWithinItsBound(
        [Values(1, 2, 7, 8, 9, 31, 33, 129, 160)] int order, [Values(1, 2)] int blocks, [Values] bool alike)
    {
        var random = new Random(order);
        double Next() => Math.ScaleB(alike ? (7L << Bits) / 10 : random.NextInt64(-1L << Bits, 1L << Bits), -Bits);
        var matrix = ToeplitzDiagonals.Zeros(new(order, order, blocks, blocks));
        matrix = matrix with { Values = Array.ConvertAll(matrix.Values, _ => Next()) };
        double[] x = Array.ConvertAll(new double[blocks * order], _ => Next());

        foreach (bool transpose in new[] { false, true })
        {
            double Entry(int i, int j) => transpose ? matrix.Entry(j, i) : matrix.Entry(i, j);
            BigInteger Exact(int i) => x.Select((value, j) => Whole(Entry(i, j), Bits) * Whole(value, Bits)).Aggregate(BigInteger.Add);
            BigInteger[] exact = [.. Enumerable.Range(0, x.Length).Select(Exact)];
            double[] residual = Array.ConvertAll(exact, Real);
            double[] want = [.. residual.Zip(exact, (rounded, product) => Real(Whole(rounded, 2 * Bits) - product))];

            double inexact = ToeplitzResidual.Of(matrix, Backend.Managed).Subtract(x, transpose, residual);
            double error = Vectors.Norm([.. residual.Zip(want, (got, wanted) => got - wanted)]);
            Assert.That(error, Is.LessThanOrEqualTo(3 * DoubleDouble.Roundoff * inexact));
            double share = DirectResidual.Suits(x.Length) ? 1e-11 : 1e-4;
            Assert.That(inexact, Is.LessThan(share * Vectors.Norm(matrix.Values) * Vectors.Norm(x)));
        }
    }

    /// <summary>The smallest nugget is beyond its accuracy, so that solve takes sliced residuals.</summary>
    [Test]
    public void SolvesHaveAllTheirDigitsAtBothSidesOfEachCrossover(
        [Values(ToeplitzSolver.DirectOrder, ToeplitzSolver.DirectOrder + 1, DirectResidual.MostRows, DirectResidual.MostRows + 1)] int n,
        [Values(1e-3, 1e-9, 1e-11, 1e-13)] double nugget, [Values(40, 1000)] int length)
    {
        double[] column = [.. Models.Gaussian(n, 4).Plus(nugget).Select((entry, lag) => lag < length ? entry : 0)];
        double[] b = Gallery.Noise(n), x = new double[n];
        Report report = column.Matrix().Solve(b, x);
        Assert.That(report.ErrorEstimate, Is.InRange(Measures.Relative(x, WideLevinson.Refined(column, b)), 2e-15));
    }

    private static BigInteger Whole(double value, int bits) => new(Math.ScaleB(value, bits));

    private static double Real(BigInteger product) => Math.ScaleB((double)product, -2 * Bits);
}
