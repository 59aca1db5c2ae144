namespace HpcMarkov;

/// <summary>Lends work buffers of a length or more, for an owner that may be small and used only once.</summary>
internal sealed class WorkPool(int length)
{
    /// <summary>Up to this length, fresh buffers would cost a solve a tenth of its time, so a thread's own serve every owner.</summary>
    private const int LongestShared = 1 << 13;

    [ThreadStatic]
    private static Pool<Memory<double>>? ofThread;

    private readonly Pool<Memory<double>>? own = length <= LongestShared ? null : new(() => WorkBuffer.Of(length));

    public Pool<Memory<double>>.Lease Rent() => (own ?? (ofThread ??= LargeArray.Pool(LongestShared))).Rent();
}
