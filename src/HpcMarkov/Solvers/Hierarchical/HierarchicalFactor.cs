using System.Numerics;
using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// The superfast solver. With phases moved into the generators, C[i, j] = (g[i]·b[j])·K(i, j) for the real kernel of
/// <see cref="ClusterBasis"/>, so C is hierarchically semiseparable (HSS), with bases diag(g)·P and diag(b)·P for each
/// generator column. Clusters are eliminated from the leaves up, in O(τ²·n·log² 1/ε) time.
/// </summary>
internal sealed class HierarchicalFactor : ICauchyFactor
{
    /// <summary>Leaves hold up to this many nodes for each generator column and digit, about three times their rank.</summary>
    private const int LeafNodesPerDigit = 8;

    /// <summary>The bytes kept for each row, generator column and digit; measured, and rounded up.</summary>
    private const int BytesPerDigit = 400;

    private readonly int rank;
    private readonly List<Cluster> clusters = [];

    /// <summary>The kernel is compressed to the given relative tolerance.</summary>
    public HierarchicalFactor(CauchyForm form, double tolerance, WorkContext work)
    {
        (int n, rank, int digits) = (form.Order, form.Rank, (int)Math.Round(-Math.Log10(tolerance)));
        MemoryBudget.Require(n * Math.Min((long)BytesPerDigit * rank * digits, 64L * n), "the hierarchical factorization");
        Plant(ClusterBasis.Root(n, LeafNodesPerDigit * rank * digits, tolerance), 0, 0);
        int done = 0;
        Pool<(Arena Store, Arena Scratch)> arenas = new(() => (new(), new()));
        void Factor(Cluster cluster)
        {
            if (cluster.Step is null)
            {
                Array.ForEach(cluster.Halves, Factor);
                using Pool<(Arena Store, Arena Scratch)>.Lease lease = arenas.Rent();
                (Arena store, Arena scratch) = lease.Item;
                scratch.Reset();
                ClusterSystem system = cluster.Halves.Length == 0 ? Leaf(form, cluster, scratch) : Merge(cluster, store, scratch);
                cluster.Step = new(system, store, scratch, out cluster.Reduced);
                work.Reach("factoring", (double)Interlocked.Increment(ref done) / clusters.Count);
            }
        }

        // Each thread goes depth first through whole subtrees, so few reduced systems are alive at a time.
        for (int depth = BitOperations.Log2((uint)work.Threads) + 3; depth >= 0; depth--)
        {
            List<Cluster> level = clusters.FindAll(cluster => cluster.Depth == depth);
            new Team().Run(level.Count, work.Threads, (task, _) => Factor(level[task]));
        }

        Determinant = clusters.Aggregate(PivotProduct.One, (product, cluster) => product * cluster.Step!.Determinant);
    }

    public PivotProduct Determinant { get; }

    public void Solve(ComplexView x, bool transpose, CancellationToken cancellationToken)
    {
        var states = new ComplexView[clusters.Count];
        if (transpose)
        {
            UpTransposed(clusters[0], x, states, cancellationToken);
            Down(clusters[0], x, states, ComplexView.Zeros(0, x.Columns), cancellationToken);
        }
        else
        {
            Up(clusters[0], x, states, cancellationToken);
            Down(clusters[0], x, states, null, cancellationToken);
        }
    }

    /// <summary>A cluster's part of the vectors if it is a leaf, and otherwise the kept parts of its halves, stacked.</summary>
    private static ComplexView Stack(Cluster cluster, ComplexView x, ComplexView[] states)
    {
        if (cluster.Halves.Length == 0)
        {
            return x.Slice(cluster.Nodes, ..);
        }

        var stacked = ComplexView.Zeros(cluster.Step!.Size, x.Columns);
        for (int h = 0; h < 2; h++)
        {
            Cluster half = cluster.Halves[h];
            states[half.Index].Slice(..half.Step!.Kept, ..).CopyTo(stacked.Slice(cluster.Part(h), ..));
        }

        return stacked;
    }

