namespace HpcMarkov;

/// <summary>Work space for something that may be small and used only once.</summary>
internal static class WorkBuffer
{
    /// <summary>Below this length, pinning a buffer costs more than a few uses gain from its staying aligned.</summary>
    private const int ShortestPinned = 1 << 17;

    /// <summary>A buffer that is not cleared.</summary>
    public static Memory<double> Of(int length) => length < ShortestPinned ? LargeArray.Movable(length) : LargeArray.Pinned(length);
}
