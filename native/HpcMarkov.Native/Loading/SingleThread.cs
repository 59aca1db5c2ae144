namespace HpcMarkov.Native;

/// <summary>Keeps a library's calls on the calling thread: the engine's own threads already fill the cores.</summary>
internal interface IThreadControl
{
    /// <summary>Sets the limit to one thread, and returns what it was.</summary>
    int Enter();

    /// <summary>Puts the host's limit back.</summary>
    void Leave(int previous);
}

/// <summary>The scope of one <see cref="IThreadControl.Enter"/>.</summary>
internal readonly ref struct SingleThread(IThreadControl control)
{
    private readonly int previous = control.Enter();

    public void Dispose() => control.Leave(previous);
}
