using System.Runtime.InteropServices;

namespace HpcMarkov.Native;

/// <summary>
/// Native memory that starts on a cache line, for the length of one call. The libraries pick code paths by alignment, so
/// giving them the same one every time is what makes their results repeatable.
/// </summary>
internal readonly unsafe ref struct AlignedBuffer
{
    private const int Alignment = 64;

    /// <summary>Room for this many doubles, not cleared.</summary>
    public AlignedBuffer(long length) =>
        Pointer = (double*)NativeMemory.AlignedAlloc(checked((nuint)length * sizeof(double)), Alignment);

    /// <summary>A copy.</summary>
    public AlignedBuffer(ReadOnlySpan<double> values)
        : this(values.Length) => values.CopyTo(new(Pointer, values.Length));

    public double* Pointer { get; }

    public static bool IsAligned(double* pointer) => (nuint)pointer % Alignment == 0;

    public double[] ToArray(int length) => new ReadOnlySpan<double>(Pointer, length).ToArray();

    public void Dispose() => NativeMemory.AlignedFree(Pointer);
}
