using HpcMarkov.IO;

namespace HpcMarkov.Cli;

internal sealed class WhitenCommand() : Command(
    "whiten",
    "Turn vectors of covariance T into white noise, by the inverse square root of T.",
    ["--model fgn:hurst=0.8 --size 2^20 --vectors x.npy --out white.npy"],
    [.. Array.FindAll(FunctionInput.Options, option => option != FunctionInput.Function), FileInput.Vectors, Output.ArrayOption])
{
    protected override Result Execute(Request request, RunContext context)
    {
        ComputeOptions options = ComputeInput.Read(request);
        SymmetricToeplitz matrix = MatrixInput.Read(request, context);
        RealArray vectors = FileInput.ReadVectors(request, matrix.Order, context);
        Report report = matrix.Whiten(vectors.Values.Span, vectors.Values.Span, options, context.Progress, context.CancellationToken);
        Output.Write(request, vectors, context);
        return Results.Of(report, request);
    }
}
