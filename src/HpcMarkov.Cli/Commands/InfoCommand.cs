namespace HpcMarkov.Cli;

internal sealed class InfoCommand() : Command(
    "info",
    "List the backends, and for a matrix an interval that holds its eigenvalues.",
    ["", "--matrix t.npy"],
    MatrixInput.Options)
{
    protected override Result Execute(Request request, RunContext context)
    {
        Result result = new Result().With("backend", Backends.Choose(request).Name).With("threads", ComputeInput.ThreadCount(request));
        if (MatrixInput.IsGiven(request))
        {
            SymmetricToeplitz matrix = MatrixInput.Read(request, context);
            Interval interval = matrix.SpectralInterval(ComputeInput.Read(request), context.Progress, context.CancellationToken);
            result = Results.Of(matrix, request).With("interval", interval);
        }

        return result.With("backends", Backends.Survey(request));
    }
}
