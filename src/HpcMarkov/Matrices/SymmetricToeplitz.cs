namespace HpcMarkov;

/// <summary>A real symmetric Toeplitz matrix T[i, j] = t[|i − j|]. It is immutable and safe to share between threads.</summary>
/// <remarks>Solves and functions of it are in <see cref="SymmetricToeplitzExtensions"/>.</remarks>
public sealed class SymmetricToeplitz
{
    /// <summary>
    /// Trailing entries this far below the largest off-diagonal one change no digit at any condition number below 1/ε.
    /// </summary>
    private const double Negligible = 1e-45;

    /// <summary>Vectors within 2^±this of 1 cannot overflow or underflow in a product, and need no scaling pass.</summary>
    private const int SafeExponent = 400;

    /// <summary>Two units in the last place, which covers the entries of <see cref="Models"/>.</summary>
    private const double UsualRounding = 4.5e-16;

    private readonly ReadOnlyMemory<double> column;
    private readonly Lazy<ToeplitzKernel> kernel;
    private readonly Pool<Memory<double>> scratches;
    private readonly Pool<BlockRunner> runners;
    private int checkedWorkers;

    private SymmetricToeplitz(ReadOnlyMemory<double> column, Backend backend)
    {
        (this.column, Backend) = (column, backend);
        double offDiagonal = Vectors.MaxMagnitude(Column[1..]), floor = Negligible * offDiagonal;
        int length = column.Length;
        while (length > 1 && Math.Abs(Column[length - 1]) <= floor)
        {
            length--;
        }

        // A correlation's column is scaled already, and needs no second copy.
        Scaled = column[..length];
        if (Math.Max(Math.Abs(Column[0]), offDiagonal) is < 1 or >= 2)
        {
            Memory<double> scaled = LargeArray.Aligned(length);
            Exponent = Scaling.Normalize(Scaled.Span, scaled.Span);
            Scaled = scaled;
        }

        kernel = new(() => new(backend, Order, Scaled.Span), LazyThreadSafetyMode.PublicationOnly);
        scratches = new(() => LargeArray.Aligned(IsShort ? ShortColumn.ScratchLength(Order) : Kernel.Plan.Length));
        runners = new(() => new(MultiplyOne));
    }

    /// <summary>The number of rows, n.</summary>
    public int Order => column.Length;

    /// <summary>The first column.</summary>
    public ReadOnlySpan<double> Column => column.Span;

    /// <summary>The backend that all work on this matrix uses.</summary>
    public Backend Backend { get; }

    /// <summary>What <see cref="WithNugget"/> has added to the diagonal.</summary>
    public double Nugget { get; private init; }

    /// <summary>
    /// How far the matrix that the user means may lie from this one: an estimate of the 2-norm of their difference, times
    /// 2^−Exponent. It is 0 unless the column was rounded.
    /// </summary>
    internal double Uncertainty { get; private set; }

    /// <summary>Whether products are taken term by term.</summary>
    internal bool IsShort => Scaled.Length <= ShortColumn.LongestLength;

    /// <summary>The column times 2^−Exponent, whose largest magnitude lies in [1, 2), without its negligible tail.</summary>
    internal ReadOnlyMemory<double> Scaled { get; }

    internal int Exponent { get; }

    /// <summary>Products with the scaled matrix.</summary>
    internal ToeplitzKernel Kernel => kernel.Value;

    /// <summary>One entry.</summary>
    public double this[int row, int column]
    {
        get
        {
            Require.Index(row, Order);
            Require.Index(column, Order);
            return Column[Math.Abs(row - column)];
        }
    }

    /// <summary>Copies a first column. The matrix need not be positive definite until it is solved with.</summary>
    /// <param name="column">From 1 to 2^28 finite numbers.</param>
    /// <param name="backend">By default <see cref="Backend.Managed"/>.</param>
    /// <exception cref="ArgumentException">The column is empty or too long, or an entry is not finite.</exception>
    public static SymmetricToeplitz FromColumn(ReadOnlySpan<double> column, Backend? backend = null)
    {
        Require.Order(column.Length, nameof(column));
        Require.Finite(column, "the column");
        return new(Copy(column), backend ?? Backend.Managed);
    }

    /// <summary>T + nugget·I. The rounding of the new diagonal counts in <see cref="Report.ResultError"/>.</summary>
    /// <exception cref="ArgumentException">The nugget is negative, or it or the new diagonal is not finite.</exception>
    public SymmetricToeplitz WithNugget(double nugget)
    {
        DoubleDouble diagonal = Require.Nugget(Column[0], nugget);
        Memory<double> copy = Copy(Column);
        copy.Span[0] = diagonal.High;
        var sum = new SymmetricToeplitz(copy, Backend) { Nugget = Nugget + nugget };

        // Estimates are of first order, and would be sharp for this error, so it counts twice.
        double lost = 2 * Math.Abs(diagonal.Low);
        sum.Uncertainty = Math.ScaleB(Uncertainty, Exponent - sum.Exponent) + Math.ScaleB(lost, -sum.Exponent);
        return sum;
    }

