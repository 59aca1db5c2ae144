namespace HpcMarkov;

/// <summary>
/// An approximation 2^Exponent·(Constant + N(z)·Σ a_j/(z + σ_j)) to a function of the scaled matrix, where N(z) is 1 or
/// z − Root. The factor N is folded into the partial fractions, since multiplying by the matrix afterwards would lose √cond.
/// </summary>
/// <param name="Shifts">The σ_j, the poles' negatives, in rising order.</param>
/// <param name="Residues">The a_j, all positive.</param>
/// <param name="Root">The zero of N, if it has one.</param>
/// <param name="Constant">Not null for the logarithm alone, whose error is measured against its norm.</param>
/// <param name="Exponent">A power of two that keeps the rest of modest size.</param>
/// <param name="Error">The approximation's relative error.</param>
internal sealed record ResolventSum(double[] Shifts, double[] Residues, double? Root, DoubleDouble? Constant, int Exponent, double Error)
{
    /// <summary>A matrix 2^this times smaller than its distance from the support is as good as zero.</summary>
    private const int Remote = 200;

    public int Degree => Shifts.Length;

    /// <summary>The sign of every <see cref="Coefficient"/>.</summary>
    public int Sign => Root is null ? 1 : -1;

    public static ResolventSum Inverse(Problem problem) => new([0], [1], null, null, -problem.Matrix.Exponent, 0);

    public static ResolventSum Markov(Problem problem, MarkovFunction function, double tolerance)
    {
        // The fit works in the units of the matrix, or of a support that is much farther from zero.
        double beta = function.Support.Upper;
        int excess = beta < 0 ? Math.Max(0, Math.ILogB(beta) - problem.Matrix.Exponent) : 0, units = Math.Min(excess, Remote);
        Interval interval = problem.Bounds.Outer.ScaleB(-excess);
        (MarkovFunction rescaled, int exponent) = function.Rescale(problem.Matrix.Exponent + excess, interval.Upper);
        return Fit(problem, rescaled, interval, tolerance, Math.ScaleB(1, units), Math.ScaleB(1, units)) with { Exponent = exponent };
    }

    /// <summary>z^p = z·z^(p − 1), for p in (0, 1).</summary>
    public static ResolventSum PositivePower(Problem problem, double p, double tolerance)
    {
        ResolventSum sum = Markov(problem, new MarkovPower(DoubleDouble.Sum(p, -1)), tolerance);
        return sum with { Root = 0, Exponent = sum.Exponent + problem.Matrix.Exponent };
    }

    /// <summary>
    /// log z = log t + (z − t)·f(z/t)/t for f(z) = log z/(z − 1). With t the diagonal entry, the second term is small
    /// wherever the matrix is near a multiple of the identity, and neither term exceeds twice ‖log T‖.
    /// </summary>
    public static ResolventSum Logarithm(Problem problem, double tolerance)
    {
        double t = problem.System.Column.Span[0];
        (double c, double d) = problem.Bounds.Outer;
        ResolventSum sum = Fit(problem, MarkovFunction.LogRatio, new(c / t, d / t), tolerance / 2, t, 1);
        return sum with { Root = t, Constant = DoubleDouble.Log(problem.Matrix.Column[0]), Error = 2 * sum.Error };
    }

    /// <summary>The multiple of 1/(z + σ_j) in the sum.</summary>
    public double Coefficient(int j) => Root is { } root ? -Residues[j] * (root + Shifts[j]) : Residues[j];

    /// <summary>The value without its power of two.</summary>
    public double Evaluate(double z)
    {
        double sum = 0;
        for (int j = 0; j < Degree; j++)
        {
            sum += Residues[j] / (z + Shifts[j]);
        }

        return (Constant?.High ?? 0) + (sum * ((z - Root) ?? 1));
    }

    private static ResolventSum Fit(Problem problem, MarkovFunction function, Interval interval, double tolerance, double poleScale, double residueScale)
    {
        IInterpolantStrategy strategy = problem.Options.Strategy ?? InterpolantStrategy.Auto;
        RationalFit fit = RationalFit.Find(function, interval, tolerance, strategy);
        var fractions = (PartialFractions)fit.Interpolant;
        double[] shifts = fractions.Poles.ToArray(), residues = fractions.Residues.ToArray();
        Vectors.Scale(shifts, -poleScale, shifts);
        Vectors.Scale(residues, residueScale, residues);
        Array.Sort(shifts, residues);
        return new(shifts, residues, null, null, 0, fit.Error);
    }
}
