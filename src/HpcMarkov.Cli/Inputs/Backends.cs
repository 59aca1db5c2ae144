namespace HpcMarkov.Cli;

/// <summary>The names that --backend takes.</summary>
internal static class Backends
{
    private const string Auto = "auto";

    // Each is loaded only when it is asked for. One that cannot be loaded throws NotSupportedException with the reason.
    private static readonly (string Name, Func<Backend> Load)[] Known =
    [
        ("managed", () => Backend.Managed),
    ];

    public static readonly OptionSpec Option = new("backend", "NAME", $"What computes the convolutions: {Names()}.");

    public static Backend Choose(Request request)
    {
        string name = request.Text(Option) ?? Auto;
        if (name == Auto)
        {
            return Backend.Managed;
        }

        Func<Backend> load = Array.Find(Known, known => known.Name == name).Load ?? throw request.Invalid(Option, "one of " + Names());
        try
        {
            return load();
        }
        catch (NotSupportedException error)
        {
            throw new UsageException($"{Option} {name} is not available: {error.Message}");
        }
    }

    /// <summary>Tries every backend, and says what it is or why it is missing.</summary>
    public static List<Result> Survey() => [.. Known.Select(known =>
    {
        Result result = new Result().With("name", known.Name);
        try
        {
            string description = known.Load().Description;
            return result.With("available", true).With("description", description);
        }
        catch (NotSupportedException error)
        {
            return result.With("available", false).With("reason", error.Message);
        }
    })];

    private static string Names()
    {
        string names = Auto;
        foreach ((string name, _) in Known)
        {
            names += ", " + name;
        }

        return names;
    }
}
