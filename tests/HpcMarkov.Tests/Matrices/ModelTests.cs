namespace HpcMarkov.Tests;

/// <summary>The right values come from the textbook formulas in 50-digit arithmetic.</summary>
internal sealed class ModelTests
{
    private const int Far = 1_000_000;

    [TestCase(0.8, 0.5157165665103982, 0.36833993437684803, 0.0019109144186568788)]
    [TestCase(0.2, -0.34024604461355284, -0.04358512381521442, -3.014263717812542e-11)]
    [TestCase(0.5000001, 1.3862944564808136e-07, 5.232483133926333e-08, 1.0000029625802893e-13)]
    public void FractionalGaussianNoiseDoesNotCancel(double hurst, double first, double second, double far)
    {
        double[] column = Models.FractionalGaussianNoise(Far + 1, hurst);
        Assert.That(
            new[] { column[0], column[1], column[2], column[Far] }, Is.EqualTo(new[] { 1, first, second, far }).Within(3).Ulps);
    }

    [TestCase(0.45, 3.6424296291268536, 2.980169696558335, 0.7512953975173954)]
    [TestCase(-0.75, 1.573787465354795, -0.6744803422949122, -2.9920671030123816e-16)]
    public void ArfimaKeepsItsDigits(double d, double variance, double first, double far)
    {
        double[] column = Models.Arfima(Far + 1, d);
        Assert.That(new[] { column[0], column[1], column[Far] }, Is.EqualTo(new[] { variance, first, far }).Within(1).Ulps);
    }

    [Test]
    public void DecayingKernelsKeepTheirDigitsInTheTail()
    {
        double[] tails = [.. new[] { 0.5, 1.5, 2.5 }.Select(nu => Models.Matern(2001, nu, 7)[2000]), Models.Gaussian(201, 7)[200]];
        Assert.That(
            tails,
            Is.EqualTo(new[] { 8.238768756237697e-125, 5.961264626245939e-213, 4.7335133170274444e-273, 5.45690209473263e-178 })
                .Within(4).Ulps);
    }

    [Test]
    public void LimitingCasesAreExact()
    {
        Assert.That(Models.FractionalLaplacian(4, 2), Is.EqualTo(Models.Laplacian(4)));
        Assert.That(Models.FractionalGaussianNoise(3, 0.5), Is.EqualTo(new[] { 1.0, 0, 0 }));
        Assert.That(Models.Autoregressive(3, 0), Is.EqualTo(new[] { 1.0, 0, 0 }));
        Assert.That(Models.Autoregressive(3, -0.5), Is.EqualTo(new[] { 1, -0.5, 0.25 }));
        Assert.That(Models.Gaussian(2, 1e-320), Is.EqualTo(new[] { 1.0, 0 }));
        Assert.That(Models.Matern(2, 1.5, 1e-320), Is.EqualTo(new[] { 1.0, 0 }));
    }

    [Test]
    public void SampleAutocovarianceRemovesALargeMean() =>
        Assert.That(
            Models.SampleAutocovariance([1e15 + 1, 1e15 + 2, 1e15 + 6]),
            Is.EqualTo(new[] { 14.0 / 3, -1.0 / 3, -2 }).Within(2e-15));

    [Test]
    public void BadParametersAreNamed()
    {
        Assert.That(() => Models.FractionalGaussianNoise(4, 1), Throws.ArgumentException.With.Message.Contains("hurst"));
        Assert.That(() => Models.Matern(4, 1, 1), Throws.ArgumentException.With.Message.Contains("smoothness"));
        Assert.That(() => Models.Gaussian(4, double.NaN), Throws.ArgumentException.With.Message.Contains("length"));
        Assert.That(() => Models.Laplacian(0), Throws.ArgumentException.With.Message.Contains("empty"));
        Assert.That(() => Models.Laplacian(int.MaxValue), Throws.ArgumentException.With.Message.Contains("limit"));
    }
}
