namespace HpcMarkov.Usage.Tests;

/// <summary>Where the sources and what the build has left are.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>The folder of a project's build, in the configuration of this one.</summary>
    public static string Output(string project) =>
        Path.Join(Root, project, Path.GetRelativePath(Path.Join(Root, "tests/HpcMarkov.Usage.Tests"), AppContext.BaseDirectory));

    private static string FindRoot(string directory) =>
        File.Exists(Path.Join(directory, "HpcMarkov.sln")) ? directory : FindRoot(Path.GetDirectoryName(directory));
}
