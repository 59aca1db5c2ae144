using System.Numerics;
using System.Runtime.InteropServices;

namespace HpcMarkov.CInterface;

/// <summary>A complex Toeplitz matrix. Its vectors hold real and imaginary parts in turn.</summary>
internal sealed class ComplexMatrix : Matrix
{
    private readonly Complex[] column, row;
    private readonly ComplexToeplitz matrix;

    private ComplexMatrix(ReadOnlySpan<Complex> column, ReadOnlySpan<Complex> row, Complex corner)
        : base(column.Length, row.Length, isComplex: true)
    {
        (this.column, this.row) = (WithCorner(column, corner), WithCorner(row, corner));
        matrix = ComplexToeplitz.FromColumnAndRow(this.column, this.row);
    }

    protected override string Kind => "a complex matrix";

    /// <summary>An empty row stands for the conjugate of the column.</summary>
    public static ComplexMatrix Create(ReadOnlySpan<double> column, ReadOnlySpan<double> row)
    {
        ReadOnlySpan<Complex> down = Pairs(column);
        return new(down, row.IsEmpty ? Array.ConvertAll(down.ToArray(), Complex.Conjugate) : Pairs(row), down[0]);
    }

    public override Outcome Multiply(ReadOnlySpan<double> x, Span<double> y, Call call) =>
        new(Rows) { ResultError = matrix.Multiply(Pairs(x), Pairs(y), call.Threads, call.Token) };

    public override Outcome Solve(ReadOnlySpan<double> b, Span<double> x, Call call)
    {
        RequireSquare("A solve");
        return Outcome.Of(Rows, matrix.Solve(Pairs(b), Pairs(x), call.GeneralOptions, call.Progress, call.Token));
    }

    public override Outcome ApplyFunction(MatrixFunction function, ReadOnlySpan<double> x, Span<double> y, Call call) =>
        Outcome.Of(matrix.ApplyFunction(function, Pairs(x), Pairs(y), call.Options, call.Progress, call.Token));

    public override Estimate LogDeterminant(Call call)
    {
        matrix.EnsurePositiveDefinite(call.Token);
        return SignedLogDeterminant(stackalloc double[2], call);
    }

    public override Estimate SignedLogDeterminant(Span<double> sign, Call call)
    {
        RequireSquare("A determinant");
        (Pairs(sign)[0], Estimate logarithm) = matrix.LogDeterminant(call.GeneralOptions, call.Progress, call.Token);
        return logarithm;
    }

    protected override Matrix WithNugget(double nugget) => new ComplexMatrix(column, row, column[0] + nugget);

    private static ReadOnlySpan<Complex> Pairs(ReadOnlySpan<double> parts) => MemoryMarshal.Cast<double, Complex>(parts);

    private static Span<Complex> Pairs(Span<double> parts) => MemoryMarshal.Cast<double, Complex>(parts);
}
