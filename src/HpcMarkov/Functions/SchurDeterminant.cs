namespace HpcMarkov;

/// <summary>A Schur run is exact for a matrix T − E, which moves log det T by the trace of T⁻¹·E.</summary>
internal static class SchurDeterminant
{
    /// <summary>An error that cannot reach this part of the value is not worth the residual that would measure it.</summary>
    private const double Harmless = 1e-13;

    /// <summary>The residual then keeps 18 bits or more beyond a double's.</summary>
    private const int Slices = 2;

    /// <summary>log det T from the factor of the scaled matrix.</summary>
    /// <exception cref="NotPositiveDefiniteException">Rounding alone could make the matrix singular.</exception>
    public static Estimate Logarithm(SymmetricToeplitz matrix, SchurFactor factor)
    {
        double perturbation = 8 * DoubleDouble.Roundoff * Vectors.Norm(matrix.Scaled.Span);
        ReadOnlySpan<double> u = factor.Generator.Span;
        double squaredNorm = Vectors.Dot(u, u);
        if (!(perturbation * squaredNorm < 1))
        {
            throw new NotPositiveDefiniteException(matrix.Order, singular: true);
        }

        DoubleDouble value = factor.LogDeterminant + (DoubleDouble.Ln2 * matrix.Exponent * matrix.Order);
        double error = perturbation * Math.Max(factor.Trace(u), squaredNorm);
        if (error > Harmless * Math.Max(1, Math.Abs(value.High)))
        {
            // The superfast algorithm's E grows with the condition number, so the correction also counts as error.
            (double first, double second) = Correction(matrix, factor);
            (value, error) = (value + first, error + Math.Abs(first) + second);
        }

        return new(value.High, error + (4 * DoubleDouble.Roundoff * Math.Abs(value.High)));
    }

    /// <summary>The first-order term, and a bound on the second, from the exact residual r = e₁/u[0] − T·u = −E·u.</summary>
    private static (double First, double Second) Correction(SymmetricToeplitz matrix, SchurFactor factor)
    {
        ReadOnlySpan<double> u = factor.Generator.Span;
        int n = matrix.Order, length = ConvolutionPlan.FastLength((long)n + matrix.Scaled.Length - 1);
        MemoryBudget.Require(sizeof(double) * ((5L * length) + (8L * n)), "correcting the determinant");
        Span<double> x = LargeArray.Padded(n).Span, residual = LargeArray.Zeros(x.Length).Span;
        Span<double> piece = LargeArray.Padded(n).Span, rest = LargeArray.Padded(n).Span;
        Memory<double>[] spectra = [LargeArray.Aligned(length), LargeArray.Aligned(length), LargeArray.Aligned(length)];
        u.CopyTo(x);
        residual[0] = 1 / u[0];
        new ExactResidual(matrix.Kernel, matrix.Scaled.Span, Slices, spectra[0].Span, piece[..n], rest)
            .Subtract(n, x, 0, residual, spectra, piece, rest);

        // L(u)ᵀ·r holds the Fourier coefficients of E's symbol relative to T's. Half of its square, n times, is the second term.
        ConvolutionPlan plan = matrix.Backend.Plan((2L * n) - 1);
        Span<double> rHat = plan.Length == length ? spectra[0].Span : LargeArray.Aligned(plan.Length).Span;
        Span<double> uHat = plan.Length == length ? spectra[1].Span : LargeArray.Aligned(plan.Length).Span;
        plan.Forward(residual[..n], rHat);
        plan.Forward(u, uHat);
        plan.InverseOfProduct(rHat, uHat, conjugate: true, rHat, piece[..n]);
        return (-factor.Trace(residual), 2.0 * n * Vectors.Dot(piece[..n], piece));
    }
}
