using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// A matrix of a few very long columns, worked on in slabs of rows that stay in cache. Library routines sweep whole
/// columns, and so read the matrix from memory once for every column. Columns shorter than the longest end in zeros.
/// The rows are cut into segments by their number alone, so the thread count does not change a bit.
/// </summary>
internal static unsafe class TallMatrix
{
    private const int SlabRows = 256, SegmentRows = 1 << 16;

    /// <summary>The square factor R of the QR decomposition, by Householder reflections.</summary>
    public static DenseMatrix Triangle(IReadOnlyList<ReadOnlyMemory<double>> columns, int threads, CancellationToken cancellationToken)
    {
        int m = columns.Count, rows = Rows(columns);
        var triangles = new DenseMatrix[Segments(rows)];
        new Team().Run(triangles.Length, threads, (segment, _) =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            Span<double> slab = LargeArray.Aligned(m * SlabRows).Span;
            triangles[segment] = new(m, m);
            for (int row = segment * SegmentRows, end = Math.Min(rows, row + SegmentRows); row < end; row += SlabRows)
            {
                Gather(columns, row, slab);
                Lanes.Run(new Reflections(triangles[segment], slab));
            }
        });
        if (triangles.Length == 1)
        {
            return triangles[0];
        }

        var stacked = new ReadOnlyMemory<double>[m];
        for (int j = 0; j < m; j++)
        {
            var column = new double[m * triangles.Length];
            for (int segment = 0; segment < triangles.Length; segment++)
            {
                triangles[segment].Column(j).CopyTo(column.AsSpan(segment * m));
            }

            stacked[j] = column;
        }

        return Triangle(stacked, 1, cancellationToken);
    }

    /// <summary>
    /// results = columns·weights, where the results are of full length and may be the columns themselves.
    /// Returns the 1-norm of each result.
    /// </summary>
    public static double[] Combine(
        IReadOnlyList<ReadOnlyMemory<double>> columns, DenseMatrix weights,
        IReadOnlyList<Memory<double>> results, int threads, CancellationToken cancellationToken)
    {
        int rows = Rows(columns);
        var norms = new DenseMatrix(results.Count, Segments(rows));
        new Team().Run(norms.Columns, threads, (segment, _) =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            Span<double> slab = LargeArray.Aligned((columns.Count + 1) * SlabRows).Span, sum = slab[^SlabRows..];
            for (int row = segment * SegmentRows, end = Math.Min(rows, row + SegmentRows); row < end; row += SlabRows)
            {
                Gather(columns, row, slab);
                for (int j = 0; j < results.Count; j++)
                {
                    Lanes.Run(new Combination(slab, weights.Column(j), sum));
                    norms[j, segment] += Vectors.SumOfMagnitudes(sum);
                    sum[..Math.Min(SlabRows, rows - row)].CopyTo(results[j].Span[row..]);
                }
            }
        });
        var totals = new double[results.Count];
        for (int segment = 0; segment < norms.Columns; segment++)
        {
            Vectors.MultiplyAdd(totals, 1, norms.Column(segment), totals);
        }

        return totals;
    }

    public static int Rows(IReadOnlyList<ReadOnlyMemory<double>> columns)
    {
        int rows = 0;
        for (int j = 0; j < columns.Count; j++)
        {
            rows = Math.Max(rows, columns[j].Length);
        }

        return rows;
    }

    private static int Segments(int rows) => ((rows - 1) / SegmentRows) + 1;

    private static void Gather(IReadOnlyList<ReadOnlyMemory<double>> columns, int row, Span<double> slab)
    {
        for (int j = 0; j < columns.Count; j++, slab = slab[SlabRows..])
        {
            ReadOnlySpan<double> rest = columns[j].Span[Math.Min(row, columns[j].Length)..];
            rest = rest[..Math.Min(SlabRows, rest.Length)];
            rest.CopyTo(slab);
            slab[rest.Length..SlabRows].Clear();
        }
    }

    /// <summary>Folds a slab into the triangle above it.</summary>
    private readonly ref struct Reflections(DenseMatrix r, Span<double> slab) : ILaneKernel
    {
        /// <summary>A remainder whose square is below this is dropped, rather than squared into the subnormal range.</summary>
        private const double Nothing = 1e-280;

        private readonly Span<double> slab = slab;

        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            fixed (double* start = slab)
            {
                for (int j = 0; j < r.Columns; j++)
                {
                    double* v = start + (j * SlabRows);
                    double below = Dot<T>(v, v), top = r[j, j];
                    if (below < Nothing)
                    {
                        continue;
                    }

                    // The reflection's vector is (head, v), and its factor 2/‖(head, v)‖² equals 1/(norm·head).
                    double norm = Math.CopySign(Math.Sqrt((top * top) + below), top), head = top + norm, factor = 1 / (norm * head);
                    r[j, j] = -norm;
                    for (int k = j + 1; k < r.Columns; k++)
                    {
                        double* column = start + (k * SlabRows);
                        double step = factor * ((head * r[j, k]) + Dot<T>(v, column));
                        r[j, k] -= step * head;
                        T steps = T.Broadcast(step);
                        for (int i = 0; i < SlabRows; i += T.Count)
                        {
                            T.MultiplySubtract(steps, T.Load(v + i), T.Load(column + i)).Store(column + i);
                        }
                    }
                }
            }
        }

        [MethodImpl(Lanes.Inline)]
        private static double Dot<T>(double* x, double* y)
            where T : struct, ILanes<T>
        {
            T s0 = default, s1 = default, s2 = default, s3 = default;
            for (double* end = x + SlabRows; x < end; x += 4 * T.Count, y += 4 * T.Count)
            {
                s0 = T.MultiplyAdd(T.Load(x), T.Load(y), s0);
                s1 = T.MultiplyAdd(T.Load(x + T.Count), T.Load(y + T.Count), s1);
                s2 = T.MultiplyAdd(T.Load(x + (2 * T.Count)), T.Load(y + (2 * T.Count)), s2);
                s3 = T.MultiplyAdd(T.Load(x + (3 * T.Count)), T.Load(y + (3 * T.Count)), s3);
            }

            return (s0 + s1 + (s2 + s3)).Sum();
        }
    }

    /// <summary>sum = slab·weights.</summary>
    private readonly ref struct Combination(ReadOnlySpan<double> slab, ReadOnlySpan<double> weights, Span<double> sum) : ILaneKernel
    {
        private readonly ReadOnlySpan<double> slab = slab, weights = weights;
        private readonly Span<double> sum = sum;

        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            fixed (double* start = slab, result = sum)
            {
                for (int i = 0; i < SlabRows; i += 4 * T.Count)
                {
                    T s0 = default, s1 = default, s2 = default, s3 = default;
                    double* x = start + i;
                    foreach (double value in weights)
                    {
                        T weight = T.Broadcast(value);
                        s0 = T.MultiplyAdd(T.Load(x), weight, s0);
                        s1 = T.MultiplyAdd(T.Load(x + T.Count), weight, s1);
                        s2 = T.MultiplyAdd(T.Load(x + (2 * T.Count)), weight, s2);
                        s3 = T.MultiplyAdd(T.Load(x + (3 * T.Count)), weight, s3);
                        x += SlabRows;
                    }

                    s0.Store(result + i);
                    s1.Store(result + i + T.Count);
                    s2.Store(result + i + (2 * T.Count));
                    s3.Store(result + i + (3 * T.Count));
                }
            }
        }
    }
}
