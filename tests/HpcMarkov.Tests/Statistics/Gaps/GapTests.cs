using CsCheck;

namespace HpcMarkov.Tests;

internal sealed class GapTests
{
    private const string Mild = "fgn:hurst=0.85,variance=3";

    private static readonly Dictionary<string, Func<int, bool>> Patterns = new()
    {
        ["one"] = step => step == 150,
        ["ends"] = step => step is < 7 or > 290,
        ["block"] = step => step is > 130 and < 200,
        ["far apart"] = step => step is 1 or 140 or 141 or 298,
        ["every third"] = step => step % 3 == 1,
        ["nearly half"] = step => step * step % 11 is 1 or 4,
        ["most"] = step => step * step % 7 > 0,
    };

    private static IEnumerable<string> PatternNames => Patterns.Keys;

    [Test]
    public void ValueAndGradientAreThoseOfTheObservedBlock([ValueSource(nameof(PatternNames))] string pattern) =>
        Compare(Simulated.Column(Mild, 300), Simulated.Series(Mild, 300).Without(Patterns[pattern]), 1e-12);

    [Test]
    public void EstimatesCoverIllConditionedMatrices(
        [Values("matern:nu=2.5,length=20", "ar1:rho=0.999999", "gaussian:length=8,nugget=1e-8", "laplacian", "fgn:hurst=0.9999")]
        string spec,
        [Values("block", "every third", "most")] string pattern) =>
        Compare(Simulated.Column(spec, 210), Simulated.Series(spec, 210).Without(Patterns[pattern]), 1e-4);

    /// <summary>The gaps' part of the gradient is then a sum whose terms cancel to ten digits.</summary>
    [TestCase(190, 61)]
    [TestCase(270, 77)]
    [TestCase(400, 138)]
    public void ALongGapInASmoothSeriesLeavesTheGradientItsDigits(int order, int gap)
    {
        const string Spec = "gaussian:length=7,nugget=1.5e-10";
        Compare(Simulated.Column(Spec, order), Simulated.Series(Spec, order).Without(step => step > 60 && step <= 60 + gap), 1e-4);
    }

    [Test]
    public void AnyShortPatternIsExact() => Gen.Bool.Array[1, 12].Where(missing => missing.Contains(false)).ForAll(
        gaps => Compare(Simulated.Column(Mild, gaps.Length), Gallery.Noise(gaps.Length, 1).Without(i => gaps[i]), 1e-12), 200);

    [Test]
    public void ASingularMatrixServesWhereItsObservedBlockIsDefinite()
    {
        // The noise is the same at steps that lie 10 apart, and step 10 is missing.
        double[] column = [.. Enumerable.Range(0, 12).Select(lag => lag % 10 == 0 ? 1.0 : 0)];
        Compare(column, Gallery.Noise(12, 1).Without(step => step is 1 or 10), 1e-12);
    }

    [Test]
    [Category("Kernels")]
    public void ALongAutoregressionAgreesWithItsMarkovForm([Values(0.0005, 0.02)] double share, [Values(0.5, 0.999)] double rho)
    {
        const int Order = 30_011;
        string spec = Require.Text($"ar1:rho={rho}");
        double[] x = Simulated.Series(spec, Order).WithGaps(share).Without(step => step is > 9000 and < 9300);
        (DoubleDouble value, double slope, int last) = (0, 0, -1);
        foreach (int step in Enumerable.Range(0, Order).Where(step => !double.IsNaN(x[step])))
        {
            double r = last < 0 ? 0 : Math.Pow(rho, step - last), before = last < 0 ? 0 : x[last];
            double variance = (1 - r) * (1 + r), error = x[step] - (r * before);
            value += -(Math.Log(Math.Tau * variance) + (error * error / variance)) / 2;
            slope += (step - last) * r / rho * (r + (error * before) - (r * error * error / variance)) / variance;
            last = step;
        }

        double[] column = Simulated.Column(spec, Order);
        LikelihoodGradient found = SymmetricToeplitz.FromColumn(column).WithRoundedColumn().LogLikelihoodGradientWithGaps(x);
        Assert.That(found.LogLikelihood.Value, Is.EqualTo(value.High).Within(Math.Min(found.LogLikelihood.ResultError, 1e-6)));
        Assert.That(found.Derivative([.. column.Select((entry, k) => k * entry / rho)]).Value, Is.EqualTo(slope).Within(1e-4).Percent);
    }

    [Test]
    public void VectorsAddUpAtAnyScale([Values(-400, 0, 401)] int exponent)
    {
        double[] column = Simulated.Column(Mild, 40), first = Gallery.Noise(40, 1).WithGaps(0.2);
        double[][] vectors = [first, Gallery.Noise(40, 2).WithGaps(0.2), new double[40].WithGaps(1), Gallery.Noise(40, 3)];
        double[] x = [.. vectors.SelectMany(vector => vector).Select(value => Math.ScaleB(value, exponent))];
        double want = vectors.Sum(vector => new WideGaussian(column, vector).LogLikelihood(vector))
            - (x.Count(double.IsFinite) * exponent * Math.Log(2));
        var matrix = SymmetricToeplitz.FromColumn([.. column.Select(entry => Math.ScaleB(entry, 2 * exponent))]);
        Assert.That(matrix.LogLikelihoodWithGaps(x).Value, Is.EqualTo(want).Within(1e-12).Percent);
    }

    [Test]
    public void MistakesAreNamed()
    {
        var matrix = SymmetricToeplitz.FromColumn([1, 0.5, 2]);
        void Refused(double[] x, string cause) =>
            Assert.That(() => matrix.LogLikelihoodWithGaps(x), Throws.ArgumentException.With.Message.Contains(cause));

        Refused([double.NaN, double.NaN, double.NaN], "Every value");
        Refused([1, double.NaN, double.PositiveInfinity], "infinite");
        Refused([1, double.NaN], "order 3");
        Assert.That(() => matrix.LogLikelihoodWithGaps([1, double.NaN, 1]), Throws.TypeOf<NotPositiveDefiniteException>());
    }

    private static void Compare(double[] column, double[] x, double accuracy)
    {
        var dense = new WideGaussian(column, x);
        var matrix = SymmetricToeplitz.FromColumn(column);
        LikelihoodGradient found = matrix.LogLikelihoodGradientWithGaps(x);
        (double value, double[] gradient) = (dense.LogLikelihood(x), dense.Gradient(x));
        Assert.That(matrix.LogLikelihoodWithGaps(x), Is.EqualTo(found.LogLikelihood));
        Assert.That(found.LogLikelihood.Value, Is.EqualTo(value).Within(found.LogLikelihood.Error));
        Assert.That(found.LogLikelihood.Error, Is.LessThan(accuracy * Math.Max(1, Math.Abs(value))));
        Assert.That(found.Gradient.ToArray(), Is.EqualTo(gradient).Within(found.GradientError));
        Assert.That(Measures.Relative(found.Gradient, gradient), Is.LessThan(accuracy));
    }
}
