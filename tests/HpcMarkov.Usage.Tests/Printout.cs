using System.Globalization;

namespace HpcMarkov.Usage.Tests;

/// <summary>What a script printed, on both streams.</summary>
internal sealed record Printout(string Text)
{
    /// <summary>The number on the one line "label: number".</summary>
    public double this[string label] => double.Parse(
        Text.Split('\n').Single(line => line.StartsWith(label + ":", StringComparison.Ordinal))[(label.Length + 1)..],
        CultureInfo.InvariantCulture);
}
