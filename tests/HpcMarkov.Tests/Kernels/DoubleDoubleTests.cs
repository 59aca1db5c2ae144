namespace HpcMarkov.Tests;

/// <summary>The references rest on this type, so it is held against published digits.</summary>
internal sealed class DoubleDoubleTests
{
    [Test]
    public void ConstantsHaveThirtyDigits()
    {
        static double Gap(DoubleDouble got, double high, double low) => Math.Abs((got - new DoubleDouble(high, low)).High / high);
        Assert.That(Gap(DoubleDouble.Exp(1), 2.718281828459045, 1.4456468917292502e-16), Is.LessThan(1e-30));
        Assert.That(Gap(DoubleDouble.Log(10), 2.302585092994046, -2.1707562233822494e-16), Is.LessThan(1e-30));
        Assert.That(Gap(DoubleDouble.Sqrt(2), 1.4142135623730951, -9.667293313452913e-17), Is.LessThan(1e-30));
        Assert.That(Gap((DoubleDouble)1 / 3, 1.0 / 3, 1.850371707708594e-17), Is.LessThan(1e-30));
    }

    [TestCase(1e-250)]
    [TestCase(0.7)]
    [TestCase(1.0000000001)]
    [TestCase(1.4)]
    [TestCase(1e300)]
    public void ExpUndoesLog(double x) =>
        Assert.That(Math.Abs((DoubleDouble.Exp(DoubleDouble.Log(x)) - x).High / x), Is.LessThan(1e-28));
}
