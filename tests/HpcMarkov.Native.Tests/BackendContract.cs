namespace HpcMarkov.Native.Tests;

/// <summary>A fixture derived from this runs once for each backend.</summary>
[TestFixture("managed")]
[TestFixture("fftw")]
[TestFixture("mkl")]
public abstract class BackendContract(string name)
{
    protected const double Epsilon = 1.0 / (1L << 53);

    protected Backend Backend { get; private set; }

    [OneTimeSetUp]
    public void Load() => Backend = Installed.Backend(name);

    protected static double[] Noise(int length, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => (2 * random.NextDouble()) - 1)];
    }

    protected static double Norm(IEnumerable<double> x) => Math.Sqrt(x.Sum(value => value * value));

    /// <summary>The relative error in the 2-norm.</summary>
    protected static double Error(double[] actual, double[] expected)
    {
        Assert.That(actual, Has.Length.EqualTo(expected.Length));
        return Norm(actual.Zip(expected, (a, b) => a - b)) / Norm(expected);
    }

    protected static bool SameBits(double[] a, double[] b) =>
        a.Select(BitConverter.DoubleToInt64Bits).SequenceEqual(b.Select(BitConverter.DoubleToInt64Bits));

    /// <summary>A copy that starts this many doubles after a cache line does.</summary>
    protected static Span<double> Placed(double[] values, int offset)
    {
        Span<double> copy = LargeArray.Aligned(values.Length + offset).Span[offset..];
        values.CopyTo(copy);
        return copy;
    }
}
