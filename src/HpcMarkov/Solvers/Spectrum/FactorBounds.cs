namespace HpcMarkov;

/// <summary>Bounds on the spectrum that are read from the Schur factor. They take no further Schur run.</summary>
internal static class FactorBounds
{
    /// <summary>Up to this condition number the factor has digits to spare, and a bound read from it holds.</summary>
    private const double TrustedCondition = 1e10;

    /// <summary>A run's errors are a few n·ε·‖T‖ at most, so a short one is trusted further: to this over its order.</summary>
    private const double TrustedConditionTimesOrder = 1.5e14;

    /// <summary>Below this order a run's errors fall no further.</summary>
    private const int LeastCountedOrder = 128;

    /// <summary>Null if the matrix is too ill-conditioned for them to hold.</summary>
    public static SpectralBounds? Find(ToeplitzSystem system, SchurFactor factor)
    {
        (double least, double greatest) = Vectors.Range(system.Kernel.Gains.Span);
        double rounding = SpectralBounds.EmbeddingRounding(least, greatest), upper = greatest + rounding;
        double lower = Math.Max(least - rounding, 0.5 * LeastEigenvalue(system.Backend, factor).Lower);
        double diagonal = system.Column.Span[0];
        double trusted = Math.Max(TrustedCondition, TrustedConditionTimesOrder / Math.Max(system.Order, LeastCountedOrder));
        return lower * trusted > upper ? new(new(lower, upper), new(diagonal, diagonal), factor) : null;
    }

    /// <summary>Holds the least eigenvalue, but for the factor's rounding. The upper end is the Rayleigh quotient of u.</summary>
    public static Interval LeastEigenvalue(Backend backend, SchurFactor factor)
    {
        ReadOnlySpan<double> u = factor.Generator.Span;
        return new(1 / InverseNormBound(backend, factor), 1 / Vectors.Dot(u, u));
    }

    /// <summary>T⁻¹ ≤ L(u)·L(u)ᵀ, and L(u) is a block of a skew-circulant matrix whose eigenvalues are the spectrum of u.</summary>
    private static double InverseNormBound(Backend backend, SchurFactor factor)
    {
        ConvolutionPlan plan = backend.Plan((2L * factor.Generator.Length) - 1);
        MemoryBudget.Require(2 * Footprint.Vector(plan.Length), "preparing the matrix");
        Span<double> spectrum = LargeArray.Aligned(plan.Length).Span, power = LargeArray.Zeros(plan.Length / 2).Span;
        plan.Forward(factor.Generator.Span, spectrum);
        Spectra.AddPower(spectrum, power);
        return Vectors.MaxMagnitude(power);
    }
}
