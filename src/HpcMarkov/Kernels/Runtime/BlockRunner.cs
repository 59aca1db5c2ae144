namespace HpcMarkov;

/// <summary>Maps one vector. The result may be the same span; <paramref name="threads"/> is this vector's share.</summary>
internal delegate void VectorMap(int index, ReadOnlySpan<double> x, Span<double> y, int threads, CancellationToken cancellationToken);

/// <summary>Spreads a block of vectors over threads. Spans cannot cross threads, so it pins them for the length of the call.</summary>
internal sealed unsafe class BlockRunner
{
    /// <summary>Below this many numbers in a block, waking a thread costs more than it saves.</summary>
    private const int ParallelThreshold = 1 << 12;

    private readonly Team team = new();
    private readonly Action<int, int> runOne;
    private readonly VectorMap map;
    private double* source, destination;
    private int order, share;
    private CancellationToken cancellationToken;

    public BlockRunner(VectorMap map)
    {
        this.map = map;
        runOne = RunOne;
    }

    public void Run(int order, ReadOnlySpan<double> x, Span<double> y, int threads, CancellationToken cancellationToken)
    {
        int count = x.Length / order;
        threads = x.Length < ParallelThreshold ? 1 : threads;
        fixed (double* from = x, to = y[..x.Length])
        {
            source = from;
            destination = to;
            (this.order, share, this.cancellationToken) = (order, Math.Max(1, threads / count), cancellationToken);
            team.Run(count, threads, runOne);
        }
    }

    private void RunOne(int index, int worker)
    {
        cancellationToken.ThrowIfCancellationRequested();
        nint offset = (nint)index * order;
        map(index, new(source + offset, order), new(destination + offset, order), share, cancellationToken);
    }
}
