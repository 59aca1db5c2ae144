using System.Numerics;

namespace HpcMarkov.Benchmarks;

/// <summary>Figures as the tables show them. The culture is invariant throughout this program.</summary>
internal static class Format
{
    public const string Absent = "–";

    /// <summary>Three digits.</summary>
    public static string Number(double value) => Math.Abs(value) switch
    {
        double.NaN => Absent,
        < 9.995 => $"{value:0.00}",
        < 99.95 => $"{value:0.0}",
        _ => $"{value:N0}",
    };

    public static string Time(double seconds) => seconds switch
    {
        double.NaN => Absent,
        < 1e-3 => Number(seconds * 1e6) + " µs",
        < 1 => Number(seconds * 1e3) + " ms",
        _ => Number(seconds) + " s",
    };

    /// <summary>A time, with its FFT units in brackets.</summary>
    public static string Cost(double seconds, int? order) =>
        order is { } n && double.IsFinite(seconds) && double.IsFinite(FftUnit.Seconds(n))
            ? $"{Time(seconds)} ({Number(seconds / FftUnit.Seconds(n))})"
            : Time(seconds);

    public static string Bytes(double bytes) => bytes switch
    {
        double.NaN => Absent,
        < 1 << 10 => $"{bytes:0} B",
        < 1 << 20 => $"{bytes / (1 << 10):0} KiB",
        _ => $"{bytes / (1 << 20):N0} MiB",
    };

    public static string Order(int n) =>
        BitOperations.IsPow2(n)
            ? $"2^{BitOperations.Log2((uint)n)}"
            : BitOperations.IsPow2(n - 1) ? $"{Order(n - 1)} + 1" : $"{n:N0}";
}
