using System.Runtime.InteropServices;

namespace HpcMarkov.Mpi;

/// <summary>
/// The loaded MPI library, and the constants in which its two families differ. MPICH's handles are 32-bit numbers and Open
/// MPI's are addresses. On a 64-bit little-endian machine either travels as a <see cref="nint"/>, so one set of calls serves both.
/// </summary>
internal sealed unsafe partial class MpiLibrary
{
    private const string Variable = "HPCMARKOV_MPI_LIBRARY";

    // RTLD_NOW | RTLD_GLOBAL: Open MPI's plug-ins look for its symbols in the global scope.
    private const int LoadFlags = 0x102;

    private const int VersionCapacity = 8192;

    private static readonly string[] OpenMpiFiles = ["libmpi.so.40"];
    private static readonly string[] MpichFiles = ["libmpi.so.12", "libmpi_cray.so.12", "libmpich.so.12"];
    private static readonly string[] MpichFamily = ["MPICH", "MVAPICH", "Intel(R) MPI"];

    private readonly nint _handle;

    private MpiLibrary(nint handle, string file)
    {
        (_handle, File) = (handle, file);
        if (NativeLibrary.TryGetExport(handle, "ompi_mpi_comm_world", out nint world))
        {
            (World, Byte, Double, Sum) = (world, Export("ompi_mpi_byte"), Export("ompi_mpi_double"), Export("ompi_mpi_op_sum"));
            (InPlace, AnySource) = (1, -1);
            return;
        }

        string version = Version();
        if (!Array.Exists(MpichFamily, version.Contains))
        {
            throw new NotSupportedException($"{file} is '{version.Split('\n')[0].Trim()}', which is neither MPICH nor Open MPI.");
        }

        (World, Byte, Double, Sum, InPlace, AnySource) = (0x44000000, 0x4c00010d, 0x4c00080b, 0x58000003, -1, -2);
    }

    public string File { get; }

    public nint World { get; }

    public nint Byte { get; }

    public nint Double { get; }

    public nint Sum { get; }

    public nint InPlace { get; }

    public int AnySource { get; }

    /// <summary>Loads the library that the user names, or else the one that goes with the launcher.</summary>
    public static MpiLibrary Load()
    {
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess || !BitConverter.IsLittleEndian)
        {
            throw new NotSupportedException("MPI is supported on 64-bit little-endian Linux only.");
        }

        string[] files =
            Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen ? [chosen]
            : Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_SIZE") is not null ? OpenMpiFiles
            : Environment.GetEnvironmentVariable("PMIX_RANK") is not null ? [.. OpenMpiFiles, .. MpichFiles]
            : [.. MpichFiles, .. OpenMpiFiles];
        List<string?> reasons = [];
        foreach (string file in files)
        {
            // The first call of a binding clears the loader's message, so bind before loading.
            _ = LoaderError();
            if (Open(file, LoadFlags) is not 0 and var handle)
            {
                return new(handle, file);
            }

            reasons.Add(Marshal.PtrToStringUTF8(LoaderError()));
        }

        throw new NotSupportedException(
            $"No MPI library could be loaded ({string.Join("; ", reasons)}). Install MPICH or Open MPI, or name one in {Variable}.");
    }

    /// <summary>Under a launcher that the library does not know, every process is a world of its own, and would do all.</summary>
    public void RequireLaunchedSize(int size)
    {
        string? launched = Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_SIZE")
            ?? Environment.GetEnvironmentVariable("PMI_SIZE")
            ?? Environment.GetEnvironmentVariable("SLURM_STEP_NUM_TASKS");
        if (size == 1 && int.TryParse(launched, out int expected) && expected > 1)
        {
            throw new NotSupportedException(
                $"{expected} ranks were launched, but {File} sees only one. Use its own mpiexec, or name another in {Variable}.");
        }
    }

    public nint Export(string name) => NativeLibrary.TryGetExport(_handle, name, out nint address)
        ? address
        : throw new NotSupportedException($"{File} has no {name}, so it is not a library of MPI 3 or later.");

    [LibraryImport("libdl.so.2", EntryPoint = "dlopen", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Open(string file, int flags);

    [LibraryImport("libdl.so.2", EntryPoint = "dlerror")]
    private static partial nint LoaderError();

    private string Version()
    {
        byte* text = stackalloc byte[VersionCapacity];
        int length = 0;
        _ = ((delegate* unmanaged<byte*, int*, int>)Export("MPI_Get_library_version"))(text, &length);
        return Marshal.PtrToStringUTF8((nint)text)!;
    }
}
