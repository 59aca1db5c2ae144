namespace HpcMarkov;

/// <summary>
/// How a run of consecutive nodes meets all the others through the kernel K(i, j) = 1/sin(π·(i − j − ½)/n): a few skeleton
/// nodes, O(log size·log 1/ε) of them, stand for the whole run, as rows or as columns. The kernel depends on i − j alone,
/// so one basis serves every run of its size, whatever the generators.
/// </summary>
internal sealed class ClusterBasis
{
    /// <summary>The other nodes are sampled at distances that grow by this share.</summary>
    private const double SampleGrowth = 0.06;

    private readonly int[] skeleton;

    /// <summary>The 2-norm of the nodes that each skeleton node stands for, so that errors are measured over the whole run.</summary>
    private readonly double[] weights;

    private ClusterBasis(int size, int order, double tolerance, ClusterBasis? first, ClusterBasis? second)
    {
        (Size, First, Second) = (size, first, second);
        int[] candidates = first is null ? [.. Enumerable.Range(0, size)] : [.. first.skeleton, .. second!.skeleton.Select(i => first.Size + i)];
        double[] scales = first is null ? Array.ConvertAll(candidates, _ => 1.0) : [.. first.weights, .. second!.weights];
        List<(int Node, double Weight)> samples = Samples(size, order);

        // Dividing by n makes the norm of the whole kernel 1.
        var qr = new PivotedQr(
            DenseMatrix.Create(samples.Count, candidates.Length, (s, c) => samples[s].Weight * scales[c] * Kernel(candidates[c] - samples[s].Node, order) / order),
            tolerance);
        DenseMatrix weighted = qr.Interpolation();
        skeleton = [.. qr.Order.Take(qr.Rank).Select(c => candidates[c])];
        weights = [.. Enumerable.Range(0, qr.Rank).Select(s => Vectors.Norm(weighted.Column(s)) * scales[qr.Order[s]])];
        Interpolation = DenseMatrix.Create(candidates.Length, qr.Rank, (c, s) => weighted[c, s] * scales[qr.Order[s]] / scales[c]);
        Couplings = first is null ? [] :
        [
            DenseMatrix.Create(first.Rank, second!.Rank, (i, j) => Kernel(candidates[i] - candidates[first.Rank + j], order)),
            DenseMatrix.Create(second.Rank, first.Rank, (i, j) => Kernel(candidates[first.Rank + i] - candidates[j], order)),
        ];
    }

    public int Size { get; }

    public int Rank => skeleton.Length;

    /// <summary>The basis of the first half; null for a leaf.</summary>
    public ClusterBasis? First { get; }

    public ClusterBasis? Second { get; }

    /// <summary>Gives a leaf's nodes, or the skeletons of both halves, from this skeleton.</summary>
    public DenseMatrix Interpolation { get; }

    /// <summary>For each half, the kernel between its skeleton as rows and the other half's as columns.</summary>
    public DenseMatrix[] Couplings { get; }

    /// <summary>The basis of all n nodes, which has rank 0, and through it all the others.</summary>
    public static ClusterBasis Root(int order, int largestLeaf, double tolerance)
    {
        Dictionary<int, ClusterBasis> bySize = [];
        ClusterBasis Of(int size) => bySize.GetValueOrDefault(size) ?? (bySize[size] = size <= largestLeaf
            ? new(size, order, tolerance, null, null)
            : new(size, order, tolerance, Of(size / 2), Of(size - (size / 2))));
        return Of(order);
    }

    /// <summary>K(i, j) for lag = i − j.</summary>
    public static double Kernel(int lag, int order) => 1 / UnitRoots.Of((2L * lag) - 1, 4L * order).Imaginary;

    /// <summary>The rows of <see cref="Interpolation"/> that belong to one half.</summary>
    public MatrixView Transfer(int half) => ((MatrixView)Interpolation).Slice(half == 0 ? ..First!.Rank : First!.Rank.., ..);

    /// <summary>Nodes j from size − 1 to n − 1: the first is there because the run's columns lie half a step past its rows.</summary>
    private static List<(int Node, double Weight)> Samples(int size, int order)
    {
        List<(int, double)> samples = [];
        for (int distance = 0, step; size < order && 2L * distance <= order - size; distance += step)
        {
            step = 1 + (int)(SampleGrowth * Math.Min(distance, (order - size) / 4));
            samples.Add((size - 1 + distance, Math.Sqrt(step)));
            samples.Add((order - 1 - distance, Math.Sqrt(step)));
        }

        return samples;
    }
}
