namespace HpcMarkov.Native.Tests;

public sealed class WisdomTests
{
    private FftwBackend fftw;

    [SetUp]
    public void Load() => fftw = (FftwBackend)Installed.Backend("fftw");

    [Test]
    public void AMeasuredPlanIsRightAndLeavesWisdomThatLoads()
    {
        string[] before = fftw.ExportWisdom().Split('\n');
        double[] x = [1, 2, 3];
        SymmetricToeplitz.FromColumn([4, 2, 1], FftwBackend.Load(FftwPlanning.Measure)).Multiply(x, x);
        Assert.That(x, Is.EqualTo(new double[] { 11, 16, 17 }).Within(1e-14));

        string wisdom = fftw.ExportWisdom();
        Assert.That(wisdom.Split('\n').Except(before), Is.Not.Empty);
        fftw.ImportWisdom(wisdom);
        Assert.That(fftw.ExportWisdom().Split('\n'), Is.EquivalentTo(wisdom.Split('\n')));
    }

    [Test]
    public void DamagedWisdomIsRefusedAndNothingIsLost()
    {
        string wisdom = fftw.ExportWisdom();
        foreach (string damaged in new[] { "", "plain words", wisdom[..^8], wisdom.Replace("fftw_wisdom", "fftwf_wisdom") })
        {
            Assert.Throws<ArgumentException>(() => fftw.ImportWisdom(damaged));
        }

        Assert.That(fftw.ExportWisdom().Split('\n'), Is.EquivalentTo(wisdom.Split('\n')));
    }

    [Test]
    public void AnUnknownEffortIsRefused() => Assert.Throws<ArgumentOutOfRangeException>(() => FftwBackend.Load((FftwPlanning)3));
}
