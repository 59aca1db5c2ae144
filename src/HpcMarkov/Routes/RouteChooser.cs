namespace HpcMarkov;

/// <summary>The one place that decides how f(T) is computed.</summary>
/// <param name="Prepared">T.</param>
/// <param name="Vectors">How many vectors f(T) will be applied to; null if it is kept for any number.</param>
internal sealed record RouteChooser(PreparedToeplitz Prepared, int? Vectors)
{
    /// <summary>A pole costs Lanczos nothing, so the iteration gets nearly all of the tolerance, and the fit this share.</summary>
    private const double LanczosFitShare = 0.2;

    /// <summary>Past this many times the rounding allowed, ε·cond rules Lanczos out before anything is fitted.</summary>
    private const double LanczosRoundingMargin = 16;

    /// <summary>Lanczos is tried against a cheap build unless its forecast passes that one's cost by this factor.</summary>
    private const double LanczosOptimism = 3;

    /// <summary>A build is cheap on panels, and on generators below this many products.</summary>
    private const double CheapBuild = 40;

    /// <summary>Whether panels may be tried. A build on them that misses the tolerance is made again without.</summary>
    public bool AllowsPanels { get; init; } = true;

    /// <summary>The route to f(T)·x.</summary>
    public VectorRoute ForVectors(MatrixFunction function)
    {
        Prepared.CheckRange(function);
        if (PowerRoute.Suits(Prepared, function))
        {
            return new PowerRoute(this, function);
        }

        var build = new BuildRoute(Prepared, function);
        if (Vectors != 1 || !SuitsLanczos(function))
        {
            return build;
        }

        ErrorBudget budget = ErrorBudget.For(Prepared.Options.Tolerance);
        ResolventSum sum = Prepared.Fit(function, budget.Share(LanczosFitShare));
        bool onPanels = PrefersPanels(sum);
        double buildCost = onPanels
            ? RouteCosts.OnPanels(Prepared.System, sum.Degree, 1)
            : RouteCosts.OnGenerators(Prepared, sum.Degree, 1);

        // A cheap build costs little more than the steps after which Lanczos could first give up, so that must promise to win.
        bool isCheap = onPanels || buildCost < CheapBuild;
        if (isCheap && RouteCosts.ByLanczos(Prepared.Bounds.Inner, budget.Total) > LanczosOptimism * buildCost)
        {
            return build;
        }

        return new LanczosRoute(Prepared, function, sum, buildCost, build);
    }

    /// <summary>The route to the logarithm, a power between −1 and 1, or a Markov function, by the method of these options.</summary>
    public FormRoute ForPart(MatrixFunction part, ComputeOptions options, ErrorBudget budget)
    {
        if (options.IsDefaultMethod)
        {
            return ForSum(Prepared.Fit(part, budget), budget);
        }

        if (options.Distribution is not null)
        {
            throw new ArgumentException(
                "Processes can share only the default method: no other strategy, stopping rule or inverse scaling.");
        }

        // Partial fractions of T itself take the engine's solves, whichever strategy found them.
        var approximation = new Approximation(EnclosedOperand.Of(Prepared), part, options);
        RationalFit? fit = approximation.Fit(budget.Degree);
        if (!approximation.TakesRoots && fit?.Interpolant is PartialFractions fractions)
        {
            return ForSum(ResolventSum.Of(approximation.Reduction!, fractions, fit.Error), budget);
        }

        return new ToeplitzLikeRoute(Prepared, part, approximation, fit?.Interpolant);
    }

    public FormRoute ForInverse(ErrorBudget budget) => ForSum(ResolventSum.Inverse(Prepared.Matrix.Exponent), budget);

    private FormRoute ForSum(ResolventSum sum, ErrorBudget budget)
    {
        var onGenerators = new GeneratorRoute(Prepared, sum, budget);
        return PrefersPanels(sum) ? new PanelRoute(Prepared, sum, budget, onGenerators) : onGenerators;
    }

    private bool PrefersPanels(ResolventSum sum)
    {
        ToeplitzSystem system = Prepared.System;
        if (Vectors is { } count && RouteCosts.OnGenerators(Prepared, sum.Degree, count) <= RouteCosts.OnPanels(system, sum.Degree, count))
        {
            return false;
        }

        return AllowsPanels && PanelBuilder.MaySuit(system.Order, system.Column, Prepared.Options);
    }

    /// <summary>Lanczos has no refinement, so it serves only where the condition number leaves the digits asked for.</summary>
    private bool SuitsLanczos(MatrixFunction function)
    {
        ComputeOptions options = Prepared.Options;
        double roundingAllowed = TolerancePolicy.RoundingAllowed(options.Tolerance);
        return options is { IsDefaultMethod: true, Nodes: null, Solver: SolverMethod.Auto }
            && ExponentSplit.Of(function) is { Whole: 0, Part: not null }
            && DoubleDouble.Roundoff * Prepared.Condition <= LanczosRoundingMargin * roundingAllowed;
    }
}
