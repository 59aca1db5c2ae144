namespace HpcMarkov.Native.Tests;

/// <summary>Whole jobs: against closed forms, and against the embedded kernel.</summary>
public sealed class JobContractTests(string name) : BackendContract(name)
{
    [Test]
    public void TheLaplacianHasItsKnownInverseRoot()
    {
        // The condition number is 4e6, so these digits need the exact residual.
        const int Order = 3001;
        int[] modes = [1, 2, 700, Order];
        double Root(int k) => 2 * double.SinPi(k / (2.0 * (Order + 1)));
        double[] Mixture(Func<int, double> weight) => [.. Enumerable.Range(1, Order).Select(i =>
            modes.Sum(k => weight(k) * double.SinPi(i * k % (2 * (Order + 1)) / (Order + 1.0))))];
        var y = new double[Order];
        ToeplitzFunction root = SymmetricToeplitz.FromColumn(Models.Laplacian(Order), Backend).InverseSqrt();
        root.Apply(Mixture(_ => 1), y);
        Assert.That(Error(y, Mixture(k => 1 / Root(k))), Is.LessThan(1e-13));
        Assert.That(root.Report.Backend, Is.EqualTo(Backend.Name));
    }

    [Test]
    public void TheLaplacianHasItsKnownSolution([Values] SolverMethod method)
    {
        const int Order = 5000;
        double[] x = [.. Enumerable.Repeat(2.0, Order)];
        SymmetricToeplitz.FromColumn(Models.Laplacian(Order), Backend).Solve(x, x, new() { Solver = method });
        Assert.That(Error(x, [.. Enumerable.Range(1, Order).Select(i => (double)i * (Order + 1 - i))]), Is.LessThan(1e-14));
    }

    [Test]
    public void AnAutoregressionHasItsKnownDeterminant()
    {
        const int Order = 10_007;
        double[] column = [.. Enumerable.Range(0, Order).Select(k => Math.Pow(0.99, k))];
        double value = SymmetricToeplitz.FromColumn(column, Backend).LogDeterminant().Value;
        Assert.That(value, Is.EqualTo((Order - 1) * Math.Log(1 - (0.99 * 0.99))).Within(1e-10).Percent);
    }

    [Test]
    public void AnIndefiniteMatrixIsRefused()
    {
        double[] column = Models.FractionalGaussianNoise(3000, 0.8);
        column[2000] = 2;
        Assert.Throws<NotPositiveDefiniteException>(() => SymmetricToeplitz.FromColumn(column, Backend).LogDeterminant());
    }

    [Test]
    public void JobsAgreeWithTheEmbeddedKernel([Values(1, 100, 4099)] int order, [Values] bool sampled)
    {
        double[] column = sampled
            ? Models.SampleAutocovariance(Noise(8 * order))[..order]
            : Models.FractionalGaussianNoise(order, 0.8);
        column[0] += 0.25;
        double[][] actual = Jobs(SymmetricToeplitz.FromColumn(column, Backend), 2, 0);
        double[][] expected = Jobs(SymmetricToeplitz.FromColumn(column), 2, 0);
        Assert.That(actual.Zip(expected, Error), Is.All.LessThan(1e-13));
    }

    [Test]
    public void ThreadsAndAlignmentChangeNoBit()
    {
        double[] column = Models.FractionalGaussianNoise(5003, 0.8);
        double[] Results(int threads, int offset) =>
            [.. Jobs(SymmetricToeplitz.FromColumn(column, Backend), threads, offset).SelectMany(job => job)];
        double[] serial = Results(1, 0);
        Assert.That(SameBits(Results(2, 1), serial));
        Assert.That(SameBits(Results(7, 4), serial));
    }

    [Test]
    public void AWarmProductAllocatesNothing()
    {
        var matrix = SymmetricToeplitz.FromColumn(Models.FractionalGaussianNoise(1000, 0.8), Backend);
        double[] x = Noise(1000), y = new double[1000];
        matrix.Multiply(x, y);
        long before = GC.GetAllocatedBytesForCurrentThread();
        matrix.Multiply(x, y);
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
    }

    private static double[][] Jobs(SymmetricToeplitz matrix, int threads, int offset)
    {
        var options = new ComputeOptions { Threads = threads };
        double[] b = Noise(3 * matrix.Order);
        Span<double> x = Placed(b, offset), y = Placed(b, offset);
        List<double[]> results = [[matrix.LogDeterminant(options).Value]];
        matrix.Multiply(x, y, threads);
        results.Add(y.ToArray());
        matrix.Solve(x, y, options);
        results.Add(y.ToArray());
        foreach (MatrixFunction function in new[] { MatrixFunction.InverseSqrt, MatrixFunction.Log, MatrixFunction.Power(1.3) })
        {
            ToeplitzFunction built = matrix.Function(function, options);
            built.Apply(x, y, threads);
            results.AddRange(y.ToArray(), built.Diagonal());
        }

        return [.. results];
    }
}
