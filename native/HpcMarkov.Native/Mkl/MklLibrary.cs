using System.Runtime.InteropServices;
using System.Text;

namespace HpcMarkov.Native;

/// <summary>MKL's Fourier transform interface (DFTI) and its thread control.</summary>
/// <remarks>
/// The DFTI functions are variadic. On x86-64, the only place where MKL runs, integers and pointers travel to such a function
/// as to any other; a double would not. So scaling is ours, and the defaults (in place, interleaved) need no DftiSetValue.
/// An MKL_LONG has 32 or 64 bits: it is passed in a whole register, and read from the low half of one.
/// </remarks>
internal sealed unsafe class MklLibrary(SharedLibrary library) : IThreadControl
{
    public static readonly LibrarySearch Search = new("MKL", "HPCMARKOV_MKL", UsualNames());

    private const int ComplexDomain = 32, MemoryError = 1;

    private readonly delegate* unmanaged<nint*, int, nint, int> create =
        (delegate* unmanaged<nint*, int, nint, int>)library.Export("DftiCreateDescriptor_d_1d");

    private readonly delegate* unmanaged<nint, int> commit = (delegate* unmanaged<nint, int>)library.Export("DftiCommitDescriptor");
    private readonly delegate* unmanaged<nint*, int> free = (delegate* unmanaged<nint*, int>)library.Export("DftiFreeDescriptor");
    private readonly delegate* unmanaged<nint, nint> errorMessage =
        (delegate* unmanaged<nint, nint>)library.Export("DftiErrorMessage");

    private readonly delegate* unmanaged<nint, double*, int> forward =
        (delegate* unmanaged<nint, double*, int>)library.Export("DftiComputeForward");

    private readonly delegate* unmanaged<nint, double*, int> backward =
        (delegate* unmanaged<nint, double*, int>)library.Export("DftiComputeBackward");

    private readonly delegate* unmanaged<int, int> setLocalThreads =
        (delegate* unmanaged<int, int>)library.Export("MKL_Set_Num_Threads_Local");
    private readonly delegate* unmanaged<byte*, int, void> version =
        (delegate* unmanaged<byte*, int, void>)library.Export("MKL_Get_Version_String");

    public SharedLibrary File => library;

    public string Version
    {
        get
        {
            Span<byte> text = stackalloc byte[256];
            fixed (byte* start = text)
            {
                version(start, text.Length);
            }

            return Encoding.ASCII.GetString(text).Split('\0')[0].Split("Product Build")[0].Trim(' ', '-');
        }
    }

    /// <summary>The limit is the calling thread's own, so the host's other threads keep theirs.</summary>
    public int Enter() => setLocalThreads(1);

    public void Leave(int previous) => setLocalThreads(previous);

    /// <summary>A committed descriptor, which threads may share.</summary>
    public Descriptor CreateDescriptor(int points)
    {
        using var single = new SingleThread(this);
        nint handle;
        Check(create(&handle, ComplexDomain, points));
        var descriptor = new Descriptor(this, handle, points);
        Check(commit(handle));
        return descriptor;
    }

    private static string[] UsualNames()
    {
        string[] names = OperatingSystem.IsWindows() ? ["mkl_rt.3.dll", "mkl_rt.2.dll", "mkl_rt.1.dll", "mkl_rt.dll"]
            : ["libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1", "libmkl_rt.so"];

        // Intel's scripts and the clusters' modules set MKLROOT.
        return OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("MKLROOT") is not { Length: > 0 } root
            ? names
            : [.. names, Path.Combine(root, "lib", names[^1]), Path.Combine(root, "lib", "intel64", names[^1])];
    }

    private void Check(int status)
    {
        if (status != 0)
        {
            string? message = Marshal.PtrToStringUTF8(errorMessage(status));
            throw status == MemoryError ? new InsufficientMemoryException(message) : new NotSupportedException(message);
        }
    }

    /// <summary>A DFTI_DESCRIPTOR_HANDLE.</summary>
    internal sealed class Descriptor : TransformHandle
    {
        private readonly MklLibrary owner;

        public Descriptor(MklLibrary owner, nint descriptor, int points)
            : base(descriptor, points) => this.owner = owner;

        public void Compute(double* data, bool forward)
        {
            using var single = new SingleThread(owner);
            owner.Check((forward ? owner.forward : owner.backward)(handle, data));
            GC.KeepAlive(this);
        }

        protected override void Free()
        {
            nint descriptor = handle;
            owner.free(&descriptor);
        }
    }
}
