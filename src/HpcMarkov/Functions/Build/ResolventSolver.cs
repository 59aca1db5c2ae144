namespace HpcMarkov;

/// <summary>The first column y of (T + σ·I)⁻¹, which determines that whole matrix.</summary>
/// <param name="Rest">y without its first entry, which is set to 0, over <paramref name="Scale"/>. Zeros follow its end.</param>
/// <param name="Scale">See <paramref name="Rest"/>.</param>
/// <param name="First">y[0].</param>
/// <param name="Moment">The first entry of (T − root·I)·y, which is 1 − (root + σ)·y[0], with its digits however small it is.</param>
/// <param name="Result">The errors reached.</param>
internal sealed record ResolventColumn(Memory<double> Rest, double Scale, double First, double Moment, SolveResult Result);

/// <summary>The solves of one build, one for each pole. They are independent, so any thread may take any of them.</summary>
internal sealed class ResolventSolver
{
    /// <summary>A leading block is tried if T is at least this many times as large.</summary>
    private const int LeastSaving = 8;

    /// <summary>A solution whose second half is this small has died out: what lies beyond its end is about the square of it.</summary>
    private const double DiedOut = 1e-13;

    /// <summary>Short orders grow by this factor, so all that fail cost a third of the one that succeeds.</summary>
    private const int Growth = 4;

    private const string Purpose = "building the operator", Stage = "solving for each pole";

    private readonly PreparedToeplitz prepared;
    private readonly double root;
    private readonly Sensitivity sensitivity;
    private readonly ErrorBudget budget;

    /// <summary>For a short column, leading blocks of T to try first; then T itself.</summary>
    private readonly List<(int Order, Pool<ShiftedSolver> Solvers)> blocks = [];

    /// <summary>The column's negative without its first entry, over 2^restExponent.</summary>
    private readonly Lazy<Memory<double>> rest;
    private readonly Lazy<PanelGuesses> guesses;
    private int restExponent;

    public ResolventSolver(PreparedToeplitz prepared, ResolventSum sum, Sensitivity sensitivity, ErrorBudget budget)
    {
        (this.prepared, root, this.sensitivity, this.budget) = (prepared, sum.Root ?? 0, sensitivity, budget);
        ToeplitzSystem whole = prepared.System;
        foreach (int blockOrder in LeadingOrders(whole.Order, whole.Column.Length))
        {
            var block = new Lazy<ToeplitzSystem>(() => new(whole.Backend, blockOrder, whole.Column));
            blocks.Add((blockOrder, new(() => new(block.Value, prepared.Options.Solver))));
        }

        blocks.Add((whole.Order, new(() => new(whole, prepared.Options.Solver))));
        guesses = new(() => new(whole.Order, whole.Column, prepared.Work));
        rest = new(() =>
        {
            Memory<double> negative = LargeArray.Aligned(whole.Column.Length);
            Vectors.Scale(whole.Column.Span, -1, negative.Span);
            negative.Span[0] = 0;
            restExponent = Scaling.Normalize(negative.Span, negative.Span);
            return negative;
        });
    }

    /// <summary>Whether solutions may die out early, so that memory for full ones need not be found in advance.</summary>
    public static bool MayBeShort(int order, int columnLength) => LeadingOrders(order, columnLength).Any();

    /// <summary>Solves for the given poles, on as many threads as there is memory for.</summary>
    public ResolventColumn[] Solve(int[] poles)
    {
        WorkContext work = prepared.Work;
        int n = prepared.System.Order, threads = Math.Min(work.Threads, poles.Length), done = 0;
        Footprint worker = ShiftedSolver.Bytes(n, prepared.System.Column.Length, prepared.Condition);

        // Each pole's solution is kept, beside the right-hand side and the column that they will sum to.
        Footprint shared = (poles.Length + 2) * Footprint.Vector(n);
        if (blocks.Count == 1)
        {
            threads = MemoryBudget.Workers(shared, worker, threads, Purpose);
        }

        var columns = new ResolventColumn[poles.Length];

        // With a short column, memory for whole solutions is asked for once, by the first pole that needs it.
        var room = new Lazy<bool>(() =>
        {
            MemoryBudget.Require(shared + (threads * worker), Purpose);
            return true;
        });
        work.Reach(Stage, 0);
        new Team().Run(poles.Length, threads, (task, seat) =>
        {
            ResolventColumn? column = SolveShort(poles[task]);
            if (column is null && blocks.Count > 1)
            {
                _ = room.Value;
            }

            columns[task] = column ?? Solve(poles[task], blocks.Count - 1);
            work.Reach(Stage, (double)Interlocked.Increment(ref done) / poles.Length);
        });
        return columns;
    }

    /// <summary>The orders of the leading blocks that are tried first, rising. Only a short column has any.</summary>
    public static IEnumerable<int> LeadingOrders(int order, int columnLength)
    {
        long least = ConvolutionPlan.FastLength(Math.Clamp(4L * columnLength, 1024, ConvolutionPlan.MaximumLength));
        for (long block = least; LeastSaving * block <= order; block *= Growth)
        {
            yield return (int)block;
        }
    }

    /// <summary>The solution at the first short order where it dies out, if there is one.</summary>
    private ResolventColumn? SolveShort(int pole)
    {
        for (int block = 0; block < blocks.Count - 1; block++)
        {
            ResolventColumn column = Solve(pole, block);
            ReadOnlySpan<double> y = column.Rest.Span;
            if (Vectors.Norm(y[(y.Length / 2)..]) <= DiedOut * Vectors.Norm(y))
            {
                return column;
            }
        }

        return null;
    }

    private ResolventColumn Solve(int pole, int block)
    {
        bool whole = block == blocks.Count - 1;
        SolveGoal goal = sensitivity.Goal(pole, whole ? budget : ErrorBudget.Full);
        goal = whole ? goal : goal with { Truncation = Math.Min(goal.Truncation, 1e-18), Rounding = 8 * DoubleDouble.Roundoff };
        using Pool<ShiftedSolver>.Lease solver = blocks[block].Solvers.Rent();
        Memory<double> y = LargeArray.Aligned(blocks[block].Order);
        SchurFactor? known = whole && goal.Shift == 0 ? prepared.Bounds.Factor : null;
        bool dominant = sensitivity.IsDominant(pole);
        ReadOnlySpan<double> b = dominant ? rest.Value.Span : [1];
        SolveStart start = known is not null ? SolveStart.Factor
            : whole && y.Length >= PanelGuesses.LeastOrder && guesses.Value.TryGuess(b, goal.Shift, y.Span) ? SolveStart.Guess
            : SolveStart.Zero;
        SolveResult result = solver.Item.Solve(
            b, y.Span, goal, known is null ? null : () => known, start, prepared.Work.CancellationToken);
        double first = y.Span[0];
        y.Span[0] = 0;
        if (!dominant)
        {
            return new(y, 1, first, (1 - (DoubleDouble.Sum(root, goal.Shift) * first)).High, result);
        }

        // Here y = (e₁ + δ)/(t₀ + σ), and solving for δ keeps its digits however small it is.
        double t0 = prepared.System.Column.Span[0], diagonal = t0 + goal.Shift, delta = Math.ScaleB(first, restExponent);
        double moment = (t0 - root - ((root + goal.Shift) * delta)) / diagonal;
        return new(y, Math.ScaleB(1 / diagonal, restExponent), (1 + delta) / diagonal, moment, result);
    }
}
