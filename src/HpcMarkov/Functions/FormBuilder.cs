namespace HpcMarkov;

/// <summary>One factor of an operator: 2^Exponent times a form, with how it was made.</summary>
internal sealed record BuiltForm(CompressedForm Form, int Exponent, int Degree, double Error, bool Iterated = false, bool Direct = false);

/// <summary>
/// Takes a sum of resolvents of the matrix. By the Gohberg–Semencul formula, the resolvent with first column y is
/// Toeplitz(y) + B(w) for w = (0, y[1], …, y[n−1])/√y[0], so the sum is a <see cref="CompressedForm"/>.
/// </summary>
internal static class FormBuilder
{
    /// <summary>The error of a product by FFT, relative to the peak of its spectra; the accuracy sweep sets it.</summary>
    public const double ProductRounding = 12 * DoubleDouble.Roundoff;

    public static BuiltForm Build(Problem problem, ResolventSum sum, ErrorBudget budget)
    {
        int m = sum.Degree;
        var sensitivity = new Sensitivity(problem, sum);
        var poles = new int[m];
        for (int j = 0; j < m; j++)
        {
            poles[j] = j;
        }

        ResolventColumn[] columns = new ResolventSolver(problem, sum, sensitivity, budget).Solve(poles);
        problem.Work.Reach("compressing", 0);
        var rests = new Memory<double>[m];
        double[] scales = new double[m], weights = new double[m];
        for (int j = 0; j < m; j++)
        {
            rests[j] = columns[j].Rest;
            scales[j] = columns[j].Scale * Math.Sqrt(Math.Abs(sum.Coefficient(j)) / columns[j].First);
            weights[j] = columns[j].Scale * sum.Coefficient(j);
        }

        (ReadOnlyMemory<double>[] generators, Memory<double> column, double dropped) =
            GeneratorCompression.Compress(rests, scales, weights, budget.Compression * sensitivity.Least, problem.Work);
        column.Span[0] = FirstEntry(sum, columns);
        var form = new CompressedForm(problem.System.Order, column, generators, sum.Sign);
        double truncation = sum.Error + sensitivity.Truncation(j => columns[j].Result.Truncation) + (dropped / sensitivity.Least);
        double rounding = sensitivity.Rounding(j => columns[j].Result.Rounding) + (ProductRounding * Peak(form, problem.Work) / sensitivity.Norm);
        problem.Work.Reach("compressing", 1);
        return new(
            form, sum.Exponent, m, truncation + rounding,
            Array.Exists(columns, solved => !solved.Result.Direct), Array.Exists(columns, solved => solved.Result.Direct));
    }

    private static double FirstEntry(ResolventSum sum, ResolventColumn[] columns)
    {
        DoubleDouble total = sum.Constant ?? 0;
        for (int j = 0; j < columns.Length; j++)
        {
            total += (DoubleDouble)sum.Residues[j] * (sum.Root is null ? columns[j].First : columns[j].Moment);
        }

        return total.High;
    }

    /// <summary>
    /// The peak of the spectra that a product with the form passes through, to which its rounding is relative. It exceeds
    /// the norm where a few eigenvalues stand far from the rest.
    /// </summary>
    private static double Peak(CompressedForm form, WorkContext work)
    {
        ConvolutionPlan plan = work.Backend.Plan(form.Column.Length);
        Span<double> spectrum = LargeArray.Aligned(plan.Length).Span, power = LargeArray.Aligned(plan.Length / 2).Span;
        ToeplitzKernel.Symbol(plan, form.Column.Span, spectrum, power);
        double toeplitz = Vectors.MaxMagnitude(power);
        power.Clear();

        // The generators come in falling order, and a small one cannot raise the peak by more than its 1-norm squared.
        double peak = 0, bounded = 0;
        foreach (ReadOnlyMemory<double> generator in form.Generators)
        {
            double bound = Math.Pow(Vectors.SumOfMagnitudes(generator.Span), 2);
            if (bound <= (toeplitz + peak) / 8)
            {
                bounded += bound;
                continue;
            }

            work.CancellationToken.ThrowIfCancellationRequested();
            plan.Forward(generator.Span, spectrum);
            Spectra.AddPower(spectrum, power);
            peak = Vectors.MaxMagnitude(power);
        }

        return toeplitz + peak + bounded;
    }
}
