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

    private readonly double[] column;
    private readonly Lazy<ToeplitzKernel> kernel;
    private readonly Pool<Memory<double>> scratches;
    private readonly Pool<BlockRunner> runners;

    private SymmetricToeplitz(double[] column, Backend backend)
    {
        (this.column, Backend) = (column, backend);
        double floor = Negligible * Vectors.MaxMagnitude(column.AsSpan(1));
        int length = column.Length;
        while (length > 1 && Math.Abs(column[length - 1]) <= floor)
        {
            length--;
        }

        // A correlation's column is scaled already, and needs no second copy.
        Memory<double> scaled = column.AsMemory(0, length);
        if (Vectors.MaxMagnitude(scaled.Span) is < 1 or >= 2)
        {
            scaled = LargeArray.Aligned(length);
            Exponent = Scaling.Normalize(column.AsSpan(0, length), scaled.Span);
        }

        Scaled = scaled;
        kernel = new(() => new(backend, Order, Scaled.Span), LazyThreadSafetyMode.PublicationOnly);
        scratches = new(() => LargeArray.Aligned(Kernel.Plan.Length));
        runners = new(() => new(MultiplyOne));
    }

    /// <summary>The number of rows, n.</summary>
    public int Order => column.Length;

    /// <summary>The first column.</summary>
    public ReadOnlySpan<double> Column => column;

    /// <summary>The backend that all work on this matrix uses.</summary>
    public Backend Backend { get; }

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
            return this.column[Math.Abs(row - column)];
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
        MemoryBudget.Require(2L * sizeof(double) * column.Length, "the matrix");
        double[] copy = LargeArray.Allocate(column.Length);
        column.CopyTo(copy);
        return new(copy, backend ?? Backend.Managed);
    }

    /// <summary>y = T·x, with an error of a few ε·‖T‖·‖x‖. Allocates nothing once warm.</summary>
    /// <param name="x">One vector of length n, or several, one after another.</param>
    /// <param name="y">As long as x; it may be x itself.</param>
    /// <param name="threads">Threads across the vectors; by default all cores. The result does not depend on it.</param>
    /// <exception cref="ArgumentException">A length is wrong, or an entry is not finite.</exception>
    /// <exception cref="OverflowException">The result is too large for a double.</exception>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y, int? threads = null)
    {
        Require.Block(Order, x, y);
        int workers = Math.Min(Threads.Resolve(threads), x.Length / Order);
        if (!kernel.IsValueCreated)
        {
            long length = sizeof(double) * (long)ConvolutionPlan.FastLength((long)Order + Scaled.Length - 1);
            workers = MemoryBudget.Workers(2 * length, length, workers, "the product");
        }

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
                dense[i, j] = column[Math.Abs(i - j)];
            }
        }

        return dense;
    }

    private void MultiplyOne(int index, ReadOnlySpan<double> x, Span<double> y, int threads, CancellationToken cancellationToken)
    {
        using Pool<Memory<double>>.Lease scratch = scratches.Rent();
        Span<double> work = scratch.Item.Span;
        double largest = Vectors.MaxMagnitude(x);
        if (Math.Abs(Exponent) < SafeExponent && (largest == 0 || Math.Abs(Math.ILogB(largest)) < SafeExponent))
        {
            Kernel.Multiply(x, y, work);
            if (Exponent != 0)
            {
                Vectors.ScaleB(y, Exponent, y);
            }
        }
        else
        {
            int exponent = Scaling.Normalize(x, y);
            Kernel.Multiply(y, y, work);
            Scaling.Restore(y, exponent + Exponent);
        }
    }
}
