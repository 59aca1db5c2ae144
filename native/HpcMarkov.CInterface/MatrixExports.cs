using System.Runtime.InteropServices;
using static HpcMarkov.CInterface.Arguments;

namespace HpcMarkov.CInterface;

/// <summary>The functions of hpcmarkov.h that make and use a matrix. Each catches everything: an escape would end the host.</summary>
internal static unsafe class MatrixExports
{
    [UnmanagedCallersOnly(EntryPoint = "engine_matrix_create")]
    private static Status Create(double* column, long order, nint* matrix)
    {
        try
        {
            Target(matrix) = Handles.Add(SymmetricToeplitz.FromColumn(Block(column, order, 1)));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_matrix_destroy")]
    private static Status Destroy(nint matrix)
    {
        try
        {
            Handles.Remove(matrix, Handles.Matrix(matrix).Order);
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_multiply")]
    private static Status Multiply(nint matrix, double* x, double* y, long count, int threads)
    {
        try
        {
            SymmetricToeplitz t = Handles.Matrix(matrix);
            t.Multiply(Block(x, t.Order, count), Block(y, t.Order, count), Threads(threads));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_solve")]
    private static Status Solve(nint matrix, double* b, double* x, long count, double tolerance, int threads, double* error)
    {
        try
        {
            SymmetricToeplitz t = Handles.Matrix(matrix);
            Report report = t.Solve(Block(b, t.Order, count), Block(x, t.Order, count), Options(tolerance, threads));
            SetIfWanted(error, report.ErrorEstimate);
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_log_determinant")]
    private static Status LogDeterminant(nint matrix, int threads, double* value, double* error)
    {
        try
        {
            ref double target = ref Target(value);
            Estimate estimate = Handles.Matrix(matrix).LogDeterminant(Options(0, threads));
            target = estimate.Value;
            SetIfWanted(error, estimate.Error);
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }
}
