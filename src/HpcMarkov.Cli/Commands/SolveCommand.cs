using HpcMarkov.IO;

namespace HpcMarkov.Cli;

internal sealed class SolveCommand() : Command(
    "solve",
    "Solve T x = b for each vector b.",
    ["--matrix t.npy --vectors b.npy --tol 1e-12 --out x.npy"],
    [.. MatrixInput.Options, ComputeInput.Tolerance, ComputeInput.Interval, FileInput.Vectors, Output.ArrayOption])
{
    protected override Result Execute(Request request, RunContext context)
    {
        ComputeOptions options = ComputeInput.Read(request);
        SymmetricToeplitz matrix = MatrixInput.Read(request, context);
        RealArray vectors = FileInput.ReadVectors(request, matrix.Order, context);
        Report report = matrix.Solve(vectors.Values.Span, vectors.Values.Span, options, context.Progress, context.CancellationToken);
        Output.Write(request, vectors, context);
        return Results.Of(report, request);
    }
}
