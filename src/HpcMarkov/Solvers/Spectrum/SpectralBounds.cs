namespace HpcMarkov;

/// <summary>Where the spectrum of a scaled matrix lies.</summary>
/// <param name="Outer">Holds every eigenvalue: proved, up to an allowance for rounding.</param>
/// <param name="Inner">The least eigenvalue is at most its lower end, and the greatest at least its upper end.</param>
/// <param name="Factor">The factorization of T, if finding the bounds needed it.</param>
internal sealed record SpectralBounds(Interval Outer, Interval Inner, SchurFactor? Factor)
{
    /// <summary>A lower bound this many times too low costs about as many poles as finding a better one does.</summary>
    private const double Looseness = 32;

    /// <summary>Bounds on the least eigenvalue that are within this factor leave power iteration nothing worth finding.</summary>
    private const double Narrow = Looseness / 4;

    /// <summary>A given interval may miss by this much, relatively: its ends are often rounded eigenvalues.</summary>
    public const double GivenSlack = 1e-6;

    private const string Stage = "bounding the spectrum";

    /// <summary>Proves T positive definite, and encloses its spectrum to the right of a floor. Its factor may be given.</summary>
    /// <exception cref="NotPositiveDefiniteException">T is not.</exception>
    /// <returns>Null if T is positive definite but its spectrum reaches a positive floor.</returns>
    public static SpectralBounds? Find(ToeplitzSystem system, double floor, WorkContext work, SchurFactor? factor = null)
    {
        work.Reach(Stage, 0);
        SpectralBounds cheap = FromEmbedding(system, floor);
        (double lower, double upper) = cheap.Outer;
        if (lower > floor && (lower - floor) * Looseness >= cheap.Inner.Lower - floor)
        {
            return cheap;
        }

        // For a smooth symbol the Rayleigh quotient is nearly the eigenvalue, and one run proves a guess.
        var prover = new SpectrumProver(system, upper, work);
        double guess = (cheap.Inner.Lower - floor) / 4;
        if (factor is null && prover.IsClear(guess) && prover.IsQuicklyDefinite(1, -(floor + guess)))
        {
            return cheap with { Outer = new(floor + guess - prover.Doubt, upper) };
        }

        factor ??= prover.Factor(0);
        if (floor > 0 && !prover.IsDefinite(1, -floor, margin: 0))
        {
            return null;
        }

        work.Reach(Stage, 0.5);
        Interval least = LeastEigenvalue(system, floor > 0 ? prover.Factor(-floor) : factor, prover, work);
        double gap = Math.Min(cheap.Inner.Lower - floor, least.Upper);
        for (guess = Math.Min(gap, least.Lower) / 2; guess > prover.Singular && floor + guess > lower; guess /= 4)
        {
            double margin = prover.IsClear(guess) ? prover.Doubt : 0;
            if (prover.IsDefinite(1, -(floor + guess), margin))
            {
                return new(new(Math.Max(lower, floor + guess - margin), upper), cheap.Inner with { Lower = floor + gap }, factor);
            }
        }

        if (lower > floor)
        {
            return new(cheap.Outer, cheap.Inner with { Lower = Math.Max(lower, floor + gap) }, factor);
        }

        return floor > 0 ? null : throw new NotPositiveDefiniteException(system.Order, singular: true);
    }

