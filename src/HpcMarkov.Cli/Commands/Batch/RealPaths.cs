namespace HpcMarkov.Cli;

/// <summary>One spelling for each file, whether or not it exists yet: absolute, and with symbolic links followed.</summary>
internal sealed class RealPaths
{
    /// <summary>Links may form a loop; the system gives up at the same depth.</summary>
    private const int MostLinks = 40;

    private readonly Dictionary<string, string> _known = [];

    public static StringComparer Comparer => OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public string Of(string path)
    {
        int links = 0;
        return Resolve(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)), ref links);
    }

    private string Resolve(string path, ref int links)
    {
        Stack<string> unknown = [];
        string? real;
        while (!_known.TryGetValue(path, out real) && Path.GetDirectoryName(path) is { } parent)
        {
            unknown.Push(path);
            path = parent;
        }

        real ??= path;
        foreach (string step in unknown)
        {
            string directory = real;
            real = Path.Join(directory, Path.GetFileName(step));
            if (new FileInfo(real).LinkTarget is { } target && ++links <= MostLinks)
            {
                real = Resolve(Path.TrimEndingDirectorySeparator(Path.GetFullPath(target, directory)), ref links);
            }

            _known[step] = real;
        }

        return real;
    }
}
