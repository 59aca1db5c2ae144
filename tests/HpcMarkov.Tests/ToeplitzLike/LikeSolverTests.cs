using MathNet.Numerics.LinearAlgebra;
using static HpcMarkov.Tests.LikeSamples;

namespace HpcMarkov.Tests;

[TestFixture(ToeplitzLikeMethod.Gko)]
[TestFixture(ToeplitzLikeMethod.Hierarchical)]
public class LikeSolverTests(ToeplitzLikeMethod method)
{
    private const double Backward = 1e-15;

    /// <summary>Whole numbers, so that right-hand sides are exact.</summary>
    private static readonly Dictionary<string, Func<int, double>> Hard = new()
    {
        ["zero diagonal"] = lag => Math.Abs(lag) == 1 ? 1 : 0,
        ["skew"] = lag => Math.Sign(lag),
        ["ramp"] = lag => Math.Abs(lag) + 1,
        ["fourth difference"] = lag => Math.Abs(lag) switch { 0 => 6, 1 => -4, 2 => 1, _ => 0 },
        ["gaussian"] = lag => Math.Round(Math.Exp(-lag * lag / 200.0) * 1e8),
        ["indefinite prolate"] = lag => Math.Round(1e10 * (lag == 0 ? 0.5 : Math.Sin(Math.PI * lag / 2) / (Math.PI * lag))),
        ["triangular"] = lag => lag >= 0 ? lag + 1 : 0,
        ["scrambled"] = lag => (((lag * 7919L * lag * lag) + (lag * 31L * lag) + 5) % 1009) - 300,
    };

    private ToeplitzLikeOptions Options => new() { Solver = method };

    [Test]
    [Category("Kernels")]
    public void SolvesAndInversesMatchDenseOnes() => One.ForAll(a =>
    {
        double condition = a.Dense.ConditionNumber();
        double[] b = Noise(a.Order, 1), x = new double[a.Order];
        ToeplitzLikeReport report = a.Like.Solve(b, x, Options);
        Assert.That(Distance(x, [.. a.Dense.Solve(Vector<double>.Build.Dense(b))]), Is.LessThan(5e-15 * condition));
        Assert.That(report.ConditionEstimate / condition, Is.InRange(0.25, 1.001));
        AssertClose(a.Like.Inverse(Options), a.Dense.Inverse(), 1e-14 * condition);
        Assert.That(a.Like.Determinant(Options) / a.Dense.Determinant(), Is.EqualTo(1).Within(1e-13 * (condition + a.Order)));
    });

    [Test]
    public void AMatrixOfRightHandSidesKeepsItsType() => Two.ForAll(pair =>
    {
        (LikeSample a, LikeSample b) = pair;
        ToeplitzLike x = a.Like.SolveMatrix(b.Like, Options);
        AssertClose(x, a.Dense.Solve(b.Dense), 2e-14 * a.Dense.ConditionNumber());
        Assert.That(x.DisplacementRank, Is.LessThanOrEqualTo(a.Like.DisplacementRank + b.Like.DisplacementRank + 1));
        Assert.That(a.Like.SolveMatrix(b.Like * 0, Options).DisplacementRank, Is.Zero);
    });

    [Test]
    public void DividingAMatrixByItselfLosesTheConditionNumberOnlyOnce()
    {
        ToeplitzLike a = Toeplitz(300, Hard["fourth difference"]);
        AssertClose(a.SolveMatrix(a * 1e200, Options) / 1e200, Identity(300), 1e-7);
    }

    /// <summary>All entries off the diagonal are equal, so the roundings of the pivots share a sign.</summary>
    [Test]
    public void TheDeterminantsEstimateCoversItsError([Values(2, 50, 1000, 4001)] int n, [Values(-20, -10, -1, 3)] int exponent)
    {
        double nugget = -Math.ScaleB(1, exponent) * 1.125;
        (int sign, Estimate logarithm) = Toeplitz(n, lag => lag == 0 ? 1 + nugget : 1).LogDeterminant(Options);
        Assert.That(sign, Is.EqualTo(Math.Sign(n + nugget) * (n % 2 == 0 ? -1 : 1)));
        Assert.That(
            logarithm.Value, Is.EqualTo(((n - 1) * Math.Log(-nugget)) + Math.Log(Math.Abs(n + nugget))).Within(logarithm.Error));
    }

    [Test]
    public void ASymmetricMatrixHasASignedDeterminant([Values(0.5, 3)] double beside)
    {
        (int sign, Estimate logarithm) = SymmetricToeplitz.FromColumn([1, beside]).SignedLogDeterminant(Options);
        Assert.That(sign * Math.Exp(logarithm.Value), Is.EqualTo(1 - (beside * beside)).Within(1e-14));
        Assert.That(
            SymmetricToeplitz.FromColumn([beside, beside]).SignedLogDeterminant(new() { ZeroIfSingular = true }).Sign, Is.Zero);
    }

