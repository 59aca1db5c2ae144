namespace HpcMarkov;

/// <summary>The limits that the runtime sets on its own heap.</summary>
internal static class ManagedHeap
{
    /// <summary>The switch by which a program lets its heap fill a cgroup. A library may not decide that for its host.</summary>
    private const string WholeLimitSwitch = "HpcMarkov.UseWholeMemoryLimit";

    /// <summary>The process's code, stacks and native libraries, which lie outside the heap.</summary>
    private const long Outside = 64 << 20;

    /// <summary>Page tables and the collector's own tables take less than one byte in this many.</summary>
    private const int BytesPerOverhead = 64;

    /// <summary>A heap is roomy while it fills less than this share of a limit that is no lower than this.</summary>
    private const long LimitPerRoomyHeap = 16, LeastRoomyLimit = 1 << 30;

    /// <summary>The addresses reserved for the heap when the process started: half of any <c>ulimit -v</c>.</summary>
    private static readonly long AddressRange;

    // This runs at the first large request, so a small job pays nothing for it.
    static ManagedHeap()
    {
        bool isKnown = GC.GetConfigurationVariables().TryGetValue("GCRegionRange", out object? range);
        AddressRange = isKnown && range is long bytes and > 0 ? bytes : long.MaxValue;
        if (AppContext.TryGetSwitch(WholeLimitSwitch, out bool isOn) && isOn && !IsLimitedByUser())
        {
            FitLimit();
        }
    }

    private static long Limit => Math.Min(AddressRange, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <summary>What the heap may still grow by.</summary>
    public static long Left() => Limit - GC.GetTotalMemory(false);

    /// <summary>Whether the heap is so far from its limit that margins, which no forecast counts, cannot make a job fail.</summary>
    public static bool HasRoomToWaste() => Limit >= LeastRoomyLimit && GC.GetTotalMemory(false) < Limit / LimitPerRoomyHeap;

    /// <summary>Whether <c>ulimit -v</c> is a reason why that many more bytes do not fit.</summary>
    public static bool LacksAddressesFor(long bytes) => bytes > AddressRange - GC.GetTotalMemory(false) && Array.Exists(
        SystemFile.Lines("/proc/self/limits"),
        line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["Max", "address", "space", not "unlimited", ..]);

    private static bool IsLimitedByUser() => Array.Exists(
        ["DOTNET_GCHeapHardLimit", "DOTNET_GCHeapHardLimitPercent", "COMPlus_GCHeapHardLimit", "COMPlus_GCHeapHardLimitPercent"],
        name => Environment.GetEnvironmentVariable(name) is not null);

    /// <summary>
    /// By itself the runtime keeps to 75% of a cgroup's limit. Some limit must stay: garbage could pass the group's, and a heap
    /// without one may crash where its addresses end.
    /// </summary>
    private static void FitLimit()
    {
        (long group, long machine) = (ControlGroups.OfProcess.MemoryLimit(), MemoryBudget.OfMachine("MemTotal:"));
        if (group == long.MaxValue && AddressRange >= machine)
        {
            return;
        }

        long memory = Math.Min(group, machine);
        long heap = Math.Max(memory / 4 * 3, memory - Outside - (memory / BytesPerOverhead));
        AppContext.SetData("GCHeapHardLimit", (ulong)Math.Min(heap, AddressRange));
        try
        {
            GC.RefreshMemoryLimit();
        }
        catch (InvalidOperationException)
        {
            // The heap is past that limit already, and keeps the one that it has.
        }
    }
}
