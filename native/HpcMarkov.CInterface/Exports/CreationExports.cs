using System.Runtime.InteropServices;
using static HpcMarkov.CInterface.Arguments;

namespace HpcMarkov.CInterface;

/// <summary>The functions that make and release a matrix. Each catches everything: an escape would end the host.</summary>
internal static unsafe class CreationExports
{
    [UnmanagedCallersOnly(EntryPoint = "engine_matrix_create")]
    private static Status Create(double* column, long order, nint* matrix)
    {
        try
        {
            Target(matrix) = Handles.Add(new SymmetricMatrix(SymmetricToeplitz.FromColumn(Block(column, order, 1))));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_matrix_create_model")]
    private static Status CreateModel(byte* model, long order, nint* matrix)
    {
        try
        {
            double[] column = CovarianceModel.Parse(Text(model)).Column(Length(order));
            Target(matrix) = Handles.Add(new SymmetricMatrix(SymmetricToeplitz.FromColumn(column).WithRoundedColumn()));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_matrix_create_general")]
    private static Status CreateGeneral(double* column, long rows, double* row, long columns, int isComplex, nint* matrix)
    {
        try
        {
            Target(matrix) = Handles.Add(GivenMatrix.Read(column, rows, row, columns, isComplex));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_matrix_create_grid")]
    private static Status CreateGrid(long* shape, int axes, double* lags, long lagCount, sbyte* mask, nint* matrix)
    {
        try
        {
            var grid = GridToeplitz.FromLags(Shape(shape, axes), Block(lags, Length(lagCount), 1));
            Target(matrix) = Handles.Add(new GridMatrix(Masked(grid, mask)));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_matrix_create_grid_model")]
    private static Status CreateGridModel(long* shape, int axes, byte* model, sbyte* mask, nint* matrix)
    {
        try
        {
            var grid = GridToeplitz.FromModel(Shape(shape, axes), CovarianceModel.Parse(Text(model)));
            Target(matrix) = Handles.Add(new GridMatrix(Masked(grid, mask)));
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_matrix_create_custom")]
    private static Status CreateCustom(
        long order, void* product, void* preconditioner, void* context, double lower, double upper, nint* matrix)
    {
        try
        {
            _ = Target((byte*)product, nameof(product));
            Interval? bounds = double.IsNaN(lower) && double.IsNaN(upper) ? null : new(lower, upper);
            Target(matrix) = Handles.Add(new CustomMatrix(new(Length(order), new(product, preconditioner, context), bounds, 0)));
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
            Handles.Remove(matrix, Handles.Matrix(matrix).Rows);
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Failures.Record(failure);
        }
    }

    private static int[] Shape(long* shape, int axes)
    {
        const int MostAxes = 3;
        _ = Target(shape);
        if (axes is < 1 or > MostAxes)
        {
            throw new ArgumentException($"A grid has 1 to {MostAxes} axes, not {axes}.");
        }

        int[] sides = new int[axes];
        for (int axis = 0; axis < axes; axis++)
        {
            sides[axis] = Length(shape[axis], $"shape[{axis}]");
        }

        return sides;
    }

    private static GridToeplitz Masked(GridToeplitz grid, sbyte* mask)
    {
        if (mask is null)
        {
            return grid;
        }

        // Any byte but 0 is true, whereas a bool must be 0 or 1.
        bool[] inside = new bool[grid.Order];
        for (int point = 0; point < inside.Length; point++)
        {
            inside[point] = mask[point] != 0;
        }

        return grid.WithMask(inside);
    }
}
