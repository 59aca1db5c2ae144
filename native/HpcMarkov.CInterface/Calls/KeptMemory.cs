using System.Diagnostics.CodeAnalysis;
using System.Runtime;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpcMarkov.CInterface;

/// <summary>
/// Keeps the first megabytes of the pinned heap from one call to the next. The collector gives back every page after the last
/// live object there, and faulting them in again takes a short call several times as long as its work.
/// </summary>
internal static class KeptMemory
{
    /// <summary>Nearly a whole region of the collector. A page costs nothing until a call has used it.</summary>
    private const int Bytes = 30 << 20;

    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "The runtime is the engine's own, and its heap must still be empty.")]
    internal static void Reserve()
    {
        try
        {
            if (ManagedHeap.HasRoomToWaste())
            {
                PlaceMarkerAfterSpace();
                GC.Collect();
            }
        }
        catch (OutOfMemoryException)
        {
            // Only speed depends on it, and an exception here would end the host.
        }
    }

    /// <summary>The marker lives for good. The space is garbage once this returns.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void PlaceMarkerAfterSpace()
    {
        // A full collection that saw the space alive would let several times as much garbage gather before the next.
        GCLatencyMode usual = GCSettings.LatencyMode;
        GCSettings.LatencyMode = GCLatencyMode.LowLatency;
        try
        {
            byte[] space = GC.AllocateUninitializedArray<byte>(Bytes, pinned: true);
            GCHandle.Alloc(GC.AllocateUninitializedArray<byte>(1, pinned: true));
            GC.KeepAlive(space);
        }
        finally
        {
            GCSettings.LatencyMode = usual;
        }
    }
}
