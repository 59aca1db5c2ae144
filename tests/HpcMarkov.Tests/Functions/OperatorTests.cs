namespace HpcMarkov.Tests;

internal sealed class OperatorTests
{
    [Test]
    public void EntriesTraceAndDiagonalAgreeWithTheEigensystem(
        [Values(-0.5, 0.3, 1, 2.5, -3, -2.2)] double power, [Values(2, 31, 32)] int n)
    {
        double[] column = Models.FractionalGaussianNoise(n, 0.7).Times(37);
        DenseMatrix want = new WideEigensystem(column).Function(MatrixFunction.Power(power));
        ToeplitzFunction built = column.Matrix().Power(power);
        double[] diagonal = [.. Enumerable.Range(0, n).Select(i => want[i, i])];
        Assert.That(Measures.Normwise(DenseMatrix.Create(n, n, (i, j) => built[i, j]), want), Is.LessThan(1e-14));
        Assert.That(Measures.Relative(built.Diagonal(), diagonal), Is.LessThan(1e-14));
        Assert.That(built.Trace(), Is.EqualTo(diagonal.Sum()).Within(1e-12).Percent);
    }

    [Test]
    public void AHighPowerDoesNotOverflowOnTheWay()
    {
        double[] column = [0.99, 0.001];
        double want = (Math.Pow(0.991, 2000) + Math.Pow(0.989, 2000)) / 2;
        Assert.That(column.Matrix().Power(2000).Applied([1, 0])[0], Is.EqualTo(want).Within(1e-9).Percent);
        Assert.That(() => column.Matrix().Power(2000).Trace(), Throws.TypeOf<NotSupportedException>());
        Assert.That(() => column.Times(1e200).Matrix().Power(2), Throws.TypeOf<OverflowException>());
        Assert.That(() => column.Times(1e200).Matrix().Power(-2), Throws.TypeOf<OverflowException>());
    }

    [Test]
    public void TheThreadCountChangesNoBit([Values("fgn-0.95", "sample")] string name)
    {
        SymmetricToeplitz t = Gallery.Named(name, name == "sample" ? 5003 : 70_001).Matrix();
        double[] block = Gallery.Noise(3 * t.Order), want = t.Sqrt(new() { Threads = 1, Tolerance = 1e-8 }).Applied(block, threads: 1);
        foreach (int threads in new[] { 2, 7 })
        {
            ToeplitzFunction root = t.Sqrt(new() { Threads = threads, Tolerance = 1e-8 });
            Assert.That(root.Applied(block, threads).SequenceEqual(want));
            Assert.That(root.Applied(block[..t.Order], threads).SequenceEqual(want.AsSpan(0, t.Order)));
        }
    }

    [Test]
    public void EightThreadsSharingAnOperatorGetTheSerialBits()
    {
        SymmetricToeplitz t = Gallery.Named("fgn-0.95", 4099).Matrix();
        ToeplitzFunction serial = t.Power(-1.5), shared = t.Power(-1.5);
        double[][] inputs = [.. Enumerable.Range(0, 8).Select(seed => Gallery.Noise(4099, seed))];
        double[][] wanted = [.. inputs.Select(x => serial.Applied(x, 1))];
        Task<bool>[] users = [.. inputs.Select((x, k) => Task.Factory.StartNew(
            () => Enumerable.Range(0, 20).All(round => shared.Applied(x, 1 + (round % 4)).SequenceEqual(wanted[k])),
            TaskCreationOptions.LongRunning))];
        Assert.That(users.Select(user => user.Result), Is.All.True);
    }

    [TestCase(100, 1, 100_000)]
    [TestCase(600, 1, 2000)]
    [TestCase(4099, 2, 200)]
    public void AWarmOperatorAllocatesNothing(int n, int threads, int applications)
    {
        ToeplitzFunction root = Gallery.Named("fgn-0.2", n).Matrix().Sqrt(new() { Tolerance = 1e-4 });
        double[] x = Gallery.Noise(n), y = new double[n];
        long Allocated(int times)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < times; i++)
            {
                root.Apply(x, y, threads);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // A second thread's buffers come when it first joins in, and the thread pool grows its queue now and then.
        Allocated(200);
        Assert.That(Enumerable.Range(0, 4).Min(_ => Allocated(applications / 4)), Is.Zero);
    }

    [Test]
    public void ProgressArrivesAndCancellationStops()
    {
        using var source = new CancellationTokenSource();
        List<ComputeProgress> seen = [];
        var progress = new Listener(report =>
        {
            seen.Add(report);
            if (report.Fraction > 0.3)
            {
                source.Cancel();
            }
        });
        SymmetricToeplitz t = Gallery.Named("fgn-0.2", 2000).Matrix();
        Assert.That(() => t.Log(new() { Threads = 1 }, progress, source.Token), Throws.InstanceOf<OperationCanceledException>());
        Assert.That(seen[^1].Fraction, Is.InRange(0.3, 0.6));
        Assert.That(
            () => t.Log().Apply(new double[2000], new double[2000], 3, source.Token),
            Throws.InstanceOf<OperationCanceledException>());
    }

    [Test]
    public void AUsersStrategyIsUsedAndMeasured()
    {
        double[] column = Models.Autoregressive(40, 0.5);
        ToeplitzFunction built = column.Matrix().InverseSqrt(new() { Strategy = new SinglePrecision() });
        double error = Measures.Normwise(built.Applied(), new WideEigensystem(column).Function(MatrixFunction.InverseSqrt));
        Assert.That(built.Report.Strategy, Is.EqualTo("single"));
        Assert.That(error, Is.InRange(1e-11, built.Report.ErrorEstimate));
    }

    [Test]
    public void BadOptionsAreNamed()
    {
        SymmetricToeplitz t = Models.Laplacian(3).Matrix();
        Assert.That(() => t.Log(new() { Tolerance = 0 }), Throws.ArgumentException.With.Message.Contains("tolerance"));
        Assert.That(() => t.Log(new() { Threads = 0 }), Throws.ArgumentException.With.Message.Contains("threads"));
        Assert.That(() => t.Log(new() { Interval = new(2, 1) }), Throws.ArgumentException.With.Message.Contains("interval"));
        Assert.That(() => t.Power(double.NaN), Throws.ArgumentException.With.Message.Contains("exponent"));
        Assert.That(
            () => MemoryBudget.Require(1L << 50, "this"),
            Throws.TypeOf<InsufficientMemoryException>().With.Message.Contains("1,073,741,824 MiB"));
    }

    [Test]
    public void AFactorizationReportsItsProgress()
    {
        List<double> seen = [];
        Gallery.Named("fgn-0.2", 40_000).Matrix().LogDeterminant(progress: new Listener(report => seen.Add(report.Fraction)));
        Assert.That(seen, Is.Ordered.And.Count.GreaterThan(30).And.Some.InRange(0.9, 1));
    }

    private sealed class Listener(Action<ComputeProgress> listen) : IProgress<ComputeProgress>
    {
        public void Report(ComputeProgress value) => listen(value);
    }

    private sealed class SinglePrecision : IInterpolantStrategy
    {
        public string Name => "single";

        public RationalInterpolant Interpolate(MarkovFunction markovFunction, ReadOnlySpan<double> nodes) =>
            InterpolantStrategy.Auto.Interpolate(markovFunction, nodes) is PartialFractions exact
                ? new PartialFractions(exact.Poles, Array.ConvertAll(exact.Residues.ToArray(), residue => (double)(float)residue))
                : null;
    }
}
