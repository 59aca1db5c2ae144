namespace HpcMarkov.Benchmarks;

/// <summary>A result. Its name is that of its file, and of its place in the docs.</summary>
internal sealed record Table(string Name, string[] Header)
{
    public List<string[]> Rows { get; } = [];

    public void Add(params string[] cells) => Rows.Add(cells);

    public string Markdown() => string.Concat(
        Rows.Prepend([.. Header.Select(_ => "---")]).Prepend(Header).Select(cells => $"| {string.Join(" | ", cells)} |\n"));
}
