using Microsoft.Win32.SafeHandles;

namespace HpcMarkov.Native;

/// <summary>
/// A library's plan. Operators share plans and are not disposable, so only the finalizer frees one; a call therefore needs
/// to keep its handle alive, but not to count references, which threads would contend for.
/// </summary>
internal abstract class TransformHandle : SafeHandleZeroOrMinusOneIsInvalid
{
    /// <summary>About the size of the plan's tables, which the collector cannot see.</summary>
    private readonly long bytes;

    protected TransformHandle(nint plan, int points)
        : base(ownsHandle: true)
    {
        SetHandle(plan);
        GC.AddMemoryPressure(bytes = (long)sizeof(double) * points);
    }

    protected abstract void Free();

    protected sealed override bool ReleaseHandle()
    {
        Free();
        GC.RemoveMemoryPressure(bytes);
        return true;
    }
}
