namespace HpcMarkov;

/// <summary>
/// T as the leading block of S + c·w·wᵀ, with S skew-circulant and semidefinite, c ≥ 0, and w_k = 1 or (−1)^k. Then the first
/// n entries of S^1/2·z + √c·z₀·w have covariance T, for the price of one product.
/// </summary>
internal sealed class CovarianceEmbedding
{
    /// <summary>How far rounding may move an eigenvalue, relative to the largest. One no further below zero counts as zero.</summary>
    private const double Rounding = 8 * DoubleDouble.Roundoff;

    private readonly ConvolutionPlan plan;
    private readonly Memory<double> roots;
    private readonly double constantRoot;
    private readonly int exponent, sign;
    private readonly Pool<(Memory<double> Noise, Memory<double> Scratch)> buffers;

    private CovarianceEmbedding(ConvolutionPlan plan, Memory<double> gains, double constant, int sign, int matrixExponent)
    {
        // An odd power of two has no exact root, so one factor stays with the gains.
        (this.plan, roots, this.sign, exponent) = (plan, gains, sign, matrixExponent >> 1);
        double odd = 1 + (matrixExponent & 1);
        foreach (ref double gain in roots.Span)
        {
            gain = Math.Sqrt(odd * Math.Max(gain, 0));
        }

        constantRoot = Math.Sqrt(odd * constant);
        buffers = new(() => (LargeArray.Aligned(NoiseLength), LargeArray.Aligned(plan.Length)));
    }

    /// <summary>Holds the spectrum of T, in the user's units.</summary>
    public Interval Interval { get; private init; }

    /// <summary>‖covariance − T‖₂/‖T‖₂, estimated.</summary>
    public double Error { get; private init; }

    /// <summary>What the rounding of the column adds to that.</summary>
    public double ColumnError { get; private init; }

    /// <summary>The normal numbers that one vector takes: z, then z₀.</summary>
    public int NoiseLength => plan.Length + 1;

    /// <summary>What each thread that draws takes: its noise, and a spectrum.</summary>
    public Footprint Scratch => Footprint.Vector(NoiseLength) + Footprint.Vector(plan.Length);

    /// <summary>Null if no embedding is semidefinite, which says nothing of T.</summary>
    public static CovarianceEmbedding? Find(SymmetricToeplitz matrix)
    {
        ReadOnlySpan<double> column = matrix.Scaled.Span;
        if (!(column[0] > 0))
        {
            return null;
        }

        MemoryBudget.Require(ToeplitzSystem.Bytes(matrix.Order, column.Length), "preparing the matrix");
        var system = new ToeplitzSystem(matrix.Backend, matrix.Order, matrix.Scaled);
        Memory<double> gains = LargeArray.Aligned(system.Kernel.Gains.Length);
        system.Kernel.Gains.CopyTo(gains);
        (double least, double greatest) = Vectors.Range(gains.Span);
        double rounding = Rounding * greatest, constant = 0;

        // A column that ends away from zero has a step there, which rings. Without the step, any convex, falling column is
        // valid, and so is its alternating twin.
        int sign = 1;
        foreach (int tried in (ReadOnlySpan<int>)[1, -1])
        {
            double last = column.Length % 2 == 0 ? tried * column[^1] : column[^1];
            if (least < -rounding && column.Length == matrix.Order && last > 0)
            {
                (constant, sign) = (last, tried);
                using Pool<Memory<double>>.Lease scratch = system.Scratches.Rent();
                AddLine(column, -constant, sign, gains.Span);
                ToeplitzKernel.Symbol(system.Kernel.Plan, gains.Span[..column.Length], scratch.Item.Span, gains.Span);
                least = Vectors.Range(gains.Span).Min;
            }
        }

        double normAtLeast = Math.Max(column[0], system.Smoothed.Range.Upper);
        return least < -rounding ? null : new(system.Kernel.Plan, gains, constant, sign, matrix.Exponent)
        {
            Interval = new Interval(least - rounding, greatest + rounding).Restore(matrix.Exponent),
            Error = (Math.Max(0, -least) + (3 * rounding)) / normAtLeast,
            ColumnError = matrix.Uncertainty / normAtLeast,
        };
    }

    /// <summary>Draws the vector of one stream.</summary>
    public void Draw(long seed, long stream, Span<double> vector)
    {
        using Pool<(Memory<double> Noise, Memory<double> Scratch)>.Lease work = buffers.Rent();
        WhiteNoise.Fill(seed, stream, work.Item.Noise.Span);
        Colour(work.Item.Noise.Span, work.Item.Scratch.Span, vector);
    }

    /// <summary>The linear map from noise to a vector.</summary>
    public void Colour(ReadOnlySpan<double> noise, Span<double> scratch, Span<double> vector)
    {
        plan.Filter(noise[..plan.Length], roots.Span, scratch, vector);
        AddLine(vector, constantRoot * noise[plan.Length], sign, vector);
        Vectors.ScaleB(vector, exponent, vector);
    }

    /// <summary>destination[k] = x[k] + amount·sign^k.</summary>
    private static void AddLine(ReadOnlySpan<double> x, double amount, int sign, Span<double> destination)
    {
        if (sign > 0)
        {
            Vectors.Shift(x, amount, destination);
            return;
        }

        for (int k = 0; k < x.Length; k++, amount = -amount)
        {
            destination[k] = x[k] + amount;
        }
    }
}