    /// <summary>Proves that a given interval holds the spectrum.</summary>
    /// <exception cref="NotPositiveDefiniteException">T is not.</exception>
    /// <returns>Null if it does not.</returns>
    public static SpectralBounds? Verify(ToeplitzSystem system, Interval given, WorkContext work)
    {
        work.Reach(Stage, 0);
        SpectralBounds cheap = FromEmbedding(system, 0);
        var prover = new SpectrumProver(system, cheap.Outer.Upper, work);
        double slack = (GivenSlack * given.Lower) + prover.Rounding;
        double lower = given.Lower - slack, upper = given.Upper * (1 + GivenSlack);
        bool holdsAbove = upper >= cheap.Outer.Upper
            || (upper >= cheap.Inner.Upper && prover.IsDefinite(-1, upper, GivenSlack * given.Upper));
        if (holdsAbove && lower > prover.Singular && (lower <= cheap.Outer.Lower || prover.IsDefinite(1, -lower, slack)))
        {
            double proved = prover.Doubt <= slack ? lower - prover.Doubt : lower;
            return cheap with { Outer = new(Math.Max(cheap.Outer.Lower, proved), Math.Min(upper, cheap.Outer.Upper)) };
        }

        // This finds the cause: an indefinite matrix is the graver fault, and a lower end below rounding level is none.
        SpectralBounds found = Find(system, 0, work)!;
        return holdsAbove && lower <= found.Outer.Lower ? found : null;
    }

    /// <summary>The error of the embedding's eigenvalues, from the least and the greatest of them.</summary>
    public static double EmbeddingRounding(double least, double greatest) => 4 * DoubleDouble.Roundoff * Math.Max(greatest, -least);

    /// <summary>T is a block of its embedding, whose extreme eigenvalues therefore bound its own.</summary>
    private static SpectralBounds FromEmbedding(ToeplitzSystem system, double floor)
    {
        ReadOnlySpan<double> column = system.Column.Span;
        (double lower, double upper) = Vectors.Range(system.Kernel.Gains.Span);
        (double least, double greatest) = system.Smoothed.Range;
        double rounding = EmbeddingRounding(lower, upper);

        // A column that ends above zero has a step there, which rings. Taking that constant away removes a semidefinite matrix.
        if (column.Length == system.Order && column[^1] > 0 && (lower - floor) * 4 < least - floor)
        {
            using Pool<Memory<double>>.Lease scratch = system.Scratches.Rent();
            Span<double> gains = LargeArray.Aligned(system.Kernel.Plan.Length / 2).Span;
            Vectors.Shift(column, -column[^1], gains);
            ToeplitzKernel.Symbol(system.Kernel.Plan, gains[..column.Length], scratch.Item.Span, gains);
            lower = Math.Max(lower, Vectors.Range(gains).Min);
        }

        return new(new(lower - rounding, upper + rounding), new(Math.Min(least, column[0]), Math.Max(greatest, column[0])), null);
    }

    /// <summary>The least eigenvalue of the factored matrix is at most the upper end, and should not lie far below the lower.</summary>
    private static Interval LeastEigenvalue(ToeplitzSystem system, SchurFactor factor, SpectrumProver prover, WorkContext work)
    {
        Interval read = FactorBounds.LeastEigenvalue(system.Backend, factor);
        if (read.Upper <= Narrow * read.Lower && prover.IsClear(read.Lower / 2))
        {
            return read;
        }

        double found = ByPowerIteration(system, factor, work);
        return new(found, found);
    }

    /// <summary>Power iteration on the inverse. The result is a little too high, never too low.</summary>
    private static double ByPowerIteration(ToeplitzSystem system, SchurFactor factor, WorkContext work)
    {
        var inverse = new BezoutPlan(system.Backend, system.Order);
        Memory<double> spectra = LargeArray.Aligned(inverse.SpectraLength), given = LargeArray.Aligned(system.Order);
        Memory<double> scratch = LargeArray.Aligned(inverse.BufferLength), signal = LargeArray.Aligned(inverse.BufferLength);
        inverse.Prepare(factor.Generator.Span, spectra.Span, scratch.Span);
        return double.Exp2(-PowerIteration.Log2Norm(system.Order, vector =>
        {
            work.CancellationToken.ThrowIfCancellationRequested();
            vector.CopyTo(given.Span);
            inverse.Multiply(spectra.Span, given.Span, vector, scratch.Span, signal.Span);
            return 0;
        }));
    }
}
