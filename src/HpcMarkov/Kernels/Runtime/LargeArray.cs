using System.Runtime.InteropServices;

namespace HpcMarkov;

/// <summary>
/// Work and result buffers. They are arrays, so nothing needs disposing. On Linux the long ones ask for huge pages:
/// faulting in 4 KiB pages costs as much as transforming them, and strided passes would thrash the TLB.
/// </summary>
internal static unsafe partial class LargeArray
{
    /// <summary>The doubles in a huge page.</summary>
    public const int HugePage = (2 << 20) / sizeof(double);

    /// <summary>From this length on, a buffer is worth whole huge pages.</summary>
    private const int ShortestOnHugePages = HugePage / 4 * 3;

    /// <summary>Up to this length, pinning the buffers of a solve would double its time; the Python benchmark shows it.</summary>
    private const int LongestMovable = 1 << 10;

    private const int CacheLine = 64 / sizeof(double), AdviseHugePages = 14;

    /// <summary>An array that is not cleared. Its ends share huge pages with its neighbours, so they lie on small ones.</summary>
    public static double[] Allocate(int length)
    {
        double[] array = GC.AllocateUninitializedArray<double>(length, pinned: true);
        if (OperatingSystem.IsLinux() && length >= HugePage)
        {
            nint page = Environment.SystemPageSize, start = Address(array) & -page;

            // Only advice: where huge pages are off, the call fails and nothing changes.
            _ = Advise(start, (nuint)(Address(array) - start + ((nint)length * sizeof(double))), AdviseHugePages);
        }

        return array;
    }

    /// <summary>
    /// A buffer that is not cleared, and starts on a cache line so that no vector straddles two. Nothing but speed depends on that.
    /// </summary>
    public static Memory<double> Aligned(int length) => length <= LongestMovable ? Movable(length) : Pinned(length);

    /// <summary>One that is aligned until a collection moves it. Pinned ones are freed only by full collections.</summary>
    public static Memory<double> Movable(int length)
    {
        double[] array = GC.AllocateUninitializedArray<double>(length + CacheLine);
        return array.AsMemory(Lead(array, CacheLine), length);
    }

    /// <summary>One that stays where it is, so that pointers into it may be kept.</summary>
    public static Memory<double> Pinned(int length)
    {
        ArraySegment<double> room = Segment(length);
        return MemoryMarshal.CreateFromPinnedArray(room.Array, room.Offset, length);
    }

    /// <summary>The same, as a part of its array. A long one has huge pages to itself; the margin around those is never touched.</summary>
    public static ArraySegment<double> Segment(int length)
    {
        int unit = GetsHugePages(length) ? HugePage : CacheLine;
        long whole = ((long)length + unit - 1) & -unit;
        double[] array = Allocate((int)Math.Min(whole + unit, int.MaxValue));
        return new(array, Lead(array, unit), length);
    }

    /// <summary>A buffer that goes on with zeros to the end of a cache line, so that loops over it need no remainder.</summary>
    public static Memory<double> Padded(int length)
    {
        Memory<double> buffer = Aligned((length + Spectra.Group - 1) & -Spectra.Group);
        buffer.Span[length..].Clear();
        return buffer;
    }

    /// <summary>A pool of aligned buffers. It holds nothing else alive, so it may outlast its maker.</summary>
    public static Pool<Memory<double>> Pool(int length) => new(() => Aligned(length));

    public static Memory<double> Zeros(int length)
    {
        Memory<double> buffer = Aligned(length);
        buffer.Span.Clear();
        return buffer;
    }

    private static bool GetsHugePages(int length) =>
        OperatingSystem.IsLinux() && length >= ShortestOnHugePages && length <= Array.MaxLength - (2 * HugePage)
        && ManagedHeap.HasRoomToWaste();

    /// <summary>The index of the first entry whose address is a multiple of so many doubles.</summary>
    private static int Lead(double[] array, int unit) => (int)(-Address(array) / sizeof(double) & (unit - 1));

    private static nint Address(double[] array) => Marshal.UnsafeAddrOfPinnedArrayElement(array, 0);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint length, int advice);
}
