namespace HpcMarkov;

internal static class Threads
{
    /// <summary>The runtime's count already honours the affinity mask and cgroup limits.</summary>
    public static int Default { get; } = Environment.ProcessorCount;

    public static int Resolve(int? threads) => threads switch
    {
        null => Default,
        >= 1 => threads.Value,
        _ => throw new ArgumentException(Require.Text($"The number of threads must be at least 1, not {threads}."), nameof(threads)),
    };
}
