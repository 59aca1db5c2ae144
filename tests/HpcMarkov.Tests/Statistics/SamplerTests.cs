namespace HpcMarkov.Tests;

public class SamplerTests
{
    private static IEnumerable<TestCaseData> Embeddable =>
    [
        new("one entry", new[] { 3.0 }),
        new("long memory", Models.FractionalGaussianNoise(64, 0.95)),
        new("short memory", Models.FractionalGaussianNoise(97, 0.2)),
        new("ends far above zero", Models.Autoregressive(100, 0.999)),
        new("alternating, even order", Models.Autoregressive(100, -0.999)),
        new("alternating, odd order", Models.Autoregressive(101, -0.999)),
        new("banded", Models.Laplacian(101)),
        new("singular in double precision", Models.Gaussian(100, 5)),
        new("huge", Models.Arfima(50, 0.3).Times(1e300)),
        new("tiny, odd exponent", Models.Autoregressive(50, 0.99).Times(Math.ScaleB(1, -1001))),
    ];

    /// <summary>A sample is A·z, so its covariance is A·Aᵀ: this needs no statistics.</summary>
    [TestCaseSource(nameof(Embeddable))]
    public void TheEmbeddingHasTheCovarianceExactly(string name, double[] column)
    {
        SymmetricToeplitz matrix = column.Matrix();
        CovarianceEmbedding embedding = CovarianceEmbedding.Find(matrix);
        Assert.That(embedding, Is.Not.Null, name);
        var map = new DenseMatrix(column.Length, embedding.NoiseLength);
        for (int j = 0; j < map.Columns; j++)
        {
            var unit = new double[map.Columns];
            unit[j] = 1;
            embedding.Colour(unit, new double[map.Columns], map.Column(j));
        }

        double error = Measures.Normwise(Backend.Managed.Dense.Multiply(map, map.Transpose()), matrix.ToDense().AsMatrix());
        Assert.That(error, Is.AtMost(embedding.Error), name);
        Assert.That(embedding.Error, Is.LessThan(2e-14), name);
        var exact = new WideEigensystem(column);
        Assert.That(new[] { exact.Least, exact.Greatest }, Is.All.InRange(embedding.Interval.Lower, embedding.Interval.Upper), name);
    }

    [TestCase(1e-2)]
    [TestCase(1e-12)]
    public void AnIndefiniteEmbeddingFallsBackOnTheRoot(double nugget)
    {
        double[] column = Models.Gaussian(80, 40).Plus(nugget), noise = new double[80], sample = new double[80];
        GaussianSampler sampler = column.Matrix().Sampler();
        sampler.Sample(5, sample, first: 7);
        WhiteNoise.Fill(5, 7, noise);
        DenseMatrix root = new WideEigensystem(column).Function(MatrixFunction.Sqrt);
        double[] want = [.. noise.Select((_, i) => Vectors.Dot(root.Column(i), noise))];
        Assert.That(sampler.UsesEmbedding, Is.False);
        Assert.That(Measures.Relative(sample, want), Is.LessThan(1e-13));
    }

    [Test]
    public void AMatrixWithinRoundingOfSingularIsStillSampled(
        [Values(1e-14, 2e-14, 4e-14)] double nugget, [Values(0.3, 0.6)] double band)
    {
        // A sample is R·z for known noise z, and R is symmetric, so its squared norm must be zᵀ·T·z.
        const int Order = 88;
        SymmetricToeplitz matrix = Gallery.Prolate(Order, band).Plus(nugget).Matrix();
        GaussianSampler sampler = matrix.Sampler();
        double[] sample = new double[Order], noise = new double[Order], product = new double[Order];
        sampler.Sample(2, sample);
        WhiteNoise.Fill(2, 0, noise);
        matrix.Multiply(noise, product);
        double allowed = sampler.Report.ErrorEstimate * Vectors.Dot(noise, noise);
        Assert.That(Vectors.Dot(sample, sample), Is.EqualTo(Vectors.Dot(noise, product)).Within(allowed));
        Assert.That(sampler.Report.ErrorEstimate, Is.LessThan(2e-12));
    }

    [TestCase("fgn-0.95", true)]
    [TestCase("prolate", false)]
    public void WhitenedSamplesAreWhite(string name, bool embedded)
    {
        const int Order = 40, Count = 5000;
        SymmetricToeplitz matrix = Gallery.Named(name, Order).Matrix();
        GaussianSampler sampler = matrix.Sampler();
        var x = new DenseMatrix(Order, Count);
        sampler.Sample(11, x.Values);
        matrix.Whiten(x.Values, x.Values);
        double[] covariance = Backend.Managed.Dense.Multiply(x, x.Transpose()).Values.Times(1.0 / Count);
        Assert.That(sampler.UsesEmbedding, Is.EqualTo(embedded));
        Assert.That(
            covariance, Is.EqualTo(DenseMatrix.Create(Order, Order, (i, j) => i == j ? 1 : 0).Values).Within(5 / Math.Sqrt(Count)));
    }

    [TestCase("fgn-0.95")]
    [TestCase("prolate")]
    public void ThreadsAndBatchesChangeNoBit(string name)
    {
        const int Order = 4201;
        SymmetricToeplitz matrix = Gallery.Named(name, Order).Plus(0.01).Matrix();
        double[] serial = new double[5 * Order], pieces = new double[5 * Order];
        matrix.Sampler(new() { Threads = 1 }).Sample(3, serial, threads: 1);
        GaussianSampler sampler = matrix.Sampler(new() { Threads = 3 });
        sampler.Sample(3, pieces.AsSpan(0, Order), threads: 4);
        sampler.Sample(3, pieces.AsSpan(Order), first: 1, threads: 3);
        Assert.That(pieces.SequenceEqual(serial));
    }

    [Test]
    public void BadInputIsRefused()
    {
        Assert.That(() => SymmetricToeplitz.FromColumn([1, 2]).Sampler(), Throws.TypeOf<NotPositiveDefiniteException>());
        Assert.That(() => SymmetricToeplitz.FromColumn([0, 0]).Sampler(), Throws.TypeOf<NotPositiveDefiniteException>());
        Assert.That(() => SymmetricToeplitz.FromColumn([1, 1 + 1e-12]).Sampler(), Throws.TypeOf<NotPositiveDefiniteException>());
        SymmetricToeplitz matrix = Models.Laplacian(4).Matrix();
        Assert.That(() => matrix.Sampler(new() { Tolerance = 1e-17 }), Throws.TypeOf<AccuracyException>());
        Assert.That(() => matrix.Sampler(new() { Interval = new(1, 2) }), Throws.ArgumentException);
        Assert.That(() => matrix.Sampler().Sample(0, new double[6]), Throws.ArgumentException.With.Message.Contain("order 4"));
        Assert.That(() => matrix.Sampler().Sample(0, new double[8], long.MaxValue), Throws.InstanceOf<ArgumentException>());
        Assert.That(
            () => matrix.Sampler().Sample(0, new double[4], cancellationToken: new(true)),
            Throws.InstanceOf<OperationCanceledException>());
    }
}
