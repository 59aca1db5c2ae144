using System.Numerics;
using static HpcMarkov.Tests.LikeSamples;

namespace HpcMarkov.Tests;

[Category("Kernels")]
internal sealed class LevinsonTests
{
    private static readonly ToeplitzLikeOptions Options = new() { Solver = ToeplitzLikeMethod.Levinson };

    [Test]
    public void TheRecursionSolvesForTheFirstAndLastUnitVectorAtEveryShortOrder([Values] bool complex)
    {
        for (int n = 1; n < 40; n++)
        {
            double[] re = Noise((2 * n) - 1, n), im = complex ? Noise(re.Length, 100 + n) : [];
            re[n - 1] = n;
            var found = new Levinson(re, im, new(Backend.Managed, 1, null, default));
            Complex Row(int i, bool first) => Enumerable.Range(0, n).Aggregate(Complex.Zero, (sum, j) =>
            {
                double Part(int part) => first ? found.First(part)[j] : found.Last(part)[j];
                return sum
                    + (new Complex(re[n - 1 + i - j], Vectors.At(im, n - 1 + i - j)) * new Complex(Part(0), complex ? Part(1) : 0));
            });
            for (int i = 0; i < n; i++)
            {
                Assert.That((Row(i, first: true) - (i == 0 ? found.Pivot : 0)).Magnitude, Is.LessThan(1e-15 * n));
                Assert.That((Row(i, first: false) - (i == n - 1 ? found.Pivot : 0)).Magnitude, Is.LessThan(1e-15 * n));
            }
        }
    }

    [Test]
    public void RandomMatricesTakeItAndMatchDenseAnswers([Values(1, 2, 9, 128, 331)] int n)
    {
        LikeSample a = RandomToeplitz(n, n);
        double[] b = Noise(n, 1), x = new double[n];
        ToeplitzLikeReport report = a.Like.Factorize(Options).SolveTransposed(b, x);
        double[] expected = [.. a.Dense.Transpose().Solve(MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(b))];
        Assert.That(report.Solver, Is.EqualTo(ToeplitzLikeMethod.Levinson));
        Assert.That(Distance(x, expected), Is.LessThan(2e-15 * report.ConditionEstimate));
        AssertClose(a.Like.Inverse(Options), a.Dense.Inverse(), 1e-14 * report.ConditionEstimate);
    }

    [Test]
    public void ABoundThatStandsForTheConditionNumberIsNotBelowIt([Values(1, 2, 9, 128)] int n)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            double[] t = Noise((2 * n) - 1, seed), b = Noise(n, 1), bounded = new double[n], probed = new double[n];
            t[n - 1] = 1 + (3 * Math.Sqrt(n));
            ToeplitzLike matrix = Toeplitz(n, lag => t[n - 1 + lag]);
            ToeplitzLikeReport report = matrix.Solve(b, bounded, Options with { BoundsSuffice = true });
            matrix.Solve(b, probed, Options);
            double condition = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfArray(matrix.ToDense()).ConditionNumber();
            Assert.That(report.ConditionEstimate, Is.GreaterThan(condition));
            Assert.That(Distance(bounded, probed), Is.LessThanOrEqualTo(report.ErrorEstimate));
            Assert.That(report.ErrorEstimate, Is.LessThan(2e-15));
        }
    }

    /// <summary>A tilted Gaussian kernel with an ever smaller nugget. Whole numbers keep the right-hand side exact.</summary>
    [Test]
    public void TheEstimateHoldsWithoutALastResidual([Values(40, 128, 300)] int n, [Range(2, 32, 6)] int bits)
    {
        double size = Math.ScaleB(1, bits);
        double Entry(int lag) => Math.Round(size * Math.Exp(-Math.Pow((lag - 0.01) / 4, 2))) + (lag == 0 ? 16 : 0);
        (double[] expected, double[] b) = WholeSystem(n, Entry, bits);
        double[] x = [.. b, .. new double[n]];
        ToeplitzLikeReport report = Toeplitz(n, Entry).Solve(x, x, Options with { BoundsSuffice = true });
        Assert.That(Distance(x[..n], expected), Is.LessThanOrEqualTo(report.ErrorEstimate));
        Assert.That(x[n..], Is.All.Zero);
        Assert.That(report.ErrorEstimate, Is.LessThan(1e-15 + (1e-20 * report.ConditionEstimate)));
    }

    /// <summary>Pivoting would take forty times as long.</summary>
    [Test]
    public void AnIllConditionedMatrixIsRefinedAndNotPivoted([Values(128, 320, 321, 1000)] int n)
    {
        double Entry(int lag) => Math.Round(Math.ScaleB(Math.Exp(-Math.Pow(lag / 8.0, 2)), 40)) + (lag == 0 ? 32 : 0);
        (double[] expected, double[] x) = WholeSystem(n, Entry, 1);
        ToeplitzLikeReport report = Toeplitz(n, Entry).Solve(x, x, Options);
        Assert.That(report.Solver, Is.EqualTo(ToeplitzLikeMethod.Levinson));
        Assert.That(report.ConditionEstimate, Is.GreaterThan(1e11));
        Assert.That(Distance(x, expected), Is.LessThanOrEqualTo(report.ErrorEstimate));
    }

    /// <summary>A leading block is made ever more nearly singular. A sum of four whole numbers keeps the right-hand side exact.</summary>
    [Test]
    public void ItGivesWayBeforeAnEstimateFallsShort([Values(1, 2)] int block, [Values(12, 150)] int n, [Values] bool boundsSuffice)
    {
        HashSet<ToeplitzLikeMethod> used = [];
        for (int bits = 4; bits <= 50; bits += 2)
        {
            double size = Math.ScaleB(1, bits);
            double[] t = Array.ConvertAll(Noise((2 * n) - 1, bits), value => Math.Round(size * value));
            (t[n - 2], t[n - 1], t[n]) = (size, block == 1 ? 1 : size + 1, size);
            int[] ones = [0, 1, n / 2, n - 1];
            double[] expected = [.. Enumerable.Range(0, n).Select(j => ones.Contains(j) ? 1.0 : 0)];
            double[] x = [.. Enumerable.Range(0, n).Select(i => ones.Sum(j => t[n - 1 + i - j]))];
            ToeplitzLikeReport report = Toeplitz(n, lag => t[n - 1 + lag]).Solve(x, x, Options with { BoundsSuffice = boundsSuffice });
            Assert.That(Distance(x, expected), Is.LessThanOrEqualTo(report.ErrorEstimate));
            Assert.That(report.ErrorEstimate, Is.LessThan(2e-15));
            used.Add(report.Solver);
        }

        Assert.That(used, Is.EquivalentTo(new[] { ToeplitzLikeMethod.Levinson, ToeplitzLikeMethod.Gko }));
    }
}
