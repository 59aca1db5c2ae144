namespace HpcMarkov.Cli;

/// <summary>The exit statuses of the program.</summary>
internal enum ExitCode
{
    Done = 0,
    SystemFailure = 1,
    BadInput = 2,
    NotPositiveDefinite = 3,
    Inaccurate = 4,

    // 128 plus the signal, as shells report it.
    Interrupted = 130,
    Terminated = 143,
}
