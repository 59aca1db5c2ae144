namespace HpcMarkov.Cli;

/// <summary>The streams of the process, or a test's stand-ins for them. Each is opened only if it is used.</summary>
internal sealed record StandardStreams(Func<Stream> OpenInput, Func<Stream> OpenOutput, Func<Stream> OpenError, bool ErrorIsTerminal);
