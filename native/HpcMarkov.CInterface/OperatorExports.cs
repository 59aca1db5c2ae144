using System.Runtime.InteropServices;
using HpcMarkov.IO;
using static HpcMarkov.CInterface.Arguments;

namespace HpcMarkov.CInterface;

/// <summary>
/// The functions of hpcmarkov.h that make and use an operator. Each catches everything: an escape would end the host.
/// </summary>
internal static unsafe class OperatorExports
{
    [UnmanagedCallersOnly(EntryPoint = "engine_build_power")]
    private static Status BuildPower(nint matrix, double exponent, double tolerance, int threads, nint* result)
    {
        try
        {
            Target(result) = Handles.Add(Handles.Matrix(matrix).Power(exponent, Options(tolerance, threads)));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_build_log")]
    private static Status BuildLog(nint matrix, double tolerance, int threads, nint* result)
    {
        try
        {
            Target(result) = Handles.Add(Handles.Matrix(matrix).Log(Options(tolerance, threads)));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_build_markov")]
    private static Status BuildMarkov(
        nint matrix, nint function, nint context, double lower, double upper, double tolerance, int threads, nint* result)
    {
        try
        {
            _ = Target((byte*)function, nameof(function));
            var markov =
                MarkovFunction.From(z => ((delegate* unmanaged<double, nint, double>)function)(z, context), new(lower, upper));
            Target(result) = Handles.Add(Handles.Matrix(matrix).Function(markov, Options(tolerance, threads)));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_apply")]
    private static Status Apply(nint op, double* x, double* y, long count, int threads)
    {
        try
        {
            ToeplitzFunction function = Handles.Operator(op);
            function.Apply(Block(x, function.Order, count), Block(y, function.Order, count), Threads(threads));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_operator_report")]
    private static Status Report(nint op, long* order, double* error)
    {
        try
        {
            ToeplitzFunction function = Handles.Operator(op);
            SetIfWanted(order, function.Order);
            SetIfWanted(error, function.Report.ErrorEstimate);
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_operator_save")]
    private static Status Save(nint op, byte* path)
    {
        try
        {
            OperatorFile.Save(Arguments.Path(path), Handles.Operator(op));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_operator_load")]
    private static Status Load(byte* path, nint* result)
    {
        try
        {
            Target(result) = Handles.Add(OperatorFile.Load(Arguments.Path(path)));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_operator_destroy")]
    private static Status Destroy(nint op)
    {
        try
        {
            Handles.Remove(op, Handles.Operator(op).Order);
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }
}
