namespace HpcMarkov.Benchmarks;

/// <summary>What this run was asked for.</summary>
internal sealed record Settings(bool Quick, bool UpdateDocs, string[] Filters, int Largest)
{
    public const string OutputDirectory = "artifacts/bench";

    /// <summary>Static, because BenchmarkDotNet creates the benchmarks and asks them for their parameters.</summary>
    public static Settings Current { get; set; } = new(Quick: true, UpdateDocs: false, [""], int.MaxValue);

    /// <summary>The values for this mode: the quick ones, and in a full run the others too.</summary>
    public static T[] Choose<T>(T[] quick, params T[] more) => Current.Quick ? quick : [.. quick, .. more];

    /// <summary>Likewise for orders, rising.</summary>
    public static int[] Orders(int[] quick, params int[] more) => [.. Choose(quick, more).Where(n => n <= Current.Largest).Order()];

    public static bool Selects(string topic, string name) =>
        Current.Filters.Any(filter => $"{topic}.{name}".Contains(filter, StringComparison.OrdinalIgnoreCase));
}
