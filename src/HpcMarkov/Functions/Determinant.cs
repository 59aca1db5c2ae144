namespace HpcMarkov;

internal static class Determinant
{
    /// <summary>log det T from the factor of the scaled matrix.</summary>
    /// <exception cref="NotPositiveDefiniteException">Rounding alone could make the matrix singular.</exception>
    public static Estimate Logarithm(SymmetricToeplitz matrix, SchurFactor factor)
    {
        // The run is exact for a matrix T + E, which moves the result by the trace of T⁻¹·E.
        double perturbation = 8 * DoubleDouble.Roundoff * Vectors.Norm(matrix.Scaled.Span);
        ReadOnlySpan<double> u = factor.Generator.Span;
        if (!(perturbation * Vectors.Dot(u, u) < 1))
        {
            throw new NotPositiveDefiniteException(matrix.Order, singular: true);
        }

        double value = (factor.LogDeterminant + (DoubleDouble.Ln2 * matrix.Exponent * matrix.Order)).High;
        return new(value, (perturbation * Math.Max(factor.InverseTrace(), Vectors.Dot(u, u))) + (4 * DoubleDouble.Roundoff * Math.Abs(value)));
    }
}
