using System.Runtime.InteropServices;

namespace HpcMarkov.Benchmarks;

/// <summary>The same work through libhpcmarkov.so and in managed code, in turns, so that both meet the same noise.</summary>
internal sealed unsafe class CInterfaceStudy : IStudy
{
    private const string Topic = "CInterface", Library = "artifacts/native/libhpcmarkov.so";
    private const double Tolerance = 1e-12;
    private const int LeastTurns = 5;

    private nint library;

    public IEnumerable<Table> Run()
    {
        var table = new Table(Topic, ["Work", "n", "Managed", "C interface", "Ratio"]);
        if (Settings.Selects(Topic, "") && NativeLibrary.TryLoad(Path.GetFullPath(Library), out library))
        {
            foreach (int n in Settings.Orders([1 << 12], 1 << 18))
            {
                Compare(n, table);
            }
        }

        return [table];
    }

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new InvalidOperationException($"The C interface returned status {status}.");
        }
    }

    private static void Race(Table table, string work, int n, Action managed, Action native)
    {
        double bestManaged = double.PositiveInfinity, bestNative = double.PositiveInfinity, spent = 0;
        for (int turn = 0; turn < LeastTurns || spent < Timing.Budget / 2; turn++)
        {
            double first = Timing.Once(managed), second = Timing.Once(native);
            (bestManaged, bestNative, spent) = (Math.Min(bestManaged, first), Math.Min(bestNative, second), spent + first + second);
        }

        table.Add(work, Format.Order(n), Format.Time(bestManaged), Format.Time(bestNative), $"{bestNative / bestManaged:F2}");
    }

    private nint Export(string name) => NativeLibrary.GetExport(library, "hpcmarkov_" + name);

    private void Compare(int n, Table table)
    {
        var create = (delegate* unmanaged<double*, long, nint*, int>)Export("matrix_create");
        var multiply = (delegate* unmanaged<nint, double*, double*, long, int, int>)Export("multiply");
        var solve = (delegate* unmanaged<nint, double*, double*, long, double, int, double*, int>)Export("solve");
        var determinant = (delegate* unmanaged<nint, int, double*, double*, int>)Export("log_determinant");
        var build = (delegate* unmanaged<nint, double, double, int, nint*, int>)Export("build_power");
        var apply = (delegate* unmanaged<nint, double*, double*, long, int, int>)Export("apply");
        var destroy = (delegate* unmanaged<nint, int>)Export("operator_destroy");
        var options = new ComputeOptions { Tolerance = Tolerance, Threads = 1 };
        double[] column = Inputs.Column(Inputs.Fgn, n), input = Inputs.Noise(n), output = new double[n];
        var matrix = SymmetricToeplitz.FromColumn(column);
        ToeplitzFunction? root = null;
        nint* handles = stackalloc nint[2] { 0, 0 };
        fixed (double* first = column, from = input, to = output)
        {
            double* x = from, y = to;
            Check(create(first, n, handles));
            Race(table, "T·x", n, () => matrix.Multiply(input, output, 1), () => Check(multiply(handles[0], x, y, 1, 1)));
            Race(
                table, "solve", n,
                () => matrix.Solve(input, output, options),
                () => Check(solve(handles[0], x, y, 1, Tolerance, 1, null)));
            Race(
                table, "log det", n,
                () => matrix.LogDeterminant(new() { Threads = 1 }),
                () => Check(determinant(handles[0], 1, y, null)));
            Race(table, "build T^−1/2", n, () => root = matrix.InverseSqrt(options), () =>
            {
                Check(destroy(handles[1]));
                Check(build(handles[0], -0.5, Tolerance, 1, handles + 1));
            });
            Race(table, "apply it", n, () => root!.Apply(input, output, 1), () => Check(apply(handles[1], x, y, 1, 1)));
        }

        Check(destroy(handles[1]));
        Check(((delegate* unmanaged<nint, int>)Export("matrix_destroy"))(handles[0]));
    }
}
