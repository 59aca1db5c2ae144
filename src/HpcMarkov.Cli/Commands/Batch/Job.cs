namespace HpcMarkov.Cli;

/// <summary>One line of a jobs file.</summary>
/// <param name="Id">The name of its result file, without the extension.</param>
/// <param name="Place">The file and line, for messages.</param>
/// <param name="Command">What it runs.</param>
/// <param name="Values">The command's options, as on a command line.</param>
/// <param name="Directory">What its relative paths start from.</param>
internal sealed record Job(string Id, string Place, Command Command, IReadOnlyDictionary<string, string> Values, string Directory)
{
    public Request Request => new(Values, Directory);

    /// <summary>The paths given for its options of one kind.</summary>
    public IEnumerable<string> Paths(OptionKind kind) =>
        Command.Options.Where(option => option.Kind == kind && Values.ContainsKey(option.Name)).Select(Request.Path);

    /// <summary>The request, with the threads that the batch grants.</summary>
    public Request On(int threads) => Command.Options.Contains(ComputeInput.Threads)
        ? new(new Dictionary<string, string>(Values) { [ComputeInput.Threads.Name] = $"{threads}" }, Directory)
        : Request;

    public UsageException Fault(string cause) => new($"{Place}: {cause}");
}
