namespace HpcMarkov.Mpi;

/// <summary>A buffer cut into one piece for each rank, one after another.</summary>
internal sealed class Pieces
{
    public Pieces(int ranks, Func<int, int> count)
    {
        (Counts, Starts) = (new int[ranks], new int[ranks]);
        for (int rank = 0; rank < ranks; rank++)
        {
            (Counts[rank], Starts[rank]) = (count(rank), Total);
            Total = checked(Total + Counts[rank]);
        }
    }

    public int[] Counts { get; }

    public int[] Starts { get; }

    public int Total { get; }
}
