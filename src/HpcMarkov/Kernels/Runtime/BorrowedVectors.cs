using System.Buffers;

namespace HpcMarkov;

/// <summary>
/// Any number of vectors of one length, from the shared pool, since faulting in a fresh vector costs as much as a product. The pool
/// keeps only some dozens of arrays, so each holds many vectors. They are not cleared, and serve until this is disposed.
/// </summary>
internal sealed class BorrowedVectors(int length) : IDisposable
{
    /// <summary>Longer vectors get huge pages, which are cheap to fault in, and would hold too much memory in the pool.</summary>
    private const int LongestBorrowed = 1 << 18;

    private const int MostPerArray = 32, LongestArray = 1 << 20;

    private readonly List<double[]> borrowed = [];
    private Memory<double> unused;

    public Memory<double> Take()
    {
        if (length > LongestBorrowed)
        {
            return LargeArray.Aligned(length);
        }

        if (unused.Length < length)
        {
            borrowed.Add(ArrayPool<double>.Shared.Rent(Math.Min(MostPerArray * length, LongestArray)));
            unused = borrowed[^1];
        }

        Memory<double> vector = unused[..length];
        unused = unused[length..];
        return vector;
    }

    public void Dispose()
    {
        borrowed.ForEach(array => ArrayPool<double>.Shared.Return(array));
        borrowed.Clear();
        unused = default;
    }
}
