using System.Runtime.InteropServices;

namespace HpcMarkov.Native;

/// <summary>A loaded library. It is never unloaded: its threads and our finalizers may still run its code.</summary>
internal sealed unsafe class SharedLibrary(nint handle, string name)
{
    private nint someExport;

    /// <summary>The file that the system chose, where it will say; otherwise the name asked for.</summary>
    public string Path
    {
        get
        {
            if (OperatingSystem.IsWindows()
                || !NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "dladdr", out nint dladdr))
            {
                return name;
            }

            // Dl_info is four pointers, the first to the file's name.
            nint* info = stackalloc nint[4];
            bool found = ((delegate* unmanaged<nint, nint*, int>)dladdr)(someExport, info) != 0;
            return (found ? Marshal.PtrToStringUTF8(info[0]) : null) ?? name;
        }
    }

    /// <summary>The address of a symbol.</summary>
    /// <exception cref="NotSupportedException">The library lacks it.</exception>
    public void* Export(string symbol)
    {
        void* address = OptionalExport(symbol);
        someExport = someExport == 0 ? (nint)address : someExport;
        return address is not null ? address : throw new NotSupportedException($"it has no {symbol}");
    }

    /// <summary>The address of a symbol, or null.</summary>
    public void* OptionalExport(string symbol) =>
        NativeLibrary.TryGetExport(handle, symbol, out nint address) ? (void*)address : null;
}
