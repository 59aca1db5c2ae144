namespace HpcMarkov.Cli;

/// <summary>An option is missing, malformed or at odds with another. The message names it.</summary>
internal sealed class UsageException(string message) : Exception(message);
