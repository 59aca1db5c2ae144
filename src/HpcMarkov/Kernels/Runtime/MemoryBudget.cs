using System.Buffers.Text;
using System.Globalization;

namespace HpcMarkov;

/// <summary>Refuses work that cannot fit, before it allocates: Linux would grant the memory and kill the process later.</summary>
internal static class MemoryBudget
{
    private const long Mebibyte = 1 << 20;

    /// <summary>Less than this is not worth a look at the system.</summary>
    private const long Negligible = 32 * Mebibyte;

    /// <exception cref="InsufficientMemoryException">That many more bytes are not to be had.</exception>
    public static void Require(long bytes, string purpose)
    {
        if (!Fits(bytes))
        {
            throw new InsufficientMemoryException(string.Create(
                CultureInfo.InvariantCulture,
                $"Not enough memory: {purpose} needs at least {bytes / Mebibyte:N0} MiB, "
                + $"and {Available() / Mebibyte:N0} MiB are available."));
        }
    }

    /// <summary>The most workers, up to <paramref name="threads"/>, whose buffers fit beside what they share.</summary>
    /// <exception cref="InsufficientMemoryException">Not even one does.</exception>
    public static int Workers(long shared, long each, int threads, string purpose)
    {
        if (Fits(shared + (each * threads)))
        {
            return threads;
        }

        Require(shared + each, purpose);
        return (int)Math.Clamp((Available() - shared) / each, 1, threads);
    }

    /// <summary>Whether that many more bytes fit as things stand.</summary>
    public static bool HasRoom(long bytes) => bytes <= Negligible || bytes <= Available();

    private static bool Fits(long bytes)
    {
        if (HasRoom(bytes))
        {
            return true;
        }

        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return bytes <= Available();
    }

    // The runtime's figure honours cgroup and heap limits; the kernel's knows what other processes hold.
    private static long Available() =>
        Math.Max(0, Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes - GC.GetTotalMemory(false), SystemAvailable()));

    private static long SystemAvailable()
    {
        const string Source = "/proc/meminfo";
        if (!OperatingSystem.IsLinux() || !File.Exists(Source))
        {
            return long.MaxValue;
        }

        Span<byte> text = stackalloc byte[256];
        using (var file = File.OpenHandle(Source))
        {
            text = text[..RandomAccess.Read(file, text, 0)];
        }

        ReadOnlySpan<byte> key = "MemAvailable:"u8;
        int at = text.IndexOf(key);
        return at >= 0 && Utf8Parser.TryParse(text[(at + key.Length)..].TrimStart((byte)' '), out long kibibytes, out _)
            ? kibibytes * 1024
            : long.MaxValue;
    }
}
