namespace HpcMarkov;

/// <summary>The main job: f(T) as a compressed form, times a whole power of T where f needs one.</summary>
internal static class FunctionBuilder
{
    public static ToeplitzFunction Build(Problem problem, MatrixFunction function)
    {
        double? tolerance = problem.Options.Tolerance;
        ErrorBudget budget = ErrorBudget.For(tolerance);
        (OperatorParts parts, Report report) = Build(problem, function, budget);

        // Rounding is known only at the end. If it took more than its reserve, the truncations must make room.
        if (report.ErrorEstimate > tolerance && report.ErrorEstimate - budget.Total < tolerance && budget != ErrorBudget.Full)
        {
            (parts, report) = Build(problem, function, ErrorBudget.Full);
        }

        AccuracyException.ThrowIfShort(report.ErrorEstimate, tolerance);
        return new(parts, report, problem.Matrix.Backend);
    }

    /// <summary>Refuses a power whose norm is not a double with all its digits.</summary>
    public static void CheckRange(Problem problem, double power)
    {
        double log =
            power * (problem.Matrix.Exponent + Math.Log2(power > 0 ? problem.Bounds.Inner.Upper : problem.Bounds.Inner.Lower));
        if (log is >= 1024 or < -1022)
        {
            throw new OverflowException(
                Require.Text($"The power {power} of this matrix is about 1e{log * Math.Log10(2):0}, ")
                + "outside the range of double precision; rescale the matrix.");
        }
    }

    /// <summary>The logarithm is expanded about the diagonal entry, where a matrix near a multiple of I loses nothing.</summary>
    public static Reduction Reduce(Problem problem, MatrixFunction function) =>
        Reduction.Of(function, problem.Bounds.Outer, problem.Matrix.Exponent, problem.System.Column.Span[0]);

    /// <summary>The logarithm, a power between −1 and 1, or a Markov function.</summary>
    public static BuiltForm Form(Problem problem, MatrixFunction function, ErrorBudget budget) => problem.Options.IsDefaultMethod
        ? FormBuilder.Build(problem, Expand(problem, function, budget), budget)
        : OtherMethod(problem, function, budget);

    /// <summary>The default method's approximation to such a function.</summary>
    public static ResolventSum Expand(Problem problem, MatrixFunction function, ErrorBudget budget)
    {
        Reduction reduction = Reduce(problem, function);
        RationalFit fit =
            RationalFit.Find(reduction.Interpolation(null, problem.Options.Nodes), budget.Degree / reduction.Amplification);
        return ResolventSum.Of(reduction, (PartialFractions)fit.Interpolant, fit.Error);
    }

    private static BuiltForm OtherMethod(Problem problem, MatrixFunction function, ErrorBudget budget) => Approximation.WithRescue(
        problem.Options, options => Approximation.Form(problem with { Options = options }, function, budget), form => form.Error);

    private static (OperatorParts Parts, Report Report) Build(Problem problem, MatrixFunction function, ErrorBudget budget)
    {
        (BuiltForm main, BuiltForm? repeated, int repeat) = function switch
        {
            RealPower power => Power(problem, power.Exponent, budget),
            MarkovPower power => Power(problem, power.Exponent.High, budget),
            _ => (Form(problem, function, budget), null, 0),
        };
        BuiltForm? other = ReferenceEquals(main, repeated) ? null : repeated;
        bool iterated = main.Iterated || other is { Iterated: true }, direct = main.Direct || other is { Direct: true };
        Report report = problem.Describe(function) with
        {
            Degree = main.Degree,
            Rank = main.Form.Generators.Count + (other?.Form.Generators.Count ?? 0),
            ErrorEstimate = main.Error + (repeat * (repeated?.Error ?? 0)),
            Solver = !main.Iterated && !main.Direct && WholePower.Split(function).Part is not null ? "toeplitz-like"
                : iterated || direct ? ShiftedSolver.Name(iterated, direct) : "none",
        };
        return (new(main.Form, repeated?.Form, repeat, main.Exponent + (repeat * (repeated?.Exponent ?? 0))), report);
    }

    /// <summary>
    /// Both parts of the exponent take its sign, so the factors' norms multiply to the product's and nothing cancels.
    /// </summary>
    private static (BuiltForm Main, BuiltForm? Repeated, int Repeat) Power(Problem problem, double power, ErrorBudget budget)
    {
        CheckRange(problem, power);
        int repeat = (int)Math.Abs(power), n = problem.System.Order;
        double fraction = power - Math.Truncate(power);
        BuiltForm? repeated = repeat == 0 ? null
            : power < 0 ? FormBuilder.Build(problem, ResolventSum.Inverse(problem), budget.Share((fraction == 0 ? 1.0 : 0.5) / repeat))
            : new(CompressedForm.Toeplitz(n, problem.System.Column), problem.Matrix.Exponent, 0,
                FormBuilder.ProductRounding * problem.Bounds.Outer.Upper / problem.Bounds.Inner.Upper);
        if (Math.Abs(fraction) < WholePower.NegligibleExponent)
        {
            return repeated is null
                ? (new(CompressedForm.Toeplitz(n, (double[])[1]), 0, 0, FormBuilder.ProductRounding), null, 0)
                : (repeated, repeat > 1 ? repeated : null, repeat - 1);
        }

        return (Form(problem, MatrixFunction.Power(fraction), budget.Share(repeat == 0 ? 1 : 0.5)), repeated, repeat);
    }
}
