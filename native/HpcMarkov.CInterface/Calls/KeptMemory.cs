using System.Diagnostics.CodeAnalysis;
using System.Runtime;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpcMarkov.CInterface;

/// <summary>
/// Keeps the first megabytes of the heaps of pinned and of large arrays from one call to the next. The collector gives back every
/// page after the last live object there, and faulting them in again takes a short call several times as long as its work.
/// </summary>
internal static class KeptMemory
{
    /// <summary>Nearly a whole region of the collector, in each heap. A page costs nothing until a call has used it.</summary>
    private const int SpaceBytes = 30 << 20;

    /// <summary>From this size an array counts as large.</summary>
    private const int MarkerBytes = 85_000;

    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "The runtime is the engine's own, and its heap must still be empty.")]
    internal static void Reserve()
    {
        try
        {
            if (ManagedHeap.HasRoomToWaste())
            {
                PlaceMarkers();
                GC.Collect();
            }
        }
        catch (OutOfMemoryException)
        {
            // Only speed depends on it, and an exception here would end the host.
        }
    }

    private static void PlaceMarkers()
    {
        // A full collection that saw a space alive would let several times as much garbage gather before the next.
        GCLatencyMode usual = GCSettings.LatencyMode;
        GCSettings.LatencyMode = GCLatencyMode.LowLatency;
        try
        {
            PlaceMarkerAfterSpace(pinned: true);
            PlaceMarkerAfterSpace(pinned: false);
        }
        finally
        {
            GCSettings.LatencyMode = usual;
        }
    }

    /// <summary>The marker lives for good, and never moves. The space is garbage once this returns.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void PlaceMarkerAfterSpace(bool pinned)
    {
        byte[] space = GC.AllocateUninitializedArray<byte>(SpaceBytes, pinned);
        GCHandle.Alloc(GC.AllocateUninitializedArray<byte>(MarkerBytes, pinned), GCHandleType.Pinned);
        GC.KeepAlive(space);
    }
}
