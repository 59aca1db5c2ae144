namespace HpcMarkov;

/// <summary>
/// The leading block of the inverse of a skew-circulant matrix with the smoothed symbol. One symbol serves every shift.
/// </summary>
internal sealed class CirculantPreconditioner(ToeplitzSystem system) : IPreconditioner, IShiftedPreconditioner
{
    private readonly Memory<double> gains = LargeArray.Aligned(system.Smoothed.Values.Length);

    public static Footprint Footprint(int order) => ConvolutionPlan.Spectrum(order);

    public IPreconditioner For(double shift)
    {
        // Rounding may push a tiny value to zero or below.
        (double least, double greatest) = system.Smoothed.Range;
        double safeShift = Math.Max(shift, (DoubleDouble.Roundoff * greatest) - least);
        Vectors.ShiftedReciprocal(system.Smoothed.Values.Span, safeShift, gains.Span);
        return this;
    }

    public void Apply(ReadOnlySpan<double> residual, Span<double> result, Span<double> scratch) =>
        system.Smoothed.Plan.Filter(residual, gains.Span, scratch, result);
}

/// <summary>The inverse itself, up to the rounding errors of a Schur run, by the Gohberg–Semencul formula.</summary>
internal sealed class InversePreconditioner : IPreconditioner
{
    private readonly BezoutPlan plan;
    private readonly Memory<double> spectra, first, second;
    private SchurFactor? current;

    /// <summary>A multiple of I that outweighs the rounding of a product, which could otherwise make the inverse indefinite.</summary>
    private double floor;

    public InversePreconditioner(ToeplitzSystem system)
    {
        plan = new(system.Backend, system.Order);
        (spectra, first, second) =
            (LargeArray.Aligned(plan.SpectraLength), LargeArray.Aligned(plan.BufferLength), LargeArray.Aligned(plan.BufferLength));
    }

    /// <summary>Two spectra and two buffers.</summary>
    public static Footprint Footprint(int order) => 4 * BezoutPlan.Buffer(order);

    public InversePreconditioner For(SchurFactor factor)
    {
        if (!ReferenceEquals(factor, current))
        {
            plan.Prepare(factor.Generator.Span, spectra.Span, first.Span);
            (current, floor) = (factor, 8 * DoubleDouble.Roundoff * Math.Pow(Vectors.MaxMagnitude(spectra.Span), 2));
        }

        return this;
    }

    public void Apply(ReadOnlySpan<double> residual, Span<double> result, Span<double> scratch)
    {
        plan.Multiply(spectra.Span, residual, result, first.Span, second.Span);
        Vectors.MultiplyAdd(residual, floor, result, result);
    }
}
