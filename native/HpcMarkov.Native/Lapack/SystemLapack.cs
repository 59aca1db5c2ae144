using System.Runtime.InteropServices;

namespace HpcMarkov.Native;

/// <summary>Finds OpenBLAS or another LAPACK, and controls its threads.</summary>
internal sealed unsafe class SystemLapack(SharedLibrary library) : IThreadControl
{
    public static readonly LibrarySearch Search = new(
        "LAPACK",
        "HPCMARKOV_LAPACK",
        OperatingSystem.IsWindows() ? ["libopenblas.dll", "openblas.dll"]
        : OperatingSystem.IsMacOS() ? ["libopenblas.0.dylib", "/opt/homebrew/opt/openblas/lib/libopenblas.0.dylib"]
        : ["libopenblas.so.0", "libopenblas.so", "liblapack.so.3"]);

    /// <summary>
    /// One call at a time: OpenBLAS has one thread limit for the whole process, and its serial builds are not thread-
    /// safe.
    /// </summary>
    private static readonly Lock Turn = new();

    private readonly delegate* unmanaged<int> getThreads =
        (delegate* unmanaged<int>)library.OptionalExport("openblas_get_num_threads");
    private readonly delegate* unmanaged<int, void> setThreads =
        (delegate* unmanaged<int, void>)library.OptionalExport("openblas_set_num_threads");

    /// <summary>The verified library and what it is; or else the managed routines and why.</summary>
    public static (DenseAlgebra Algebra, string Description) LoadOrManaged(string? path)
    {
        try
        {
            return Search.Load<(DenseAlgebra, string)>(path, file =>
            {
                var algebra = new LapackAlgebra(new(file), new SystemLapack(file));
                DenseCheck.Verify(algebra);
                var configuration = (delegate* unmanaged<nint>)file.OptionalExport("openblas_get_config");
                return (algebra, $"{(configuration is null ? "LAPACK" : Marshal.PtrToStringUTF8(configuration()))} at {file.Path}");
            });
        }
        catch (NotSupportedException error)
        {
            return (ManagedDenseAlgebra.Instance, "managed dense algebra, because " + error.Message);
        }
    }

    public int Enter()
    {
        Turn.Enter();
        int previous = getThreads is null || setThreads is null ? 1 : getThreads();
        if (previous != 1)
        {
            setThreads(1);
        }

        return previous;
    }

    public void Leave(int previous)
    {
        if (previous != 1)
        {
            setThreads(previous);
        }

        Turn.Exit();
    }
}
