using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;

namespace HpcMarkov.CInterface;

/// <summary>Checks what C passes, and gives it the library's types.</summary>
internal static unsafe class Arguments
{
    public static ref T Target<T>(T* pointer, [CallerArgumentExpression(nameof(pointer))] string? name = null)
        where T : unmanaged
    {
        if (pointer is null)
        {
            throw new ArgumentException($"The argument {name} is NULL.");
        }

        return ref *pointer;
    }

    public static void SetIfWanted<T>(T* pointer, T value)
        where T : unmanaged
    {
        if (pointer is not null)
        {
            *pointer = value;
        }
    }

    public static Span<double> Block(
        double* values, long order, long count, [CallerArgumentExpression(nameof(values))] string? name = null)
    {
        if (order < 1 || count < 1)
        {
            throw new ArgumentException($"The {(order < 1 ? "order" : "count")} must be at least 1, not {Math.Min(order, count)}.");
        }

        return count <= int.MaxValue / order
            ? MemoryMarshal.CreateSpan(ref Target(values, name), (int)(order * count))
            : throw new ArgumentException(
                $"The argument {name} holds {count} x {order} numbers; one call takes at most {int.MaxValue}.");
    }

    public static string Path(byte* path)
    {
        _ = Target(path);
        ReadOnlySpan<byte> bytes = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(path);
        return !bytes.IsEmpty && Utf8.IsValid(bytes)
            ? Encoding.UTF8.GetString(bytes)
            : throw new ArgumentException("The path is empty, or is not UTF-8.");
    }

    public static int? Threads(int threads) =>
        threads > 0 ? threads : threads == 0 ? null : throw new ArgumentException($"The number of threads cannot be {threads}.");

    public static ComputeOptions Options(double tolerance, int threads) =>
        new() { Tolerance = tolerance == 0 ? null : tolerance, Threads = Threads(threads) };
}
