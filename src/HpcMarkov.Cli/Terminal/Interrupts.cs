using System.Runtime.InteropServices;

namespace HpcMarkov.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into cancellation, so that the work can remove its temporary file.</summary>
internal sealed class Interrupts : IDisposable
{
    // Work that does not answer in this time, such as a write to a stalled pipe, is left to the signal's default action.
    private const int GraceMilliseconds = 2000;

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration _interrupt;
    private readonly PosixSignalRegistration _terminate;

    public Interrupts()
    {
        _interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        _terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
    }

    public CancellationToken Token => _source.Token;

    /// <summary>The status that stands for the signal received.</summary>
    public ExitCode ExitCode { get; private set; } = ExitCode.Interrupted;

    // The token source stays alive: a handler that is already running may still cancel it.
    public void Dispose()
    {
        _interrupt.Dispose();
        _terminate.Dispose();
    }

    private void Stop(PosixSignalContext context)
    {
        ExitCode = context.Signal == PosixSignal.SIGTERM ? ExitCode.Terminated : ExitCode.Interrupted;
        _source.Cancel();
        Thread.Sleep(GraceMilliseconds);
    }
}
