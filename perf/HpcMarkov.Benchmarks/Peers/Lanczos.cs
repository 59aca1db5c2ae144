namespace HpcMarkov.Benchmarks;

/// <summary>
/// T^−1/2·b by the Lanczos process on our own product, with every advantage: one pass, no reorthogonalization, a basis that
/// is already allocated, and no stopping test, because the least number of steps that will do is found beforehand.
/// </summary>
internal sealed class Lanczos
{
    private readonly double[] column, b, result;
    private readonly List<Memory<double>> basis = [];
    private readonly List<double> diagonal = [], offDiagonal = [];
    private readonly Memory<double> scratch;

    /// <summary>Finds the steps that bring the relative error against a reference down to the tolerance.</summary>
    public Lanczos(double[] column, double[] b, double[] reference, double tolerance)
    {
        // Like the engine, it leaves out the tail of a column that has died away.
        int length = SymmetricToeplitz.FromColumn(column).Scaled.Length;
        (this.column, this.b, result) = (column[..length], b, new double[b.Length]);
        scratch = LargeArray.Zeros(ConvolutionPlan.FastLength(2L * b.Length));
        bool Suffices(int steps)
        {
            Combine(steps);
            Vectors.MultiplyAdd(reference, -1, result, result);
            return Vectors.Norm(result) <= tolerance * Vectors.Norm(reference);
        }

        int tooFew = 0;
        for (Steps = 8; ; (tooFew, Steps) = (Steps, Steps * 3 / 2))
        {
            Iterate();
            if (Suffices(Steps))
            {
                break;
            }

            if (Steps > b.Length)
            {
                throw new InvalidOperationException("Lanczos does not reach the reference.");
            }
        }

        while (Steps - tooFew > 1)
        {
            int middle = (tooFew + Steps) / 2;
            (tooFew, Steps) = Suffices(middle) ? (tooFew, middle) : (middle, Steps);
        }
    }

    public int Steps { get; }

    /// <summary>The work that is timed, from planning the product on.</summary>
    public void Run()
    {
        Iterate();
        Combine(Steps);
    }

    private void Iterate()
    {
        while (basis.Count <= Steps)
        {
            basis.Add(LargeArray.Aligned(b.Length));
        }

        var kernel = new ToeplitzKernel(Backend.Managed, b.Length, column, scratch.Span);
        diagonal.Clear();
        offDiagonal.Clear();
        Vectors.Scale(b, 1 / Vectors.Norm(b), basis[0].Span);
        for (int k = 0; k < Steps; k++)
        {
            Span<double> v = basis[k].Span, w = basis[k + 1].Span;
            kernel.Multiply(v, w, scratch.Span);
            if (k > 0)
            {
                Vectors.MultiplyAdd(basis[k - 1].Span, -offDiagonal[k - 1], w, w);
            }

            diagonal.Add(Vectors.Dot(v, w));
            Vectors.MultiplyAdd(v, -diagonal[k], w, w);
            offDiagonal.Add(Vectors.Norm(w));
            Vectors.Scale(w, 1 / offDiagonal[k], w);
        }
    }

    private void Combine(int steps)
    {
        double[] weights = InverseRootColumn(steps);
        double norm = Vectors.Norm(b);
        Vectors.Scale(basis[0].Span, norm * weights[0], result);
        for (int k = 1; k < steps; k++)
        {
            Vectors.MultiplyAdd(basis[k].Span, norm * weights[k], result, result);
        }
    }

    /// <summary>
    /// J^−1/2·e₁ for the tridiagonal J, in O(steps): the trapezoidal rule on z^−1/2 = (2/π)·∫ exp(s)/(z + exp(2s)) ds, which
    /// is exact to rounding for the spectra here, with one tridiagonal solve at each node.
    /// </summary>
    private double[] InverseRootColumn(int steps)
    {
        const double Spacing = 0.28, Reach = 35;
        double[] sum = new double[steps], y = new double[steps], multipliers = new double[steps];
        for (double s = -Reach; s <= Reach; s += Spacing)
        {
            double root = Math.Exp(s), carried = 0, right = 1;
            for (int k = 0; k < steps; k++)
            {
                double reciprocal = 1 / (diagonal[k] + (root * root) - carried);
                (y[k], multipliers[k]) = (right * reciprocal, offDiagonal[k] * reciprocal);
                (carried, right) = (offDiagonal[k] * multipliers[k], Math.Abs(right) < 1e-100 ? 0 : -right * multipliers[k]);
            }

            for (int k = steps - 2; k >= 0; k--)
            {
                y[k] -= multipliers[k] * y[k + 1];
            }

            Vectors.MultiplyAdd(y, 2 / Math.PI * Spacing * root, sum, sum);
        }

        return sum;
    }
}
