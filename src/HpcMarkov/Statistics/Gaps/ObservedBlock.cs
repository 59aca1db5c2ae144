namespace HpcMarkov;

/// <summary>
/// The covariance C of the observed steps, which is a block of T, in factored form. Vectors keep the length of the series. One
/// instance is factored again and again in a fit, on the same buffers, and serves one thread.
/// </summary>
internal abstract class ObservedBlock(GapPattern gaps, WorkContext work)
{
    /// <summary>A dense factor of this order takes well under a second and 32 MiB, so it may serve as a second opinion.</summary>
    private const int CheapDenseOrder = 2048;

    /// <summary>A relative error that is not worth a second opinion.</summary>
    private const double Harmless = 1e-11;

    public GapPattern Gaps => gaps;

    /// <summary>log det C. The error is a rough one unless the block is <see cref="Refined"/>.</summary>
    public Estimate LogDeterminant { get; protected set; }

    /// <summary>What rounding the entries of T does to a log-likelihood: ε·‖t‖₂·tr T⁻¹, or about that.</summary>
    public double Sensitivity { get; protected set; }

    /// <summary>An estimate of ‖C⁻¹‖₂ from above, if the block is refined.</summary>
    public double InverseNorm { get; protected set; }

    /// <summary>An estimate of tr C⁻¹ from above, if the block is refined.</summary>
    public double InverseTrace { get; protected set; }

    /// <summary>The relative error of the matrix that was factored densely, if the block is refined.</summary>
    public double RelativeError { get; protected set; }

    protected WorkContext Work => work;

    /// <summary>For a search, which factors many columns and needs neither the last digits nor error estimates.</summary>
    public static ObservedBlock Quick(GapPattern gaps, WorkContext work) => IsSparse(gaps)
        ? new DenseBlock(gaps, work, refined: false)
        : new CorrectedBlock(gaps, new QuickInverse(gaps.Order, work), work);

    /// <summary>What a <see cref="Quick"/> block takes.</summary>
    public static Footprint QuickScratch(GapPattern gaps)
    {
        if (IsSparse(gaps))
        {
            return Footprint.Matrix(gaps.ObservedCount, gaps.ObservedCount) + Footprint.Vector(gaps.Order);
        }

        Footprint ofGaps = gaps.Missing.Length > 0 ? InverseEntries.Scratch(gaps) : Footprint.None;
        return QuickInverse.Scratch(gaps.Order) + ofGaps + Footprint.Matrix(gaps.Missing.Length, gaps.Missing.Length);
    }

    /// <summary>Factors one column of modest scale, with refined solves and error estimates.</summary>
    /// <exception cref="NotPositiveDefiniteException">The observed block is not, or it is large and T is not.</exception>
    public static ObservedBlock Refined(GapPattern gaps, ReadOnlySpan<double> column, ComputeOptions options, WorkContext work)
    {
        if (IsSparse(gaps))
        {
            return new DenseBlock(gaps, work, refined: true).Factor(column);
        }

        // T may be singular, and long gaps make the correction ill-conditioned, where the observed block is neither.
        bool hasSecondOpinion = gaps.Missing.Length > 0 && gaps.ObservedCount <= CheapDenseOrder;
        ObservedBlock? corrected = null;
        try
        {
            corrected = new CorrectedBlock(gaps, new RefinedInverse(options, work), work).Factor(column);
        }
        catch (ArithmeticException) when (hasSecondOpinion)
        {
            // The dense factor decides.
        }

        if (corrected is not null && (!hasSecondOpinion || corrected.RelativeError <= Harmless))
        {
            return corrected;
        }

        ObservedBlock dense = new DenseBlock(gaps, work, refined: true).Factor(column);
        return corrected?.LogDeterminant.Error < dense.LogDeterminant.Error ? corrected : dense;
    }

    /// <summary>Factors the block of the matrix with this column, and returns itself.</summary>
    /// <exception cref="NotPositiveDefiniteException">It cannot be factored.</exception>
    public abstract ObservedBlock Factor(ReadOnlySpan<double> column);

    /// <summary>
    /// y = C⁻¹·x for each column, and 0 in the gaps, up to rounding. What x holds in the gaps does not matter if it is finite and
    /// of modest size. It may be changed so that xᵀ·y is more accurate. Returns the relative error, if the block is refined.
    /// </summary>
    public abstract double Solve(MatrixView x, MatrixView y);

    /// <summary>Solves likewise, and fills the gaps of x with their conditional means.</summary>
    public virtual double Interpolate(MatrixView x, MatrixView y) => Solve(x, y);

    /// <summary>The variance of each missing step, given the observed ones. No solve may follow.</summary>
    public abstract double[] ConditionalVariances();

    /// <summary>Adds weight·d log det C. No solve may follow.</summary>
    public abstract void AddDeterminantGradient(double weight, ColumnGradient gradient);

    /// <summary>A square matrix that is not cleared, and whose columns start on cache lines.</summary>
    protected static MatrixView AllocateSquare(int order, string purpose)
    {
        int stride = (order + Spectra.Group - 1) & -Spectra.Group;
        if ((long)order * stride > Array.MaxLength)
        {
            throw new InsufficientMemoryException(
                Require.Text($"Not enough memory: {purpose} need a dense matrix of order {order}, and the limit is 46,336."));
        }

        MemoryBudget.Require(Footprint.Matrix(order, order), purpose);
        return ViewExtensions.Aligned(order, order);
    }

    /// <summary>Whether the observed block is the smaller of the two that could be factored densely.</summary>
    private static bool IsSparse(GapPattern gaps) => gaps.ObservedCount <= gaps.Missing.Length;
}
