namespace HpcMarkov.Tests;

internal sealed class RationalFitTests
{
    private static readonly Interval Negative = new(double.NegativeInfinity, 0);

    [Test]
    public void EllipticFunctionsMatchClosedForms()
    {
        // K(1/√2) = Γ(1/4)²/(4√π), and dn(K/2) = √k′.
        Assert.That(Elliptic.K(Math.Sqrt(0.5)), Is.EqualTo(1.8540746773013719).Within(1e-15));
        foreach (double complement in new[] { 0.9, 1e-3, 1e-8 })
        {
            Assert.That(Elliptic.At(0.5, complement).Dn, Is.EqualTo(Math.Sqrt(complement)).Within(1e-11).Percent);
        }
    }

    [Test]
    public void TheAPrioriBoundHoldsAndIsSharp(
        [Values(2, 1e3, 1e12)] double condition, [Values(double.NegativeInfinity, -3)] double alpha)
    {
        MarkovFunction function = MarkovFunction.WorstCase(new(alpha, 0));
        var condenser = new Condenser(function.Support, new(1 / condition, 1));
        for (int m = condenser.Degree(1e-2); m < condenser.Degree(1e-13); m += 2)
        {
            RationalInterpolant r = InterpolantStrategy.Auto.Interpolate(function, condenser.Nodes(2 * m));
            double error = WorstError(r, z => Math.Sqrt(double.IsFinite(alpha) ? -alpha / (z - alpha) / z : 1 / z), 1 / condition);
            Assert.That(error / condenser.APrioriBound(m), Is.InRange(0.4, 1), $"degree {m}");
        }
    }

    [Test]
    public void PowersReachRoundingLevel(
        [Values(1, 1e6, 1e15)] double condition, [Values(-0.5, -1.0 / 3, -1e-8, -1e-17, -0.99999999)] double power)
    {
        RationalFit fit = Fit(new MarkovPower(power), new(1 / condition, 1), 1e-16);
        Assert.That(fit.Error, Is.LessThan(4e-16));
        Assert.That(WorstError(fit.Interpolant, z => Math.Pow(z, power), 1 / condition), Is.LessThan(5e-16));
    }

    [TestCase(1e6)]
    [TestCase(1e15)]
    public void ValuesGivenInDoubleLoseLittle(double condition)
    {
        RationalFit fit = Fit(
            MarkovFunction.From(z => 1 / Math.Cbrt(z), Negative), new(1 / condition, 1), 1e-16);
        Assert.That(WorstError(fit.Interpolant, z => 1 / Math.Cbrt(z), 1 / condition), Is.LessThan(3e-15));
    }

    [Test]
    public void ARationalFunctionIsRecovered()
    {
        static double F(double z) => (2 / (z + 1)) + (3 / (z + 5));
        RationalFit fit = Fit(MarkovFunction.From(F, new(-5, -1)), new(0.01, 1), 1e-16);
        Assert.That(WorstError(fit.Interpolant, F, 0.01), Is.LessThan(1e-14));
    }

    [Test]
    public void OtherFunctionsAreRefused()
    {
        Func<double, double>[] functions = [z => Math.Exp(-z), Math.Sqrt, z => -1 / z, z => 1 / (z * z), _ => double.NaN];
        foreach (Func<double, double> f in functions)
        {
            Assert.That(
                () => Fit(MarkovFunction.From(f, Negative), new(0.1, 10), 1e-12),
                Throws.ArgumentException.With.Message.Contains("not a Markov function"));
        }
    }

    private static RationalFit Fit(MarkovFunction function, Interval interval, double tolerance) =>
        RationalFit.Find(new(function, interval, InterpolantStrategy.Auto), tolerance);

    private static double WorstError(RationalInterpolant r, Func<double, double> f, double lower) =>
        Enumerable.Range(0, 1001).Select(i => Math.Pow(lower, i / 1000.0)).Max(z => Math.Abs(1 - (r.Evaluate(z) / f(z))));
}
