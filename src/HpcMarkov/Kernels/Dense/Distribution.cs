namespace HpcMarkov;

/// <summary>
/// Which process holds each long column of a build. This one holds them all. Where several share the work, all make the
/// same calls in the same order, and each passes an empty column in place of one that it does not hold.
/// </summary>
internal class Distribution
{
    public static Distribution Alone { get; } = new();

    public virtual bool Holds(int column) => true;

    /// <summary>Replaces each number by its sum over the processes.</summary>
    public virtual void Sum(Span<double> values)
    {
    }

    /// <summary>The first process's values. Unlike processors round differently, and all must take the same decisions.</summary>
    public virtual double[] Agree(params double[] values) => values;

    /// <summary>The square factor R of the columns' QR decomposition.</summary>
    public virtual DenseMatrix Triangle(ReadOnlyMemory<double>[] columns, WorkContext work) =>
        TallMatrix.Triangle(columns, work.Threads, work.CancellationToken);

    /// <summary>The length of the longest column.</summary>
    public virtual int Rows(ReadOnlyMemory<double>[] columns) => TallMatrix.Rows(columns);

    /// <summary>
    /// results = columns·weights, and the 1-norm of each. There is one more result than columns, which every process gets;
    /// the others are held like the columns, and may be the columns themselves.
    /// </summary>
    public virtual double[] Combine(ReadOnlyMemory<double>[] columns, DenseMatrix weights, Memory<double>[] results, WorkContext work) =>
        TallMatrix.Combine(columns, weights, results, work.Threads, work.CancellationToken);
}
