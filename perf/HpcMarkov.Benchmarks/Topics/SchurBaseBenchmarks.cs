namespace HpcMarkov.Benchmarks;

/// <summary>
/// Sets SuperfastSchur.BaseSteps: the most steps for which the classical algorithm beats one split into two halves.
/// </summary>
public class SchurBaseBenchmarks
{
    private ConvolutionPlan plan = null!;
    private Memory<double> f, g, spectra, scratch;
    private double[] column = [], reflections = [];

    [Params(128, 256, 512, 1024)]
    public int Steps { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        (plan, column, reflections) = (Backend.Managed.Plan(Steps), Inputs.Column(Inputs.Fgn, Steps + 1), new double[Steps]);
        (f, g, spectra) = (LargeArray.Aligned(Steps), LargeArray.Aligned(Steps), LargeArray.Aligned(4 * Steps));
        scratch = LargeArray.Zeros(SchurSteps.ScratchLength(Steps));
        if (Split() != Steps)
        {
            throw new InvalidOperationException("The split no longer takes the steps that SuperfastSchur does.");
        }
    }

    [Benchmark(Description = "classical")]
    public int Classical()
    {
        Reset();
        return SchurSteps.Run(f.Span, g.Span, reflections, scratch.Span);
    }

    /// <summary>One level of SuperfastSchur's recursion, which would not split below the constant that this is to set.</summary>
    [Benchmark(Description = "one split")]
    public int Split()
    {
        Reset();
        int half = Steps / 2;
        Span<double> first = f.Span, second = g.Span;
        Transform(first, second, 0);
        int taken = SchurSteps.Run(first[..half], second[..half], reflections, scratch.Span);
        Transform(first[..half], second[..half], 2);
        Spectra.Rotate(Spectrum(0), Spectrum(1), Spectrum(2), Spectrum(3));
        Invert(first, second[..half]);
        taken += SchurSteps.Run(first[half..], second[..half], reflections.AsSpan(half), scratch.Span);
        Transform(first[half..], second[..half], 0);
        Spectra.Compose(Spectrum(0), Spectrum(1), Spectrum(2), Spectrum(3));
        Invert(first, second);
        return taken;
    }

    private Span<double> Spectrum(int index) => spectra.Span.Slice(index * Steps, Steps);

    private void Reset()
    {
        column.AsSpan(1).CopyTo(f.Span);
        column.AsSpan(0, Steps).CopyTo(g.Span);
    }

    private void Transform(Span<double> first, Span<double> second, int index)
    {
        plan.Forward(first, Spectrum(index));
        plan.Forward(second, Spectrum(index + 1));
    }

    private void Invert(Span<double> first, Span<double> second)
    {
        plan.Inverse(Spectrum(0), first);
        plan.Inverse(Spectrum(1), second);
    }
}
