namespace HpcMarkov;

/// <summary>What a Schur run finds out about a positive definite matrix A = T + shift·I.</summary>
internal sealed class SchurFactor
{
    /// <summary>A pivot this small, relative to the diagonal, is rounding error.</summary>
    private const double SmallestPivot = 4 * DoubleDouble.Roundoff;

    /// <summary>Found on demand: at a short order the logarithms take as long as the run, and a solve needs none.</summary>
    private readonly Lazy<DoubleDouble> logDeterminant;

    private SchurFactor(ReadOnlyMemory<double> generator, ReadOnlyMemory<double> reflections, Lazy<DoubleDouble> logDeterminant) =>
        (Generator, Reflections, this.logDeterminant) = (generator, reflections, logDeterminant);

    /// <summary>The u with A⁻¹ = B(u): the first column of the inverse, over the root of its first entry.</summary>
    public ReadOnlyMemory<double> Generator { get; }

    /// <summary>The reflection coefficients γ.</summary>
    public ReadOnlyMemory<double> Reflections { get; }

    /// <summary>log det A.</summary>
    public DoubleDouble LogDeterminant => logDeterminant.Value;

    /// <summary>Whether the run was in double-double, so that each part is right but for its own rounding.</summary>
    public bool IsWide => !GeneratorLow.IsEmpty;

    /// <summary>After such a run, what rounding took from the generator.</summary>
    public ReadOnlyMemory<double> GeneratorLow { get; private init; }

    /// <summary>Factors the scaled matrix.</summary>
    /// <exception cref="NotPositiveDefiniteException">The matrix is indefinite, or singular in double precision.</exception>
    public static SchurFactor Of(SymmetricToeplitz matrix, WorkContext work)
    {
        MemoryBudget.Require(SuperfastSchur.Bytes(matrix.Order), "the factorization");
        work.Reach("factoring", 0);
        var schur = new SuperfastSchur(matrix.Backend, fraction => work.Reach("factoring", fraction));
        return Of(schur, matrix.Scaled.Span, matrix.Order, 0, room: default, work.CancellationToken);
    }

    /// <summary>Factors T + shift·I. The factor lives in the room given, of twice its order, or else in memory of its own.</summary>
    /// <exception cref="NotPositiveDefiniteException">The matrix is indefinite, or singular in double precision.</exception>
    public static SchurFactor Of(
        SuperfastSchur schur, ReadOnlySpan<double> column, int order, double shift, Memory<double> room,
        CancellationToken cancellationToken)
    {
        room = room.IsEmpty ? LargeArray.Aligned(2 * order) : room;
        Memory<double> generator = room[..order], reflections = room.Slice(order, order - 1);
        int failed = schur.Run(column, 1, shift, generator.Span, reflections.Span, cancellationToken);
        if (failed > 0)
        {
            // The algorithm is only weakly stable, so its refusal is checked. Most are confirmed by a short leading block.
            var run = WideSchur.UntilFailure(column, order, 1, shift, failed, cancellationToken);
            return FromRun(run, column, order, cancellationToken);
        }

        DoubleDouble pivot = Pivots.Last(reflections.Span), diagonal = DoubleDouble.Sum(column[0], shift);
        if (pivot.High < SmallestPivot)
        {
            return Wide(column, order, shift, cancellationToken);
        }

        Vectors.Scale(generator.Span, 1 / Math.Sqrt((diagonal * pivot).High), generator.Span);
        return new(generator, reflections, new(() => (DoubleDouble.Log(diagonal) * order) + Pivots.LogProduct(reflections.Span)));
    }

    /// <summary>Factors T + shift·I in double-double.</summary>
    /// <exception cref="NotPositiveDefiniteException">The matrix is indefinite, or singular in double precision.</exception>
    public static SchurFactor Wide(ReadOnlySpan<double> column, int order, double shift, CancellationToken cancellationToken) =>
        FromRun(new(column, order, 1, shift, cancellationToken), column, order, cancellationToken);

    /// <summary>The trace of A⁻¹·E for a symmetric Toeplitz E, from E·u.</summary>
    public double Trace(ReadOnlySpan<double> product)
    {
        ReadOnlySpan<double> u = Generator.Span;
        double trace = 0;
        for (int i = 0; i < u.Length; i++)
        {
            trace += (u.Length - (2.0 * i)) * u[i] * product[i];
        }

        return trace;
    }

    private static SchurFactor FromRun(WideSchur run, ReadOnlySpan<double> column, int order, CancellationToken cancellationToken)
    {
        // Pivots are relative to the first. Their product is kept near 1, and its power of two apart.
        WideVector gammas = run.Reflections[..(run.Failure == 0 ? order - 1 : Math.Max(0, run.Failure - 2))];
        DoubleDouble pivot = 1, product = 1;
        long exponent = 0;
        for (int k = 0; k < gammas.Length; k++)
        {
            pivot *= 1 - (gammas[k] * gammas[k]);
            if (pivot.High < SmallestPivot)
            {
                throw Definiteness.Refusal(column, order, k + 2, singular: true, cancellationToken);
            }

            product *= pivot;
            int drift = Math.ILogB(product.High);
            (product, exponent) = (product.ScaleB(-drift), exponent + drift);
        }

        if (run.Failure > 0)
        {
            throw Definiteness.Refusal(column, order, run.Failure, singular: false, cancellationToken);
        }

        Memory<double> generator = LargeArray.Aligned(order), low = LargeArray.Aligned(order);
        run.Predictor(1 / DoubleDouble.Sqrt(run.Diagonal * pivot), new(generator.Span, low.Span));
        DoubleDouble logProduct = DoubleDouble.Log(product) + (DoubleDouble.Ln2 * exponent);
        return new(generator, gammas.High.ToArray(), new((DoubleDouble.Log(run.Diagonal) * order) + logProduct)) { GeneratorLow = low };
    }
}
