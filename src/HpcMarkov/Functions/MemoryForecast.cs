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
    /// <param name="function">The function to be built; null for a solve or a determinant.</param>
    /// <param name="options">The job's options.</param>
    /// <param name="vectorsPerPole">1 to build the function, and 3 to apply it too.</param>
    /// <exception cref="InsufficientMemoryException">The job cannot fit.</exception>
    public static void Check(
        SymmetricToeplitz leading, int order, MatrixFunction? function, ComputeOptions options, int vectorsPerPole = 1)
    {
        long vector = Footprint.Vector(order);
        if (MemoryBudget.HasRoom(Plenty * vector))
        {
            return;
        }

        int columnLength = leading.Scaled.Length < leading.Order / 2 ? leading.Scaled.Length : order;
        long system = ToeplitzSystem.Bytes(order, columnLength), solver = ShiftedSolver.LeastBytes(order, columnLength);
        long bytes = Math.Min(system + solver, SuperfastSchur.Bytes(order));
        if (function is not null && PanelBuilder.MaySuit(order, leading.Scaled, options))
        {
            bytes = system + PanelBuilder.Footprint(order, columnLength);
        }
        else if (function is not null)
        {
            // While the least eigenvalue still falls with the order, the solutions for the nearest poles do not die out.
            Interval spectrum = Probe(leading, 1);
            bool diesOut = ResolventSolver.MayBeShort(order, columnLength) && Probe(leading, 2).Lower < 2 * spectrum.Lower;
            int poles = options.Distribution is null ? Degree(spectrum, function, options) : 0;
            bytes = system + (diesOut ? 0 : solver + (vectorsPerPole * poles * vector));
        }

        MemoryBudget.Require(bytes + (order > leading.Order ? 2 * vector : 0), Require.Text($"this job at order {order}"));
    }

    /// <summary>An interval within the spectrum of the probed block, or of a fraction of it.</summary>
    private static Interval Probe(SymmetricToeplitz leading, int divisor)
    {
        int order = Math.Max(1, Math.Min(leading.Order, ProbeOrder) / divisor);
        var block = new ToeplitzSystem(leading.Backend, order, leading.Scaled[..Math.Min(order, leading.Scaled.Length)]);
        return block.Smoothed.Range;
    }

    private static int Degree(Interval spectrum, MatrixFunction function, ComputeOptions options)
    {
        var negativeAxis = new Interval(double.NegativeInfinity, 0);
        bool unknown = !(spectrum.Lower > DoubleDouble.Roundoff * spectrum.Upper)
            || (function is MarkovFunction markov && markov.Support != negativeAxis);
        return unknown || ExponentSplit.Of(function).Part is null
            ? 0
            : new Condenser(negativeAxis, spectrum).Degree(ErrorBudget.For(options.Tolerance).Degree);
    }
}
