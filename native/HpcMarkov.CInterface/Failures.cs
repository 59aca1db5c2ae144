using System.Runtime.InteropServices;
using System.Text;
using HpcMarkov.IO;

namespace HpcMarkov.CInterface;

/// <summary>enum hpcmarkov_status.</summary>
internal enum Status
{
    Ok,
    SystemFailure,
    BadInput,
    NotPositiveDefinite,
    Inaccurate,
}

/// <summary>Turns exceptions into a status, and a message for each thread.</summary>
internal static unsafe class Failures
{
    /// <summary>Pinned, and ended by a zero. Null if there was no memory even for that.</summary>
    [ThreadStatic]
    private static byte[]? message;

    /// <summary>Never throws: it runs in the last handler before native code.</summary>
    public static Status Record(Exception error)
    {
        try
        {
            message = null;
            (Status status, string text) = Explain(error);
            byte[] bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
            Encoding.UTF8.GetBytes(text, bytes);
            message = bytes;
            return status;
        }
        catch (OutOfMemoryException)
        {
            return Status.SystemFailure;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_last_error")]
    private static byte* LastError()
    {
        // A literal lies in the image and a message on the pinned heap, so both outlast the fixed statement.
        fixed (byte* text = message is null ? "The system ran out of memory."u8 : message)
        {
            return text;
        }
    }

    private static (Status, string) Explain(Exception error) => error switch
    {
        AggregateException { InnerException: { } first } => Explain(first),
        NotPositiveDefiniteException => (Status.NotPositiveDefinite, error.Message),
        AccuracyException => (Status.Inaccurate, error.Message),
        ArgumentException => (Status.BadInput, error.Message.Split(" (Parameter '")[0]),
        FileContentException or OverflowException or FileNotFoundException or DirectoryNotFoundException
            or UnauthorizedAccessException =>
            (Status.BadInput, error.Message),
        InsufficientMemoryException or IOException => (Status.SystemFailure, error.Message),
        OutOfMemoryException => (Status.SystemFailure, "The system ran out of memory."),
        _ => (Status.SystemFailure, $"Internal error ({error.GetType().Name}): {error.Message}"),
    };
}
