using System.Numerics;
using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// Rows of one generator of a Cauchy-like matrix under elimination. Eight rows make a group, laid out as in
/// <see cref="Spectra"/>, and a group's columns follow one another, so a step reads the generator once, front to back.
/// </summary>
internal sealed unsafe class CauchyRows
{
    private const int Group = Spectra.Group, Pair = 2 * Group;

    private readonly int rank, capacity;
    private readonly Memory<double> generator, entries, gathered;

    public CauchyRows(int rows, int rank)
    {
        (this.rank, capacity) = (rank, (rows + Pair - 1) & -Pair);
        generator = LargeArray.Zeros(checked(2 * capacity * rank));
        entries = LargeArray.Zeros(2 * capacity);
        gathered = LargeArray.Zeros(capacity);
        Nodes = new int[capacity];
    }

    /// <summary>The number of the node that each row belongs to.</summary>
    public int[] Nodes { get; }

    /// <summary>A row's entry from the last step.</summary>
    public Complex Entry(int row) => new(entries.Span[row], entries.Span[capacity + row]);

    /// <summary>Starts afresh with the given rows of a generator.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Load(ComplexView source, ReadOnlySpan<int> nodes)
    {
        Span<double> values = generator.Span;
        values.Clear();
        entries.Span.Clear();
        nodes.CopyTo(Nodes);
        for (int l = 0; l < rank; l++)
        {
            Span<double> re = source.Re.Column(l), im = source.Im.Column(l);
            for (int row = 0; row < nodes.Length; row++)
            {
                int at = Start(row) + (l * Pair);
                (values[at], values[at + Group]) = (re[nodes[row]], im[nodes[row]]);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Read(int row, Span<Complex> destination)
    {
        Span<double> values = generator.Span;
        for (int l = 0, at = Start(row); l < rank; l++, at += Pair)
        {
            destination[l] = new(values[at], values[at + Group]);
        }
    }

    /// <summary>
    /// Moves a row to the front position, where it is done with: it becomes zero, and the row from there takes its place.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Retire(int row, int front)
    {
        Span<double> values = generator.Span, last = entries.Span;
        for (int l = 0, to = Start(row), from = Start(front); l < 2 * rank; l++, to += Group, from += Group)
        {
            values[to] = values[from];
            values[from] = 0;
        }

        (last[row], last[capacity + row]) = (last[front], last[capacity + front]);
        (last[front], last[capacity + front]) = (0, 0);
        (Nodes[row], Nodes[front]) = (Nodes[front], Nodes[row]);
    }

    /// <summary>Copies the first entries of the last step.</summary>
    public void CopyEntries(Span<double> re, Span<double> im)
    {
        entries.Span[..re.Length].CopyTo(re);
        entries.Span.Slice(capacity, im.Length).CopyTo(im);
    }

    /// <summary>
    /// For each row from <paramref name="first"/> on: row −= entry·update, and then
    /// entry = (1 + i·cotangents[node])·(row·probe). There is a cotangent for every node.
    /// </summary>
    public void Step(int first, ReadOnlySpan<Complex> update, ReadOnlySpan<Complex> probe, ReadOnlySpan<double> cotangents)
    {
        fixed (double* values = generator.Span, last = entries.Span, near = gathered.Span, table = cotangents)
        fixed (Complex* q = update[..rank], p = probe[..rank])
        fixed (int* nodes = Nodes)
        {
            Lanes.Run(new Pass(values, last, near, table, nodes, (double*)q, (double*)p, first & -Pair, capacity, rank));
        }
    }

    /// <summary>The row, from <paramref name="first"/> on, whose entry is largest.</summary>
    [MethodImpl(Lanes.Hot)]
    public int Largest(int first)
    {
        fixed (double* re = entries.Span)
        {
            double* im = re + capacity;
            (int best, double size) = (first, 0);
            for (int start = first & -Pair; start < capacity; start += Vector<double>.Count)
            {
                Vector<double> sizes = Vector.Abs(Vector.Load(re + start)) + Vector.Abs(Vector.Load(im + start));
                if (Vector.GreaterThanAny(sizes, new Vector<double>(size)))
                {
                    for (int row = start; row < start + Vector<double>.Count; row++)
                    {
                        double candidate = Math.Abs(re[row]) + Math.Abs(im[row]);
                        (best, size) = candidate > size ? (row, candidate) : (best, size);
                    }
                }
            }

            return best;
        }
    }

    private int Start(int row) => ((row & -Group) * 2 * rank) + (row & (Group - 1));

    private readonly struct Pass(
        double* values, double* entries, double* near, double* table, int* nodes, double* update, double* probe,
        int first, int end, int rank)
        : ILaneKernel
    {
        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            double* c = near, cotangents = table, re = entries, im = entries + end, q = update, p = probe;
            int* at = nodes;
            nint count = end, width = 2 * rank;
            for (nint i = first; i < count; i += 4)
            {
                c[i] = cotangents[at[i]];
                c[i + 1] = cotangents[at[i + 1]];
                c[i + 2] = cotangents[at[i + 2]];
                c[i + 3] = cotangents[at[i + 3]];
            }

            // Two groups at once, and each sum in two halves, keep enough independent chains in flight.
            for (nint group = first; group < count; group += Pair)
            {
                for (nint i = group; i < group + Group; i += T.Count)
                {
                    double* x = values + (group * width) + (i - group), y = x + (Group * width);
                    ComplexLanes<T> ex = new(T.Load(re + i), T.Load(im + i));
                    ComplexLanes<T> ey = new(T.Load(re + i + Group), T.Load(im + i + Group));
                    ComplexLanes<T> xRe = default, xIm = default, yRe = default, yIm = default;
                    for (nint l = 0; l < width; l += 2, x += Pair, y += Pair)
                    {
                        T qr = T.Broadcast(q[l]), qi = T.Broadcast(q[l + 1]), pr = T.Broadcast(p[l]), pi = T.Broadcast(p[l + 1]);
                        ComplexLanes<T> gx = Updated(x, ex, qr, qi), gy = Updated(y, ey, qr, qi);
                        xRe = xRe.Plus(gx, pr);
                        xIm = xIm.Plus(gx, pi);
                        yRe = yRe.Plus(gy, pr);
                        yIm = yIm.Plus(gy, pi);
                    }

                    Finish(xRe.PlusI(xIm), T.Load(c + i), re + i, im + i);
                    Finish(yRe.PlusI(yIm), T.Load(c + i + Group), re + i + Group, im + i + Group);
                }
            }
        }

        [MethodImpl(Lanes.Inline)]
        private static ComplexLanes<T> Updated<T>(double* row, ComplexLanes<T> entry, T re, T im)
            where T : struct, ILanes<T>
        {
            ComplexLanes<T> g = ComplexLanes<T>.Load(row).Minus(entry, re);
            g = new(T.MultiplyAdd(entry.Im, im, g.Re), T.MultiplySubtract(entry.Re, im, g.Im));
            g.Store(row);
            return g;
        }

        [MethodImpl(Lanes.Inline)]
        private static void Finish<T>(ComplexLanes<T> sum, T cotangent, double* re, double* im)
            where T : struct, ILanes<T>
        {
            T.MultiplySubtract(sum.Im, cotangent, sum.Re).Store(re);
            T.MultiplyAdd(sum.Re, cotangent, sum.Im).Store(im);
        }
    }
}
