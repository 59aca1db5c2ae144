using System.Runtime.InteropServices;
using static HpcMarkov.CInterface.Arguments;

namespace HpcMarkov.CInterface;

/// <summary>The functions that use a matrix. Each catches everything: an escape would end the host.</summary>
internal static unsafe class MatrixExports
{
    [UnmanagedCallersOnly(EntryPoint = "engine_matrix_column")]
    private static Status Column(nint matrix, double* column)
    {
        try
        {
            SymmetricToeplitz t = Handles.Matrix(matrix).Symmetric("The first column");
            t.Column.CopyTo(Block(column, t.Order, 1));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_matrix_describe")]
    private static Status Describe(nint matrix, int withInterval, NativeOptions* options, NativeReport* report)
    {
        try
        {
            using var call = new Call(options, report);
            Matrix t = call.Matrix(matrix);
            var outcome = new Outcome(t.Rows);
            if (withInterval != 0)
            {
                SymmetricToeplitz symmetric = t.Symmetric("An interval on its own");
                outcome = outcome with { Interval = symmetric.SpectralInterval(call.Options, call.Progress, call.Token) };
            }

            return call.Finish(outcome);
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_multiply_with")]
    private static Status Multiply(nint matrix, double* x, double* y, long count, NativeOptions* options, NativeReport* report)
    {
        try
        {
            using var call = new Call(options, report);
            return MultiplyBlock(call.Matrix(matrix), x, y, count, call);
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_solve_with")]
    private static Status Solve(nint matrix, double* b, double* x, long count, NativeOptions* options, NativeReport* report)
    {
        try
        {
            using var call = new Call(options, report);
            return SolveBlock(call.Matrix(matrix), b, x, count, call);
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_multiply_once")]
    private static Status MultiplyOnce(
        double* column, long rows, double* row, long columns, int isComplex, double* x, double* y, long count,
        NativeOptions* options, NativeReport* report)
    {
        try
        {
            using var call = new Call(options, report);
            return MultiplyBlock(call.WithNugget(GivenMatrix.Read(column, rows, row, columns, isComplex)), x, y, count, call);
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_solve_once")]
    private static Status SolveOnce(
        double* column, long rows, double* row, long columns, int isComplex, double* b, double* x, long count,
        NativeOptions* options, NativeReport* report)
    {
        try
        {
            using var call = new Call(options, report);
            return SolveBlock(call.WithNugget(GivenMatrix.Read(column, rows, row, columns, isComplex)), b, x, count, call);
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_log_determinant_with")]
    private static Status LogDeterminant(nint matrix, double* value, double* sign, NativeOptions* options, NativeReport* report)
    {
        try
        {
            using var call = new Call(options, report);
            Matrix t = call.Matrix(matrix);
            ref double target = ref Target(value);
            Estimate found = sign is null ? t.LogDeterminant(call) : t.SignedLogDeterminant(new(sign, t.IsComplex ? 2 : 1), call);
            target = found.Value;
            return call.Finish(Outcome.Of(t.Rows, found));
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_apply_function")]
    private static Status ApplyFunction(
        nint matrix, NativeFunction* function, double* x, double* y, long count, NativeOptions* options, NativeReport* report)
    {
        try
        {
            using var call = new Call(options, report);
            Matrix t = call.Matrix(matrix);
            MatrixFunction f = Target(function).Read();
            return call.Finish(t.ApplyFunction(f, Block(x, t.InputLength, count), Block(y, t.OutputLength, count), call));
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    private static Status MultiplyBlock(Matrix t, double* x, double* y, long count, Call call) =>
        call.Finish(t.Multiply(Block(x, t.InputLength, count), Block(y, t.OutputLength, count), call));

    private static Status SolveBlock(Matrix t, double* b, double* x, long count, Call call) =>
        call.Finish(t.Solve(Block(b, t.OutputLength, count), Block(x, t.InputLength, count), call));
}
