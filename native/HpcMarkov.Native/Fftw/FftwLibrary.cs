using System.Runtime.InteropServices;
using System.Text;

namespace HpcMarkov.Native;

/// <summary>FFTW 3's entry points. Only executing a plan is thread-safe; all else shares the planner's state.</summary>
internal sealed unsafe class FftwLibrary(SharedLibrary library)
{
    public const int ForwardSign = -1, BackwardSign = 1;

    public static readonly LibrarySearch Search = new(
        "FFTW",
        "HPCMARKOV_FFTW",
        OperatingSystem.IsWindows() ? ["libfftw3-3.dll", "fftw3.dll"]
        : OperatingSystem.IsMacOS() ? ["libfftw3.3.dylib", "/opt/homebrew/lib/libfftw3.3.dylib"]
        : ["libfftw3.so.3", "libfftw3.so"]);

    private const uint MeasureFlag = 0, PatientFlag = 1 << 5, EstimateFlag = 1 << 6;

    /// <summary>Static, because two backends that load the same file share one planner.</summary>
    private static readonly Lock Planner = new();

    private readonly delegate* unmanaged<int, double*, double*, int, uint, nint> planComplex =
        (delegate* unmanaged<int, double*, double*, int, uint, nint>)library.Export("fftw_plan_dft_1d");

    private readonly delegate* unmanaged<nint, double*, double*, void> execute =
        (delegate* unmanaged<nint, double*, double*, void>)library.Export("fftw_execute_dft");

    private readonly delegate* unmanaged<nint, void> destroy = (delegate* unmanaged<nint, void>)library.Export("fftw_destroy_plan");

    private readonly delegate* unmanaged<byte*, int> import =
        (delegate* unmanaged<byte*, int>)library.Export("fftw_import_wisdom_from_string");

    private readonly delegate* unmanaged<delegate* unmanaged<byte, nint, void>, nint, void> export =
        (delegate* unmanaged<delegate* unmanaged<byte, nint, void>, nint, void>)library.Export("fftw_export_wisdom");

    public SharedLibrary File => library;

    /// <summary>Such as fftw-3.3.10-sse2-avx, which names the vector instructions. Some Windows builds do not export it.</summary>
    public string Version => Marshal.PtrToStringUTF8((nint)library.OptionalExport("fftw_version")) ?? "fftw-3";

    /// <summary>Plans an in-place transform, for any array that starts on a cache line.</summary>
    public Plan CreatePlan(int points, int sign, FftwPlanning planning)
    {
        // Measuring overwrites the array, so it is never the caller's.
        using var buffer = new AlignedBuffer(2L * points);
        uint flags =
            planning switch { FftwPlanning.Measure => MeasureFlag, FftwPlanning.Patient => PatientFlag, _ => EstimateFlag };
        lock (Planner)
        {
            nint plan = planComplex(points, buffer.Pointer, buffer.Pointer, sign, flags);
            return plan != 0 ? new(this, plan, points) : throw new NotSupportedException($"FFTW has no plan for {points} points.");
        }
    }

    /// <summary>False if the text is not wisdom of this build of FFTW.</summary>
    public bool ImportWisdom(string wisdom)
    {
        fixed (byte* text = Encoding.UTF8.GetBytes(wisdom + '\0'))
        {
            lock (Planner)
            {
                return import(text) != 0;
            }
        }
    }

    /// <summary>Goes through a callback: the string that FFTW would allocate can only be freed by its own C runtime.</summary>
    public string ExportWisdom()
    {
        var text = new StringBuilder();
        using var handle = new GCHandle<StringBuilder>(text);
        lock (Planner)
        {
            export(&Append, GCHandle<StringBuilder>.ToIntPtr(handle));
        }

        return text.ToString();
    }

    [UnmanagedCallersOnly]
    private static void Append(byte character, nint text) =>
        GCHandle<StringBuilder>.FromIntPtr(text).Target.Append((char)character);

    /// <summary>An fftw_plan.</summary>
    internal sealed class Plan : TransformHandle
    {
        private readonly FftwLibrary owner;

        public Plan(FftwLibrary owner, nint plan, int points)
            : base(plan, points) => this.owner = owner;

        public void Execute(double* data)
        {
            owner.execute(handle, data, data);
            GC.KeepAlive(this);
        }

        protected override void Free()
        {
            lock (Planner)
            {
                owner.destroy(handle);
            }
        }
    }
}
