using System.Globalization;

namespace HpcMarkov;

internal static class Threads
{
    /// <summary>The runtime's count already honours the affinity mask and cgroup limits, but Slurm may enforce neither.</summary>
    public static int Default { get; } =
        Granted(Environment.ProcessorCount, Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK"));

    public static int Resolve(int? threads) => threads switch
    {
        null => Default,
        >= 1 => threads.Value,
        _ => throw new ArgumentException(Require.Text($"The number of threads must be at least 1, not {threads}."), nameof(threads)),
    };

    private static int Granted(int processors, string? slurm) =>
        slurm is not null && int.TryParse(slurm, NumberStyles.None, CultureInfo.InvariantCulture, out int granted) && granted >= 1
            ? Math.Min(processors, granted)
            : processors;
}
