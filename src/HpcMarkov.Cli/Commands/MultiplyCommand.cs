using HpcMarkov.IO;

namespace HpcMarkov.Cli;

internal sealed class MultiplyCommand() : Command(
    "multiply",
    "Multiply vectors by T.",
    ["--matrix t.npy --vectors x.npy --out y.npy"],
    [.. MatrixInput.Options, FileInput.Vectors, Output.ArrayOption])
{
    protected override Result Execute(Request request, RunContext context)
    {
        SymmetricToeplitz matrix = MatrixInput.Read(request, context);
        RealArray vectors = FileInput.ReadVectors(request, matrix.Order, context);
        matrix.Multiply(vectors.Values.Span, vectors.Values.Span, ComputeInput.ThreadCount(request));
        Output.Write(request, vectors, context);
        return Results.Of(matrix, request);
    }
}