    // Every order modulo 4, with uneven clusters; and both sides of where GKO stops keeping its panels.
    [TestCase(486, 1)]
    [TestCase(243, 1, Category = "Kernels")]
    [TestCase(491, 2)]
    [TestCase(160, 5)]
    [TestCase(161, 5, Category = "Kernels")]
    [TestCase(200, 60)]
    public void LargerMatricesMatchDenseOnes(int n, int rank)
    {
        LikeSample a = RandomGenerators(n, rank, n);
        double[] b = Noise(7 * n, 2), x = new double[b.Length];
        ToeplitzLikeSolver solver = a.Like.Factorize(Options);
        foreach (bool transpose in new[] { false, true })
        {
            ToeplitzLikeReport report = transpose ? solver.SolveTransposed(b, x) : solver.Solve(b, x);
            Matrix<double> solution = Matrix<double>.Build.Dense(n, 7, x);
            Matrix<double> dense = transpose ? a.Dense.Transpose() : a.Dense;
            Matrix<double> residual = (dense * solution) - Matrix<double>.Build.Dense(n, 7, b);
            Assert.That(residual.FrobeniusNorm() / (a.Like.EstimateTwoNorm() * solution.FrobeniusNorm()), Is.LessThan(1e-14));
            Assert.That(report.BackwardError, Is.LessThan(Backward));
            Assert.That(report.Solver, Is.EqualTo(method));
        }

        var lu = (a.Dense / a.Dense.FrobeniusNorm() * Math.Sqrt(2.0 * n)).LU();
        (int sign, Estimate logarithm) = a.Like.LogDeterminant(Options);
        double expected = Math.Log(Math.Abs(lu.Determinant)) + (n * Math.Log(a.Dense.FrobeniusNorm() / Math.Sqrt(2.0 * n)));
        Assert.That(sign, Is.EqualTo(Math.Sign(lu.Determinant)));
        Assert.That(logarithm.Value, Is.EqualTo(expected).Within(Math.Min(logarithm.Error, 1e-9)));
    }

    [Test]
    public void TheFactorsAreBackwardStableWithoutRefinement([Values(1, 2, 1000, 1001)] int n, [Values] bool transpose)
    {
        ToeplitzLike a = RandomToeplitz(n, n).Like;
        var factor = ProbedFactor.Of(a, method, new(a.Backend, 1, null, default));
        double[] b = Noise(n, 1), x = factor.Solve(new(n, 1, b), transpose, default).Values;
        double scale = factor.Norm * Vectors.Norm(x) / Vectors.Norm(b);
        a.Product.Multiply(x, transpose);
        Assert.That(Distance(x, b) / scale, Is.LessThan(1e-13));
    }

