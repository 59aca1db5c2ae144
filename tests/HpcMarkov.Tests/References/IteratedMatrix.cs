namespace HpcMarkov.Tests;

/// <summary>
/// Any matrix, by products in double-double: whole powers by refinement until the residual vanishes, and other functions, where the
/// condition number is modest, by their Chebyshev series. Neither takes a rational approximation or a form on trust.
/// </summary>
internal sealed class IteratedMatrix : KnownMatrix
{
    /// <summary>The most that a series may cost, as its degree times the order.</summary>
    private const double SeriesBudget = 1.2e7;

    private readonly WideKernel kernel;
    private readonly Lazy<ToeplitzSolver> solver;
    private readonly Interval enclosure;

    public IteratedMatrix(string label, double[] column)
        : base(label, column.Matrix())
    {
        kernel = new(Matrix);
        solver = new(() => Matrix.Factorize(new() { Threads = 1 }));
        enclosure = Matrix.SpectralInterval();
        ToeplitzFunction inverse = Matrix.Inverse(new() { Threads = 1 });
        double least = 1 / Norm(vector => inverse.Apply(vector, vector, 1));
        double greatest = Norm(vector => Matrix.Multiply(vector, vector, 1));

        // Power iteration misses a few eigenvalues just outside a cluster, which the quotients of windowed waves find.
        Interval quotients = new ToeplitzSystem(Backend.Managed, column.Length, column).Smoothed.Range;
        Spectrum = new(Math.Min(least, quotients.Lower), Math.Max(greatest, quotients.Upper));
    }

    private delegate void InPlace(Span<double> vector);

    /// <summary>From inside, so that an error relative to a norm is never understated.</summary>
    public override Interval Spectrum { get; }

    /// <summary>Each term gains a factor of about exp(2/√cond), and this many reach 1e-19.</summary>
    private int Degree => (int)Math.Min(1e8, 16 + (22 * Math.Sqrt(enclosure.Upper / enclosure.Lower)));

    public override bool Knows(MatrixFunction function) =>
        ExponentSplit.Of(function).Part is null || (double)Degree * Matrix.Order <= SeriesBudget;

    public override DoubleDouble[] Apply(MatrixFunction function, double[] x)
    {
        (int whole, MatrixFunction? part) = ExponentSplit.Of(function);
        DoubleDouble[] y = x.Widened();
        for (int times = 0; times < Math.Abs(whole); times++)
        {
            y = whole > 0 ? Multiply(y) : Solve(y);
        }

        return part is null ? y : Series(part, y);
    }

    public override DoubleDouble? Trace(MatrixFunction function) => function == MatrixFunction.Log
        ? SchurDeterminant.Uncorrected(Matrix, SchurFactor.Wide(Matrix.Scaled.Span, Matrix.Order, 0, default))
        : null;

    private double Norm(InPlace multiply) => double.Exp2(PowerIteration.Log2Norm(Matrix.Order, vector =>
    {
        multiply(vector);
        return 0;
    }));

    private DoubleDouble[] Multiply(DoubleDouble[] x)
    {
        double[] high = x.Rounded(), low = Array.ConvertAll(x, entry => entry.Low);
        kernel.Multiply(new(high, low));
        double scale = Math.ScaleB(1, Matrix.Exponent);
        var y = new DoubleDouble[x.Length];
        for (int i = 0; i < y.Length; i++)
        {
            y[i] = new(scale * high[i], scale * low[i]);
        }

        return y;
    }

    private DoubleDouble[] Solve(DoubleDouble[] b)
    {
        var x = new DoubleDouble[b.Length];
        double[] step = b.Rounded();
        for (int round = 0; round < 4; round++)
        {
            solver.Value.Solve(step, step);
            x = [.. x.Zip(step, (entry, change) => entry + change)];
            if (Vectors.Norm(step) <= 1e-12 * Vectors.Norm(x.Rounded()))
            {
                return x;
            }

            step = [.. b.Zip(Multiply(x), (wanted, got) => (wanted - got).High)];
        }

        throw new InvalidOperationException("The reference solve did not converge.");
    }

    private DoubleDouble[] Series(MatrixFunction function, DoubleDouble[] x)
    {
        int points = 2 * (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Degree);
        DoubleDouble middle = DoubleDouble.Sum(enclosure.Upper, enclosure.Lower) * 0.5, radius = middle - enclosure.Lower;
        DoubleDouble[] cosines = WideFourier.Roots(points).Cosines;
        DoubleDouble[] samples =
            [.. cosines.Concat(cosines.Select(cosine => -cosine)).Select(u => Value(function, middle + (radius * u)))];
        DoubleDouble[] coefficients = Array.ConvertAll(WideFourier.Forward(samples).Real, sum => sum * (2.0 / points));

        // Clenshaw's recurrence.
        DoubleDouble[] next = new DoubleDouble[x.Length], later = new DoubleDouble[x.Length];
        for (int k = Degree; k >= 0; k--)
        {
            double share = k == 0 ? 0.5 : 1;
            DoubleDouble[] product = Multiply(next);
            DoubleDouble slope = 2 * share / radius, coefficient = coefficients[k] * share;
            for (int i = 0; i < x.Length; i++)
            {
                later[i] = (coefficient * x[i]) + (slope * (product[i] - (middle * next[i]))) - later[i];
            }

            (next, later) = (later, next);
        }

        return next;
    }
}
