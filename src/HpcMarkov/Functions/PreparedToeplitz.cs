namespace HpcMarkov;

/// <summary>A matrix proved positive definite, with its spectrum enclosed: where every solve and function starts.</summary>
/// <param name="Matrix">As the user gave it.</param>
/// <param name="System">Scaled by 2^−Matrix.Exponent.</param>
/// <param name="Bounds">Scaled likewise.</param>
/// <param name="Options">Checked.</param>
/// <param name="Work">Backend, threads, progress and cancellation.</param>
internal sealed record PreparedToeplitz(
    SymmetricToeplitz Matrix, ToeplitzSystem System, SpectralBounds Bounds, ComputeOptions Options, WorkContext Work)
{
    public double Condition => Bounds.Outer.Upper / Bounds.Outer.Lower;

    /// <summary>The enclosure in the user's units.</summary>
    public Interval Interval => Bounds.Outer.Restore(Matrix.Exponent);

    /// <param name="matrix">The matrix.</param>
    /// <param name="function">Its support, if it has one, must lie left of the spectrum.</param>
    /// <param name="options">The user's options.</param>
    /// <param name="progress">Receives progress.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <param name="factored">Whether the caller needs the Schur factor, which the bounds then hold.</param>
    public static PreparedToeplitz Prepare(
        SymmetricToeplitz matrix, MatrixFunction? function, ComputeOptions? options,
        IProgress<ComputeProgress>? progress, CancellationToken cancellationToken, bool factored = false)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        options = ComputeOptions.Checked(options);
        WorkContext work = options.Work(matrix.Backend, progress, cancellationToken);
        MemoryForecast.Check(matrix, matrix.Order, function, options);
        SchurFactor? factor = factored ? SchurFactor.Of(matrix, work) : null;
        var system = new ToeplitzSystem(matrix.Backend, matrix.Order, matrix.Scaled);

        SpectralBounds? bounds = null;
        if (options.Interval is not null)
        {
            bounds = VerifyGiven(system, matrix.Exponent, options, work);
        }
        else if (factor is not null)
        {
            bounds = FactorBounds.Find(system, factor);
        }

        Interval? support = (function as MarkovFunction)?.Support;
        double floor = Math.Max(0, Math.ScaleB(support?.Upper ?? 0, -matrix.Exponent));
        if (bounds is null || bounds.Outer.Lower <= floor)
        {
            bounds = SpectralBounds.Find(system, floor, work, factor) ?? throw new ArgumentException(
                $"The spectrum must lie to the right of the function's support {support}, and it does not.", nameof(function));
        }

        return new(matrix, system, bounds with { Factor = factor ?? bounds.Factor }, options, work);
    }

    /// <summary>The logarithm is expanded about the diagonal entry, where a matrix near a multiple of I loses nothing.</summary>
    public Reduction Reduce(MatrixFunction function) => Reduction.Of(function, Bounds.Outer, Matrix.Exponent, System.Column.Span[0]);

    /// <summary>The default method's approximation to the logarithm, a power between −1 and 1, or a Markov function.</summary>
    public ResolventSum Fit(MatrixFunction function, ErrorBudget budget) => ResolventFit.Find(Reduce(function), Options.Nodes, budget);

    /// <summary>Refuses a power whose norm is not a double with all its digits.</summary>
    public void CheckRange(MatrixFunction function)
    {
        if (ExponentSplit.Exponent(function) is not { } power)
        {
            return;
        }

        double dominant = power > 0 ? Bounds.Inner.Upper : Bounds.Inner.Lower;
        double log = power * (Matrix.Exponent + Math.Log2(dominant));
        if (log is >= 1024 or < -1022)
        {
            throw new OverflowException(
                Require.Text($"The power {power} of this matrix is about 1e{log * Math.Log10(2):0}, ")
                + "outside the range of double precision; rescale the matrix.");
        }
    }

    /// <summary>A report with all that does not depend on the route.</summary>
    public Report Describe(MatrixFunction function) => new()
    {
        Order = Matrix.Order,
        Function = function.Name,
        Interval = Interval,
        Strategy = (Options.Strategy ?? InterpolantStrategy.Auto).Name,
        Backend = Matrix.Backend.Name,
        Threads = Work.Threads,
    };

    private static SpectralBounds VerifyGiven(ToeplitzSystem system, int exponent, ComputeOptions options, WorkContext work)
    {
        Interval given = options.Interval!.Value;
        return SpectralBounds.Verify(system, given.ScaleB(-exponent), work) ?? throw new ArgumentException(
            $"The interval {given} misses part of the spectrum, "
            + $"which lies in {SpectralBounds.Find(system, 0, work)!.Outer.ScaleB(exponent)}.",
            nameof(options));
    }
}
