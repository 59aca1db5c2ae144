using static HpcMarkov.Tests.LikeSamples;

namespace HpcMarkov.Tests;

internal sealed class RouteChooserTests
{
    private const int Order = 1 << 16;

    /// <summary>The smaller the shift, the further the solutions of a shifted Laplacian reach.</summary>
    [TestCase(0, "panels")]
    [TestCase(1e-4, "panels")]
    [TestCase(1e-2, "generators")]
    public void OneVectorWithAShortColumnTakesPanelsUnlessTheSolutionsDieOut(double shift, string form)
    {
        double[] column = Models.Laplacian(Order), x = Noise(Order, 1), y = new double[Order];
        column[0] += shift;
        var matrix = SymmetricToeplitz.FromColumn(column);
        Assert.That(matrix.ApplyFunction(MatrixFunction.Sqrt, x, y).Form, Is.EqualTo(form));
        matrix.ApplyFunction(MatrixFunction.Sqrt, y, y);
        matrix.Multiply(x, x);
        Assert.That(Distance(y, x), Is.LessThan(1e-13));
    }

    [Test]
    public void AWarmLanczosRunAllocatesNoBasis()
    {
        const int N = 1 << 13, Steps = 200;
        var matrix = SymmetricToeplitz.FromColumn([.. Enumerable.Range(0, N).Select(lag => Math.Pow(0.9, lag))]);
        double[] x = Noise(N, 1), y = new double[N];
        Report Run() => matrix.ApplyFunction(MatrixFunction.InverseSqrt, x, y, new() { Tolerance = 1e-11, Threads = 1 });
        Assert.That(Run().Solver, Is.EqualTo("lanczos"));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Run();
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(Steps / 10 * N * sizeof(double)));
    }
}
