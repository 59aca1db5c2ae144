namespace HpcMarkov.Native.Tests;

public sealed class ConvolutionContractTests(string name) : BackendContract(name)
{
    /// <summary>Every odd part that a length can have, and some longer powers of two.</summary>
    private static readonly int[] Lengths = [128, 256, 384, 640, 1152, 1920, 3200, 3456, 4096, 5760];

    [Test]
    public void ProductsMatchTheDefinition([ValueSource(nameof(Lengths))] int length, [Values] bool transposed)
    {
        ConvolutionPlan plan = Backend.Plan(length);
        double[] x = Noise(length), column = Noise(length, 2), y = new double[length];
        plan.InverseOfProduct(Spectrum(plan, x), Spectrum(plan, column), transposed, new double[length], y);
        Assert.That(Error(y, SkewProduct(column, x, transposed)), Is.LessThan(10 * Epsilon));
    }

    [Test]
    public void ProductsAccumulate()
    {
        ConvolutionPlan plan = Backend.Plan(384);
        double[] x = Noise(384), column = Noise(384, 2), start = Noise(384, 3), sum = Spectrum(plan, start), y = new double[384];
        plan.AccumulateProduct(x, Spectrum(plan, column), new double[384], sum);
        plan.Inverse(sum, y);
        Assert.That(Error(y, [.. SkewProduct(column, x, false).Zip(start, (a, b) => a + b)]), Is.LessThan(10 * Epsilon));
    }

    [Test]
    public void FilteringInPlaceIsASymmetricToeplitzProduct([Values(1, 7, 64, 191, 1000)] int order)
    {
        ConvolutionPlan plan = Backend.Plan(2 * order);
        double[] t = Noise(order), x = Noise(order, 2), gains = new double[plan.Length / 2];
        double[] expected = [.. Enumerable.Range(0, order).Select(i => Sum(order, j => (t[Math.Abs(i - j)], x[j])))];
        Spectra.CosineSum(Spectrum(plan, t), t[0], gains);
        plan.Filter(x, gains, new double[plan.Length], x);
        Assert.That(Error(x, expected), Is.LessThan(10 * Epsilon));
    }

    [Test]
    public void ShiftingByHalfTheLengthMultipliesTheSpectrumByI()
    {
        var signal = new double[640];
        signal[320] = 1;
        double[] expected = [.. Enumerable.Range(0, 640).Select(k => (double)(k / Spectra.Group % 2))];
        double[] spectrum = Spectrum(Backend.Plan(640), signal);
        Assert.That(spectrum, Is.EqualTo(expected).Within(4 * Epsilon));
    }

    [Test]
    public void ShortSignalsArePaddedAndCutWithoutTouchingTheirNeighbours()
    {
        const int Length = 256;
        ConvolutionPlan plan = Backend.Plan(Length);
        for (int count = 0; count <= Length; count++)
        {
            double[] signal = Noise(count), fence = [.. Enumerable.Repeat(double.NaN, Length + 1 - count)];
            double[] input = [.. signal, .. fence], output = [.. new double[count], .. fence], spectrum = new double[Length];
            plan.Forward(input.AsSpan(0, count), spectrum);
            Assert.That(spectrum, Is.EqualTo(Spectrum(plan, [.. signal, .. new double[Length - count]])));
            plan.Inverse(spectrum, output.AsSpan(0, count));
            Assert.That(output, Is.EqualTo(input).Within(16 * Epsilon));
            Assert.That(input[..count], Is.EqualTo(signal));
        }
    }

    /// <summary>The exact residual rounds such products to integers, and needs them far from the halves.</summary>
    [Test]
    public void IntegerProductsComeOutNearlyWhole([Values(1 << 12, 45 << 12, 1 << 20)] int length, [Values] bool constant)
    {
        ConvolutionPlan plan = Backend.Plan(length);
        double size = Math.Floor(Math.Sqrt(Math.ScaleB(2, 46) / length));
        double[] Integers(int seed) => [.. Noise(length / 2, seed).Select(value => constant ? size : Math.CopySign(size, value))];
        var y = new double[length];
        plan.InverseOfProduct(Spectrum(plan, Integers(1)), Spectrum(plan, Integers(2)), false, new double[length], y);
        Assert.That(y.Max(value => Math.Abs(value - Math.Round(value))), Is.LessThan(0.1));
        Assert.That(Math.Round(y[length / 4]), constant ? Is.EqualTo(((length / 4) + 1) * size * size) : Is.Not.Zero);
    }

    [Test]
    public void AlignmentChangesNoBit([Values(128, 5760, 1 << 15)] int length)
    {
        ConvolutionPlan plan = Backend.Plan(length);
        double[] x = Noise(length - 3), gains = Noise(length / 2, 2);
        double[] Results(int offset)
        {
            Span<double> spectrum = Placed(new double[length], offset), back = Placed(x, offset), filtered = Placed(x, offset);
            plan.Forward(Placed(x, offset), spectrum);
            double[] forward = spectrum.ToArray();
            plan.Inverse(spectrum, back);
            plan.Filter(filtered, Placed(gains, offset), spectrum, filtered);
            return [.. forward, .. back, .. filtered];
        }

        double[] aligned = Results(0);
        Assert.That(Enumerable.Range(1, 7).Where(offset => !SameBits(Results(offset), aligned)), Is.Empty);
    }

    [Test]
    public void SpansOfTheWrongLengthAreRefused()
    {
        ConvolutionPlan plan = Backend.Plan(128);
        Assert.Throws<ArgumentOutOfRangeException>(() => plan.Forward(new double[129], new double[128]));
        Assert.Throws<ArgumentOutOfRangeException>(() => plan.Forward(new double[128], new double[127]));
        Assert.Throws<ArgumentOutOfRangeException>(() => plan.Inverse(new double[128], new double[129]));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => plan.Filter(new double[8], new double[63], new double[128], new double[8]));
    }

    private static double[] Spectrum(ConvolutionPlan plan, double[] signal)
    {
        var spectrum = new double[plan.Length];
        plan.Forward(signal, spectrum);
        return spectrum;
    }

    private static double[] SkewProduct(double[] column, double[] x, bool transposed)
    {
        double Entry(int lag) => lag >= 0 ? column[lag] : -column[lag + x.Length];
        return [.. Enumerable.Range(0, x.Length).Select(i => Sum(x.Length, j => (Entry(transposed ? j - i : i - j), x[j])))];
    }

    /// <summary>A sum of products with Kahan's compensation.</summary>
    private static double Sum(int count, Func<int, (double, double)> factors)
    {
        double sum = 0, lost = 0;
        for (int j = 0; j < count; j++)
        {
            (double a, double b) = factors(j);
            double term = Math.FusedMultiplyAdd(a, b, lost), next = sum + term;
            (sum, lost) = (next, term - (next - sum));
        }

        return sum;
    }
}