    /// <summary>
    /// The same matrix, standing for one whose entries were rounded, as those of a formula or of <see cref="Models"/> are. Results
    /// keep every bit, and <see cref="Report.ResultError"/> and <see cref="Estimate.ResultError"/> then count that rounding.
    /// </summary>
    /// <param name="relativeError">The most by which an entry is off. The errors are taken to be independent of each other.</param>
    /// <exception cref="ArgumentException">It is not from 0 to below 1.</exception>
    public SymmetricToeplitz WithRoundedColumn(double relativeError = UsualRounding)
    {
        if (relativeError is not (>= 0 and < 1))
        {
            throw new ArgumentException(
                Require.Text($"The relative error must be at least 0 and below 1, not {relativeError}."), nameof(relativeError));
        }

        // The errors' symbol e₀ + 2·Σ e_k·cos kω has a standard deviation below relativeError·‖t‖₂, and this is two or three of them.
        double added = 2 * relativeError * Vectors.Norm(Scaled.Span);
        return new(column, Backend) { Nugget = Nugget, Uncertainty = Uncertainty + added };
    }

    /// <summary>y = T·x, with an error of a few ε·‖T‖·‖x‖. Allocates nothing once warm.</summary>
    /// <remarks>A column of at most 16 entries before its zeros is multiplied term by term, so whole numbers stay exact.</remarks>
    /// <param name="x">One vector of length n, or several, one after another.</param>
    /// <param name="y">As long as x; it may be x itself.</param>
    /// <param name="threads">Threads across the vectors; by default all cores. The result does not depend on it.</param>
    /// <exception cref="ArgumentException">A length is wrong, or an entry is not finite.</exception>
    /// <exception cref="OverflowException">The result is too large for a double.</exception>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y, int? threads = null)
    {
        Require.Block(Order, x, y);
        int workers = AffordableWorkers(Math.Min(Threads.Resolve(threads), x.Length / Order));
        using Pool<BlockRunner>.Lease runner = runners.Rent();
        runner.Item.Run(Order, x, y, workers, CancellationToken.None);
    }

    /// <summary>A dense copy, for small orders.</summary>
    /// <exception cref="InsufficientMemoryException">It does not fit.</exception>
    public double[,] ToDense()
    {
        double[,] dense = Require.SquareArray(Order);
        for (int i = 0; i < Order; i++)
        {
            for (int j = 0; j < Order; j++)
            {
                dense[i, j] = Column[Math.Abs(i - j)];
            }
        }

        return dense;
    }

    /// <summary>y = the scaled matrix times a vector of modest scale; y may be x.</summary>
    internal void MultiplyScaled(ReadOnlySpan<double> x, Span<double> y)
    {
        using Pool<Memory<double>>.Lease scratch = scratches.Rent();
        if (IsShort)
        {
            ShortColumn.Multiply(Scaled.Span, x, y, scratch.Item.Span);
        }
        else
        {
            Kernel.Multiply(x, y, scratch.Item.Span);
        }
    }

    /// <summary>The most workers, up to those wanted, whose scratch space fits. It is kept, so only more need a new look.</summary>
    internal int AffordableWorkers(int wanted)
    {
        if (wanted <= checkedWorkers)
        {
            return wanted;
        }

        Footprint shared = IsShort || kernel.IsValueCreated ? Footprint.None : ToeplitzKernel.Footprint(Order, Scaled.Length);
        return checkedWorkers = MemoryBudget.Workers(shared, ToeplitzKernel.Scratch(Order, Scaled.Length), wanted, "the product");
    }

    /// <summary>The matrix keeps the copy, and a scaled one beside it.</summary>
    private static Memory<double> Copy(ReadOnlySpan<double> column)
    {
        MemoryBudget.Require(2 * Footprint.Vector(column.Length), "the matrix");
        Memory<double> copy = LargeArray.Aligned(column.Length);
        column.CopyTo(copy.Span);
        return copy;
    }

    private void MultiplyOne(int index, ReadOnlySpan<double> x, Span<double> y, int threads, CancellationToken cancellationToken)
    {
        double largest = Vectors.MaxMagnitude(x);
        if (Math.Abs(Exponent) < SafeExponent && (largest == 0 || Math.Abs(Math.ILogB(largest)) < SafeExponent))
        {
            MultiplyScaled(x, y);
            if (Exponent != 0)
            {
                Vectors.ScaleB(y, Exponent, y);
            }
        }
        else
        {
            int exponent = Scaling.Normalize(x, y);
            MultiplyScaled(y, y);
            Scaling.Restore(y, exponent + Exponent);
        }
    }
}
