namespace HpcMarkov;

/// <summary>
/// Solves with one positive definite Toeplitz matrix, again and again, on one set-up. It is safe to share between threads.
/// </summary>
public sealed class ToeplitzSolver
{
    /// <summary>From this many right-hand sides, factoring once beats iterating for each; ManyVectorsBenchmarks sets it.</summary>
    internal const int ManyVectors = 4;

    /// <summary>Up to this order iterating saves less when it converges than it wastes when not; the Python benchmark sets it.</summary>
    internal const int DirectOrder = 256;

    private readonly PreparedToeplitz prepared;
    private readonly bool direct;

    /// <summary>Takes the place of the factor, for many solves with a long, smooth column.</summary>
    private readonly PanelInverse? panels;

    private readonly Lock factoring = new();
    private readonly Pool<(ShiftedSolver Solver, Memory<double> Input)> workers;
    private SchurFactor? factor;
    private int checkedThreads;

    internal ToeplitzSolver(PreparedToeplitz prepared, bool manyVectors)
    {
        (this.prepared, factor) = (prepared, prepared.Bounds.Factor);
        direct = manyVectors || factor is not null || Order <= DirectOrder;
        panels = manyVectors && factor is null ? PanelInverse.TryBuild(prepared) : null;
        workers = new(() => (new(prepared.System, prepared.Options.Solver), LargeArray.Aligned(Order)));
    }

    /// <summary>The number of rows, n.</summary>
    public int Order => prepared.System.Order;

    /// <summary>x = T⁻¹·b, refined with exact residuals until the condition number no longer shows in the error.</summary>
    /// <param name="b">One vector of length n, or several, one after another.</param>
    /// <param name="x">As long as b; it may be b itself. After an exception its contents are undefined.</param>
    /// <param name="progress">Receives progress.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">A length is wrong, or an entry is not finite.</exception>
    /// <exception cref="AccuracyException">The tolerance was not reached.</exception>
    /// <exception cref="OverflowException">The solution is too large or too small for a double.</exception>
    public Report Solve(
        ReadOnlySpan<double> b, Span<double> x, IProgress<ComputeProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        Require.Block(Order, b, x);
        WorkContext work = prepared.Work with { Progress = progress, CancellationToken = cancellationToken };
        var results = new (double Error, SolverUse Solvers)[b.Length / Order];
        int done = 0;
        new BlockRunner((index, rhs, solution, _, _) =>
        {
            (results[index].Error, results[index].Solvers, int exponent) = SolveScaled(rhs, solution, work);
            Scaling.RestoreWithAllDigits(solution, exponent - prepared.Matrix.Exponent);
            work.Reach("solving", (double)Interlocked.Increment(ref done) / results.Length);
        }).Run(Order, b, x, AffordableThreads(Math.Min(work.Threads, results.Length)), cancellationToken);

        (double error, SolverUse solvers) = (0, SolverUse.None);
        foreach ((double Error, SolverUse Solvers) result in results)
        {
            (error, solvers) = (Math.Max(error, result.Error), solvers | result.Solvers);
        }

        AccuracyException.ThrowIfShort(error, prepared.Options.Tolerance);
        return prepared.Describe(MatrixFunction.Inverse) with
        {
            ErrorEstimate = error,
            ResultError = error + (prepared.Matrix.Uncertainty / prepared.Bounds.Outer.Lower),
            Solver = solvers.Name(),
        };
    }

    /// <summary>A short matrix is factored in any case, so it takes its bounds from the factor.</summary>
    internal static ToeplitzSolver Of(
        SymmetricToeplitz matrix, bool manyVectors, ComputeOptions? options, IProgress<ComputeProgress>? progress,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        bool factored = matrix.Order <= DirectOrder;
        return new(PreparedToeplitz.Prepare(matrix, null, options, progress, cancellationToken, factored), manyVectors);
    }

    /// <summary>Solves with the scaled matrix for one vector. Returns the relative error, and the power of two that x lacks.</summary>
    internal (double Error, SolverUse Solvers, int Exponent) SolveScaled(ReadOnlySpan<double> b, Span<double> x, WorkContext work)
    {
        double target = TolerancePolicy.SolveTarget(prepared.Options.Tolerance);
        var goal = new SolveGoal(0, prepared.Bounds.Outer, target / 4, target / 2, InEnergyNorm: false);
        using Pool<(ShiftedSolver Solver, Memory<double> Input)>.Lease worker = workers.Rent();
        int exponent = Scaling.Normalize(b, worker.Item.Input.Span);
        (ShiftedSolver solver, Memory<double> input) = worker.Item;
        SolveResult result = default;
        if (panels is not null)
        {
            result = solver.Iterate(input.Span, x, goal, panels, PanelInverse.Patience, guessed: false, work.CancellationToken);
        }

        if (!result.Converged)
        {
            SolveStart start = direct ? SolveStart.Factor : SolveStart.Zero;
            result = solver.Solve(input.Span, x, goal, () => Factor(work), start, work.CancellationToken);
        }

        // The bound can be sharp, and is relative to the iterate.
        double error = result.Truncation + result.Rounding + (2 * DoubleDouble.Roundoff);
        return (ErrorTerms.Relative(error, 1), SolverUses.Of(result), exponent);
    }

    /// <summary>Factors now, if every solve will need it.</summary>
    internal ToeplitzSolver Warm()
    {
        if (direct && panels is null && prepared.Options.Solver != SolverMethod.ConjugateGradients)
        {
            Factor(prepared.Work);
        }

        return this;
    }

    /// <summary>The most threads, up to those wanted, that there is memory for.</summary>
    internal int AffordableThreads(int wanted)
    {
        if (wanted > checkedThreads)
        {
            Footprint each = ShiftedSolver.Bytes(Order, prepared.System.Column.Length, prepared.Condition)
                + InversePreconditioner.Footprint(Order) + Footprint.Vector(Order);
            return checkedThreads = MemoryBudget.Workers(0, each, wanted, "the solve");
        }

        return wanted;
    }

    private SchurFactor Factor(WorkContext work)
    {
        lock (factoring)
        {
            return factor ??= SchurFactor.Of(prepared.Matrix, work);
        }
    }
}
