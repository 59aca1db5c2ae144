namespace HpcMarkov.Cli;

/// <summary>All that a running command may touch besides files. Without standard streams, the path "-" is refused.</summary>
internal sealed record RunContext
{
    public Func<Stream>? OpenStandardInput { get; init; }

    public Func<Stream>? OpenStandardOutput { get; init; }

    public IProgress<ComputeProgress>? Progress { get; init; }

    public CancellationToken CancellationToken { get; init; }
}