    [Test]
    public void TheErrorEstimateCoversTheError(
        [ValueSource(nameof(HardNames))] string name, [Values(30, 700)] int n,
        [Values("toeplitz", "generators", "levinson")] string kind)
    {
        double[] expected = Array.ConvertAll(Noise(n, 4), value => Math.Round(50 * value));
        double[] b = [.. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, n).Sum(j => Hard[name](i - j) * expected[j]))];
        double[] x = new double[n];
        ToeplitzLike a = Toeplitz(n, Hard[name]);
        (double[] left, double[] right) = a.GetGenerators();
        bool generators = kind == "generators";
        ToeplitzLikeOptions options = kind == "levinson" ? new() { Solver = ToeplitzLikeMethod.Levinson } : Options;
        ToeplitzLikeReport report = (generators ? ToeplitzLike.FromGenerators(n, left, right) : a).Solve(b, x, options);
        Assert.That(Distance(x, expected), Is.LessThanOrEqualTo(report.ErrorEstimate));
        Assert.That(report.ErrorEstimate, Is.LessThan(1e-15 + (report.ConditionEstimate * (generators ? 1e-14 : 1e-19))));
        Assert.That(report.BackwardError, Is.LessThan(Backward));
    }

    [Test]
    public void TheDeterminantOfTheLaplacianIsItsOrderPlusOne([Values(1, 2, 3, 4, 1009, 1010)] int n)
    {
        ToeplitzLike negated = Toeplitz(n, lag => Math.Abs(lag) switch { 0 => -2, 1 => 1, _ => 0 });
        (int sign, Estimate logarithm) = negated.LogDeterminant(Options);
        Assert.That(sign, Is.EqualTo(n % 2 == 0 ? 1 : -1));
        Assert.That(logarithm.Value, Is.EqualTo(Math.Log(n + 1)).Within(logarithm.Error));
        Assert.That(logarithm.Error, Is.LessThan(1e-7));
    }

    [Test]
    public void APermutationWithNoNonsingularLeadingBlockIsSolved([Values(2, 3, 641)] int n)
    {
        double[] b = Noise(n, 1), x = new double[n];
        Toeplitz(n, lag => lag == 1 || lag == 1 - n ? 1 : 0).Solve(b, x, Options);
        Assert.That(Distance(x, [.. b[1..], b[0]]), Is.LessThan(1e-15));
    }

    [Test]
    public void ACauchyFormWithSingularDiagonalBlocksIsSolved()
    {
        // Alternating signs move every frequency by half the circle, so the form's weight lies off its diagonal blocks.
        const int N = 400;
        var a = ToeplitzLike.FromDense(Matrix<double>.Build.Dense(N, N, (i, j) => i != j ? 0 : i % 2 == 0 ? 1 : -1).ToArray());
        double[] b = Noise(N, 1), x = new double[N];
        a.Solve(b, x, Options);
        Assert.That(Distance(x, [.. b.Select((value, i) => i % 2 == 0 ? value : -value)]), Is.LessThan(1e-13));
    }

    [Test]
    public void AnInverseNearAnEigenvalueLosesTheConditionNumberOnlyOnce()
    {
        double[] t = Noise(80, 8);
        Matrix<double> dense = Matrix<double>.Build.Dense(80, 80, (i, j) => t[Math.Abs(i - j)]);
        double shift = 1e-8 - dense.Evd().EigenValues[33].Real;
        dense += shift * Identity(80);
        AssertClose(
            ToeplitzLike.FromToeplitz(t, t).Shift(shift).Inverse(Options), dense.Inverse(), 2e-15 * dense.ConditionNumber());
    }

    [Test]
    public void SingularMatricesAreRefused([Values(3, 5, 17, 101, 257)] int n)
    {
        Func<int, double>[] singular =
            [_ => 0, _ => 1, lag => lag, lag => Math.Cos(lag), lag => lag == 1 ? 1 : 0, Hard["zero diagonal"], Hard["skew"]];
        foreach (Func<int, double> diagonal in singular)
        {
            double[] b = new double[n];
            Toeplitz(n, diagonal).Multiply(Noise(n, 1), b);
            Assert.That(
                () => Toeplitz(n, diagonal).Solve(b, b, Options),
                Throws.TypeOf<SingularMatrixException>().With.Message.Contains("singular"));
            Assert.Throws<SingularMatrixException>(
                () => Toeplitz(n, diagonal).Solve(b, b, new() { Solver = ToeplitzLikeMethod.Levinson }));
            Assert.That(Toeplitz(n, diagonal).Determinant(Options with { ZeroIfSingular = true }), Is.Zero);
            Assert.Throws<SingularMatrixException>(() => (Toeplitz(n, diagonal) * RandomToeplitz(n, 2).Like).Inverse(Options));
        }
    }

    /// <summary>Their symbols wind more than once, so several singular values vanish exponentially, at different rates.</summary>
    [TestCase(225, new[] { -4, 5, 0, 3, -1, -8, -2 }, 1)]
    [TestCase(213, new[] { 19, 1, 6, 13, 14, -29, -47 }, 1)]
    [TestCase(207, new[] { 2, 1, 3, -5, -11, -2, 10 }, 2)]
    [TestCase(223, new[] { 65, 82, -217, -43, -152, 235, 204, -128 }, 3)]
    public void ANullVectorBehindAnotherSensitiveDirectionIsFound(int n, int[] band, int above) =>
        Assert.Throws<SingularMatrixException>(() => SolveBanded(n, band, above));

    [Test]
    public void ABandedMatrixOfAnyWindingIsRefusedOrSolvedWithinItsEstimate()
    {
        var random = new Random(1);
        int solved = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            int[] band = [.. Enumerable.Range(0, random.Next(5, 10)).Select(_ => random.Next(-40, 41))];
            try
            {
                (double error, double estimate) = SolveBanded(random.Next(60, 200), band, above: random.Next(1, 3));
                Assert.That(error, Is.LessThanOrEqualTo(estimate), $"Trial {trial}");
                solved++;
            }
            catch (Exception refusal) when (refusal is SingularMatrixException or AccuracyException)
            {
                continue;
            }
        }

        Assert.That(solved, Is.GreaterThan(150));
    }

    [Test]
    public void EverySmallMatrixOfSignsIsSolvedOrRefusedRightly([Range(1, 3)] int n)
    {
        for (int code = 0; code < Math.Pow(3, (2 * n) - 1); code++)
        {
            double Diagonal(int lag) => (code / (int)Math.Pow(3, n - 1 + lag) % 3) - 1;
            double expected = Math.Round(Matrix<double>.Build.Dense(n, n, (i, j) => Diagonal(i - j)).Determinant());
            Assert.That(
                () => Toeplitz(n, Diagonal).Determinant(Options),
                expected == 0 ? Throws.TypeOf<SingularMatrixException>() : Is.EqualTo(expected).Within(1e-14));
        }
    }

    [Test]
    public void EntriesWhoseSquaresUnderflowDoNoHarm([Values(1e-30, 1e-158, 1e-162, 1e-310)] double tiny) =>
        AssertClose(Toeplitz(9, lag => lag == 0 ? 1 : tiny).Inverse(Options), Identity(9), 1e-15);

    [Test]
    public void EachRightHandSideKeepsItsOwnScale([Values(1e-150, 1, 1e150)] double scale)
    {
        double[] b = [1e150, 2e150, 3e150, 4e150, 0, 0, 0, 0, 4e-150, 3e-150, 2e-150, 1e-150];
        Toeplitz(4, lag => scale * (Math.Abs(lag) + 1)).Solve(b, b, Options);
        Assert.That(b[..4].Select(value => value * scale / 1e150), Is.EqualTo(new double[] { 1, 0, 0, 0 }).Within(1e-14));
        Assert.That(b[4..8], Is.All.Zero);
        Assert.That(b[8..].Select(value => value * scale / 1e-150), Is.EqualTo(new double[] { 0, 0, 0, 1 }).Within(1e-14));
    }

    [Test]
    public void AFailedSolveLeavesItsInputAlone()
    {
        double[] b = [1e300, 1e300];
        ToeplitzLike a = Toeplitz(2, lag => 2 + lag);
        Assert.Throws<OverflowException>(() => (a * 1e-300).Solve(b, b, Options));
        Assert.Throws<AccuracyException>(() => (a * 1e300 * 1e300 * 1e300).Solve(b, b, Options));
        Assert.Throws<AccuracyException>(() => a.Solve(b, b, Options with { Tolerance = 1e-18 }));
        Assert.Throws<OperationCanceledException>(() => a.Solve(b, b, Options, null, new(canceled: true)));
        Assert.That(b, Is.All.EqualTo(1e300));
    }

    [Test]
    public void ThreadsChangeNoBit()
    {
        ToeplitzLike a = RandomToeplitz(587, 1).Like;
        double[] b = Noise(587 * 100, 2), one = new double[b.Length], many = new double[b.Length];
        a.Solve(b, one, Options with { Threads = 1 });
        a.Solve(b, many, Options with { Threads = 5 });
        Assert.That(many.AsSpan().SequenceEqual(one));
        a.Multiply(many, many);
        Assert.That(Distance(many, b), Is.LessThan(1e-12));
    }

    [Test]
    public void TheDefaultChoosesByTheCrossover()
    {
        int n = (2 * CauchyFactorization.HierarchicalOrderPerRank) + (method == ToeplitzLikeMethod.Gko ? 0 : 1);
        Assert.That(Toeplitz(n, Hard["ramp"]).Solve(Noise(n, 1), new double[n]).Solver, Is.EqualTo(method));
    }

    [Test]
    public void ALargePrimeOrderIsSolved()
    {
        // A[i, j] is p^(i−j) below the diagonal and q^(j−i) above it, and its inverse is tridiagonal.
        (int n, double p, double q) = (method == ToeplitzLikeMethod.Gko ? 2003 : 8191, 0.5, -0.75);
        double[] b = Noise(n, 1), x = new double[n];
        Toeplitz(n, lag => lag >= 0 ? Math.Pow(p, lag) : Math.Pow(q, -lag)).Solve(b, x, Options);
        double Entry(int i) =>
            (i == 0 ? b[0] - (q * b[1]) : b[i] - (p * b[i - 1]) + (i == n - 1 ? 0 : q * ((p * b[i]) - b[i + 1]))) / (1 - (p * q));
        Assert.That(Distance(x, [.. Enumerable.Range(0, n).Select(Entry)]), Is.LessThan(1e-15));
    }

    private static string[] HardNames() => [.. Hard.Keys];

    /// <summary>The band lists the diagonals from the highest. Whole numbers keep the right-hand side exact.</summary>
    private (double Error, double Estimate) SolveBanded(int n, int[] band, int above)
    {
        double Entry(int lag) => band.ElementAtOrDefault(lag + above);
        (double[] expected, double[] x) = WholeSystem(n, Entry, 1);
        ToeplitzLikeReport report = Toeplitz(n, Entry).Solve(x, x, Options);
        return (Distance(x, expected), report.ErrorEstimate);
    }
}
