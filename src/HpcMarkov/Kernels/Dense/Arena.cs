namespace HpcMarkov;

/// <summary>
/// Cuts many middling matrices from a few large arrays, for one thread. Allocated one by one, they would be copied by the
/// collector and faulted in page by page, which costs as much as factoring them.
/// </summary>
/// <param name="firstChunk">The least length of the first array. Later ones double.</param>
internal sealed class Arena(int firstChunk = 0)
{
    private const int LargestChunk = 1 << 21;

    private ArraySegment<double> chunk = ArraySegment<double>.Empty;
    private int used;

    public ComplexView Zeros(int rows, int columns)
    {
        (MatrixView real, MatrixView imaginary) = Pair(rows, columns);
        return new(real, imaginary);
    }

    public WideView WideZeros(int rows, int columns)
    {
        (MatrixView high, MatrixView low) = Pair(rows, columns);
        return new(high, low);
    }

    /// <summary>Takes back all that was handed out.</summary>
    public void Reset() => used = 0;

    private (MatrixView First, MatrixView Second) Pair(int rows, int columns)
    {
        int size = checked(rows * columns), both = checked(2 * size);
        if (both > chunk.Count - used)
        {
            int doubled = (int)Math.Min(LargestChunk, 2L * Math.Max(both, chunk.Count));
            (chunk, used) = (LargeArray.Segment(Math.Max(both, Math.Max(firstChunk, doubled))), 0);
        }

        int start = chunk.Offset + used;
        chunk.AsSpan(used, both).Clear();
        used += both;
        return (new(chunk.Array!, start, rows, columns, rows), new(chunk.Array!, start + size, rows, columns, rows));
    }
}