    private static void UpTransposed(Cluster cluster, ComplexView x, ComplexView[] states, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        Array.ForEach(cluster.Halves, half => UpTransposed(half, x, states, cancellationToken));
        states[cluster.Index] = cluster.Step!.ExpandTransposed(Stack(cluster, x, states));
    }

    private Cluster Plant(ClusterBasis basis, int start, int depth)
    {
        var cluster = new Cluster(clusters.Count, depth, start..(start + basis.Size), basis);
        clusters.Add(cluster);
        if (basis is { First: { } first, Second: { } second })
        {
            cluster.Halves = [Plant(first, start, depth + 1), Plant(second, start + first.Size, depth + 1)];
        }

        return cluster;
    }

    [MethodImpl(Lanes.Hot)]
    private ClusterSystem Leaf(CauchyForm form, Cluster leaf, Arena scratch)
    {
        (int start, int size, int skeleton) = (leaf.Nodes.Start.Value, leaf.Basis.Size, leaf.Basis.Rank);
        var system = ClusterSystem.Zeros(size, rank * skeleton, scratch);
        (ComplexView own, ComplexView outgoing) = (system.Own, system.Outgoing);
        ComplexView g = form.Left.Slice(leaf.Nodes, ..).Copy(), b = form.Right.Slice(leaf.Nodes, ..).Copy();

        // tᵢ − sⱼ = ω^i·ω^j·2i·√ω/K(i, j).
        Complex constant = UnitRoots.Of(-1 - form.Order, 4L * form.Order) / 2;
        for (int l = 0; l < rank; l++)
        {
            for (int i = 0; i < size; i++)
            {
                Complex phase = Complex.Conjugate(form.Powers[start + i]);
                (g[i, l], b[i, l]) = (g[i, l] * phase, b[i, l] * phase * constant);
            }

            for (int s = 0; s < skeleton; s++)
            {
                Span<double> weights = leaf.Basis.Interpolation.Column(s);
                Weigh(g, l, weights, system.Incoming, (l * skeleton) + s);
                Weigh(b, l, weights, outgoing, (l * skeleton) + s);
            }
        }

        var kernel = new double[(2 * size) - 1];
        for (int at = 0; at < kernel.Length; at++)
        {
            kernel[at] = ClusterBasis.Kernel(size - 1 - at, form.Order);
        }

        own.AddProduct(1, b, g, transposeB: true);
        for (int i = 0; i < size; i++)
        {
            Weigh(own, i, kernel.AsSpan(size - 1 - i, size), own, i);
        }

        return system;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Weigh(ComplexView source, int from, ReadOnlySpan<double> weights, ComplexView target, int to)
    {
        Span<double> re = source.Re.Column(from), im = source.Im.Column(from), toRe = target.Re.Column(to), toIm = target.Im.Column(to);
        for (int i = 0; i < weights.Length; i++)
        {
            (toRe[i], toIm[i]) = (re[i] * weights[i], im[i] * weights[i]);
        }
    }

    /// <summary>Joins what is left of two halves.</summary>
    private ClusterSystem Merge(Cluster parent, Arena store, Arena scratch)
    {
        var system = ClusterSystem.Zeros(parent.Halves.Sum(half => half.Step!.Kept), rank * parent.Basis.Rank, scratch);
        for (int h = 0; h < 2; h++)
        {
            (Cluster half, Cluster other, Range part) = (parent.Halves[h], parent.Halves[1 - h], parent.Part(h));
            half.Coupling = store.Zeros(half.Step!.Kept, rank * other.Basis.Rank);
            AddTimesEach(half.Coupling, half.Reduced.Incoming, parent.Basis.Couplings[h]);
            half.Reduced.Own.CopyTo(system.Own.Slice(part, part));
            system.Own.Slice(parent.Part(1 - h), part).AddProduct(1, other.Reduced.Outgoing, half.Coupling, transposeB: true);
            AddTimesEach(system.Incoming.Slice(part, ..), half.Reduced.Incoming, parent.Basis.Transfer(h));
            AddTimesEach(system.Outgoing.Slice(part, ..), half.Reduced.Outgoing, parent.Basis.Transfer(h));
        }

        Array.ForEach(parent.Halves, half => half.Reduced = default);
        return system;
    }

    /// <summary>Returns the charges of the unknowns that are eliminated in and below a cluster.</summary>
    private ComplexView Up(Cluster cluster, ComplexView x, ComplexView[] states, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        ComplexView[] below = Array.ConvertAll(cluster.Halves, half => Up(half, x, states, cancellationToken));
        ComplexView stacked = Stack(cluster, x, states), charges = ComplexView.Zeros(rank * cluster.Basis.Rank, x.Columns);
        for (int h = 0; h < below.Length; h++)
        {
            stacked.Slice(cluster.Part(h), ..).AddProduct(-1, cluster.Halves[h].Coupling, below[1 - h]);
            AddEachTimes(charges, cluster.Basis.Transfer(h), below[h], transpose: true);
        }

        states[cluster.Index] = cluster.Step!.Reduce(stacked, charges);
        return charges;
    }

    /// <summary>Only the transposed solve has charges on its way down.</summary>
    private void Down(Cluster cluster, ComplexView x, ComplexView[] states, ComplexView? charges, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        ComplexView unknowns = cluster.Halves.Length == 0 ? x.Slice(cluster.Nodes, ..) : ComplexView.Zeros(cluster.Step!.Size, x.Columns);
        if (charges is null)
        {
            cluster.Step!.Expand(states[cluster.Index], unknowns);
        }
        else
        {
            cluster.Step!.ReduceTransposed(states[cluster.Index], charges.Value, unknowns);
        }

        for (int h = 0; h < cluster.Halves.Length; h++)
        {
            Cluster half = cluster.Halves[h];
            unknowns.Slice(cluster.Part(h), ..).CopyTo(states[half.Index]);
            ComplexView? own = charges is null ? null : ComplexView.Zeros(rank * half.Basis.Rank, x.Columns);
            if (own is { } sum)
            {
                AddEachTimes(sum, cluster.Basis.Transfer(h), charges!.Value, transpose: false);
                sum.AddProduct(-1, cluster.Halves[1 - h].Coupling, unknowns.Slice(cluster.Part(1 - h), ..), transposeA: true);
            }

            Down(half, x, states, own, cancellationToken);
        }
    }

    /// <summary>target += source·(I ⊗ factor), with a block of the identity for each generator column.</summary>
    private void AddTimesEach(ComplexView target, ComplexView source, MatrixView factor)
    {
        for (int l = 0; l < rank; l++)
        {
            ComplexView to = target.Slice(.., Block(l, factor.Columns)), from = source.Slice(.., Block(l, factor.Rows));
            ViewProduct.Add(to.Re, 1, from.Re, factor);
            ViewProduct.Add(to.Im, 1, from.Im, factor);
        }
    }

    /// <summary>target += (I ⊗ factor)·source, with the factor transposed first if asked.</summary>
    private void AddEachTimes(ComplexView target, MatrixView factor, ComplexView source, bool transpose)
    {
        for (int l = 0; l < rank; l++)
        {
            ComplexView to = target.Slice(Block(l, target.Rows / rank), ..), from = source.Slice(Block(l, source.Rows / rank), ..);
            ViewProduct.Add(to.Re, 1, factor, from.Re, transpose);
            ViewProduct.Add(to.Im, 1, factor, from.Im, transpose);
        }
    }

    private static Range Block(int index, int size) => (index * size)..((index + 1) * size);

    private sealed record Cluster(int Index, int Depth, Range Nodes, ClusterBasis Basis)
    {
        /// <summary>Kept only until the parent has used it.</summary>
        public ClusterSystem Reduced;

        public Cluster[] Halves { get; set; } = [];

        public ClusterElimination? Step { get; set; }

        /// <summary>How the sibling's charges enter the kept equations.</summary>
        public ComplexView Coupling { get; set; }

        /// <summary>Where the kept equations and unknowns of one half lie among this cluster's.</summary>
        public Range Part(int half) => half == 0 ? ..Halves[0].Step!.Kept : Halves[0].Step!.Kept..;
    }
}
