namespace HpcMarkov.Tests;

/// <summary>The embedded kernel at each width that this machine runs, against products of small integers, which are exact.</summary>
[TestFixtureSource(nameof(Widths))]
[Category("Kernels")]
internal sealed class ConvolutionTests(int bits)
{
    private static IEnumerable<int> Widths() => new[] { 128, 256, 512 }.Where(width => width <= Lanes.Bits);

    private static IEnumerable<int> Lengths()
    {
        for (int length = ConvolutionPlan.FastLength(1); length < 20_000; length = ConvolutionPlan.FastLength(length + 1))
        {
            yield return length;
        }

        yield return 1 << 17;
        yield return 27 << 12;
    }

    private ConvolutionPlan Plan(int length) => bits switch
    {
        512 => new EmbeddedPlan<Lanes512>(length),
        256 => new EmbeddedPlan<Lanes256>(length),
        _ => new EmbeddedPlan<Lanes128>(length),
    };

    [Test]
    public void ProductsWrapWithAChangeOfSign()
    {
        foreach (int length in Lengths())
        {
            ConvolutionPlan plan = Plan(length);
            double[] a = Integers(length - (length % 7), length);
            double[] b = Sparse(length), aHat = new double[length], bHat = new double[length];
            double[] product = new double[length - 3], transposed = new double[length];
            plan.Forward(a, aHat);
            plan.Forward(b, bHat);
            plan.InverseOfProduct(aHat, bHat, conjugate: false, new double[length], product);
            plan.InverseOfProduct(aHat, bHat, conjugate: true, aHat, transposed);
            Assert.That(
                Measures.Relative(product, Wrapped(a, b, 1, -1).AsSpan(0, length - 3)), Is.LessThan(1e-15), $"length {length}");
            Assert.That(Measures.Relative(transposed, Wrapped(a, b, -1, -1)), Is.LessThan(1e-15), $"length {length}");
        }
    }

    [Test]
    public void SignalsOfEveryLengthArePaddedAndCut()
    {
        ConvolutionPlan plan = Plan(384);
        var spectrum = new double[384];
        for (int length = 0; length <= 384; length++)
        {
            double[] signal = Integers(length, length), back = [.. Enumerable.Repeat(7.0, 400)];
            plan.Forward(signal, spectrum);
            plan.Inverse(spectrum, back.AsSpan(0, 384 - length));
            double[] want = [.. back.Select((_, i) => i >= 384 - length ? 7 : i < length ? signal[i] : 0)];
            Assert.That(back.Zip(want, (x, y) => Math.Abs(x - y)).Max(), Is.LessThan(1e-12), $"length {length}");
        }
    }

    [TestCase(128)]
    [TestCase(5760)]
    [TestCase(1 << 16)]
    public void FusedOperationsGiveTheBitsOfSeparateOnes(int length)
    {
        ConvolutionPlan plan = Plan(length);
        double[] x = Gallery.Noise(length / 2), factor = Gallery.Noise(length, 1);
        double[] spectrum = new double[length], scratch = new double[length];
        double[] fusedSum = Gallery.Noise(length, 2), sum = [.. fusedSum], fused = [.. x], separate = new double[x.Length];
        plan.Forward(x, spectrum);
        Spectra.MultiplyAdd(spectrum, factor, sum);
        plan.AccumulateProduct(x, factor, scratch, fusedSum);
        Spectra.Weigh(spectrum, factor);
        plan.Inverse(spectrum, separate);
        plan.Filter(fused, factor, scratch, fused);
        Assert.That(fusedSum.SequenceEqual(sum) && fused.SequenceEqual(separate));
    }

    [TestCase(128)]
    [TestCase(1152)]
    [TestCase(1 << 14)]
    public void CyclicProductsWrapWithoutIt(int length)
    {
        var plan = new CyclicPlan(new FixedWidth(this), length);
        double[] a = Integers(length, 1), b = Sparse(length), want = Wrapped(a, b, 1, 1);
        double[] bHat = new double[plan.SpectrumLength];
        double[] sum = new double[plan.SpectrumLength], scratch = new double[plan.SpectrumLength];
        plan.Forward(b, bHat);
        plan.AccumulateProduct(a, bHat, scratch, sum);
        plan.Inverse(sum, scratch);
        Assert.That(Measures.Relative(scratch.AsSpan(0, length), want), Is.LessThan(1e-15));
    }

    private static double[] Integers(int length, int seed) => Array.ConvertAll(Gallery.Noise(length, seed), x => Math.Round(100 * x));

    private static double[] Sparse(int length) =>
        [.. Enumerable.Range(0, length).Select(i => i % ((length / 5) + 1) == 3 ? 1.0 + (i % 9) : 0)];

    /// <summary>Σ a[i]·b[j]·x^(i + direction·j), modulo x^N = wrap.</summary>
    private static double[] Wrapped(double[] a, double[] b, int direction, int wrap)
    {
        int n = b.Length;
        var product = new double[n];
        foreach (int j in Enumerable.Range(0, n).Where(j => b[j] != 0))
        {
            for (int i = 0, k = direction * j; i < a.Length; i++, k++)
            {
                product[(k + n) % n] += a[i] * b[j] * (k >= 0 && k < n ? 1 : wrap);
            }
        }

        return product;
    }

    private sealed class FixedWidth(ConvolutionTests tests) : Backend
    {
        public override string Name => "fixed";

        public override string Description => Name;

        internal override ConvolutionPlan CreatePlan(int length) => tests.Plan(length);
    }
}
