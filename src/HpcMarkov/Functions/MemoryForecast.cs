namespace HpcMarkov;

/// <summary>
/// The least memory that a job will need, from a leading block of its matrix, so that a hopeless job is refused at once.
/// The block's spectrum lies within the matrix's, so its degree is no higher. Each later step checks its own need exactly.
/// </summary>
internal static class MemoryForecast
{
    /// <summary>A block of this order takes a millisecond.</summary>
    private const int ProbeOrder = 1 << 15;

    /// <summary>No job holds this many vectors of length n, so where they would fit there is nothing to forecast.</summary>
    private const int Plenty = 256;

    /// <param name="leading">The matrix, or a leading block of one that is yet to be made.</param>
    /// <param name="order">The matrix's order.</param>
    /// <param name="function">The function to be built; null for a solve.</param>
    /// <param name="options">The job's options.</param>
    /// <param name="vectorsPerPole">1 to build the function, and 3 to apply it too.</param>
    /// <exception cref="InsufficientMemoryException">The job cannot fit.</exception>
    public static void Check(
        SymmetricToeplitz leading, int order, MatrixFunction? function, ComputeOptions options, int vectorsPerPole = 1)
    {
        long vector = sizeof(double) * (long)order;
        if (MemoryBudget.HasRoom(Plenty * vector))
        {
            return;
        }

        int columnLength = leading.Scaled.Length < leading.Order / 2 ? leading.Scaled.Length : order;
        long bytes = (order > leading.Order ? 2 * vector : 0) + ToeplitzSystem.Bytes(order, columnLength);
        if (function is null || !ResolventSolver.MayBeShort(order, columnLength))
        {
            int poles = function is null || options.Distribution is not null ? 0 : Degree(leading, function, options);
            bytes += ConjugateGradients.Bytes(order, columnLength, slices: 0) + (vectorsPerPole * poles * vector);
        }

        MemoryBudget.Require(bytes, Require.Text($"this job at order {order}"));
    }

    private static int Degree(SymmetricToeplitz leading, MatrixFunction function, ComputeOptions options)
    {
        var negativeAxis = new Interval(double.NegativeInfinity, 0);
        int order = Math.Min(leading.Order, ProbeOrder);
        var block = new ToeplitzSystem(leading.Backend, order, leading.Scaled[..Math.Min(order, leading.Scaled.Length)]);
        (double least, double greatest) = Vectors.Range(block.Smoothed.Span);
        bool unknown = !(least > DoubleDouble.Roundoff * greatest)
            || (function is MarkovFunction markov && markov.Support != negativeAxis);
        return unknown || (function is RealPower power && double.IsInteger(power.Exponent))
            ? 0
            : new Condenser(negativeAxis, new(least, greatest)).Degree(ErrorBudget.For(options.Tolerance).Degree);
    }
}
