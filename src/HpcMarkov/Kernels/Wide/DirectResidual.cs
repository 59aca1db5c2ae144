using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace HpcMarkov;

/// <summary>
/// Residuals of a short matrix of square Toeplitz blocks, term by term, in about twice double precision. Each sum starts at an offset
/// that outweighs all its terms. What a term adds to it is then known exactly, and one fused operation gives the part that was lost.
/// </summary>
internal sealed unsafe class DirectResidual
{
    /// <summary>Up to this many rows it beats the transforms and their set-up; the Python benchmark shows it for each width.</summary>
    public const int MostRows = 320, MostRowsAt256Bits = 256;

    /// <summary>Four of the widest registers: the rows that are summed together.</summary>
    private const int RowsAtOnce = 4 * Spectra.Group;

    /// <summary>After this many terms the lost parts are moved into the sum, which keeps their own rounding small.</summary>
    private const int TermsBetweenCarries = 8;

    /// <summary>The offset over the bound on a sum. Any two values of the sum are then within a factor of 2.</summary>
    private const double OffsetFactor = 4;

    /// <summary>One term's error is at most 33·ε² of that bound. Callers allow three ε for each unit of the inexact norm.</summary>
    private const double ErrorPerTerm = 11 * DoubleDouble.Roundoff;

    private readonly int order, blocks;
    private readonly double norm;

    /// <summary>As given, and then room for the last rows' loads to overrun.</summary>
    private readonly double[] diagonals;

    /// <param name="diagonals">Each block's, from the top right corner to the bottom left; blocks row by row.</param>
    /// <param name="blocks">The number of blocks along a side.</param>
    public DirectResidual(ReadOnlySpan<double> diagonals, int blocks)
    {
        (order, this.blocks, norm) = (((diagonals.Length / (blocks * blocks)) + 1) / 2, blocks, Vectors.Norm(diagonals));
        this.diagonals = new double[diagonals.Length + RowsAtOnce];
        for (int i = 0; i < diagonals.Length; i++)
        {
            this.diagonals[i] = Scaling.Flushed(diagonals[i], norm);
        }

        InexactNorm = ErrorPerTerm * Rows * Math.Sqrt(Rows) * norm;
    }

    /// <summary>Takes the place of the matrix's norm in the error of a residual. It is proved, not estimated.</summary>
    public double InexactNorm { get; }

    private int Rows => blocks * order;

    /// <summary>Whether this is the faster way, and the processor has the fused operation that it rests on.</summary>
    public static bool Suits(int rows) => Fma.IsSupported && Lanes.Bits switch
    {
        512 => rows <= MostRows,
        256 => rows <= MostRowsAt256Bits,
        _ => false,
    };

    /// <summary>For a symmetric Toeplitz matrix, whose column may stop short of its order.</summary>
    public static DirectResidual OfSymmetric(ReadOnlySpan<double> column, int order)
    {
        Span<double> diagonals = stackalloc double[(2 * order) - 1];
        Vectors.Pad(column, diagonals[..order]);
        diagonals[..order].Reverse();
        Vectors.Pad(column, diagonals[(order - 1)..]);
        return new(diagonals, blocks: 1);
    }

    /// <summary>residual −= A·x. Either may go on past the order, and is not touched there.</summary>
    public void Subtract(ReadOnlySpan<double> x, Span<double> residual)
    {
        double offset = OffsetFactor * norm * Vectors.Norm(x[..Rows]);
        int blockRowLength = blocks * ((2 * order) - 1);
        Span<double> high = stackalloc double[order + RowsAtOnce], low = stackalloc double[order + RowsAtOnce];
        fixed (double* entries = diagonals, vector = x, highs = high, lows = low)
        {
            for (int down = 0; down < blocks; down++)
            {
                Lanes.Run(new BlockRow(entries + (down * blockRowLength), order, blocks, vector, offset, highs, lows));
                Span<double> part = residual.Slice(down * order, order);
                Vectors.MultiplyAdd(high[..order], -1, part, part);
                Vectors.MultiplyAdd(low[..order], -1, part, part);
            }
        }
    }

    /// <summary>One row of blocks times x, as the sum of a high and a low part. A row of the matrix is in each lane.</summary>
    private readonly struct BlockRow(double* diagonals, nint order, nint blocks, double* x, double offset, double* high, double* low)
        : ILaneKernel
    {
        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            nint n = order;
            T start = T.Broadcast(offset);
            for (nint row = 0; row < n; row += 4 * T.Count)
            {
                T s0 = start, s1 = start, s2 = start, s3 = start, t0 = default, t1 = default, t2 = default, t3 = default;
                for (nint across = 0; across < blocks; across++)
                {
                    double* entries = diagonals + (across * ((2 * n) - 1)) + n - 1 + row, part = x + (across * n);
                    for (nint first = 0; first < n; first += TermsBetweenCarries)
                    {
                        for (nint j = first, end = Math.Min(n, first + TermsBetweenCarries); j < end; j++, entries--)
                        {
                            T factor = T.Broadcast(part[j]);
                            Add(T.Load(entries), factor, ref s0, ref t0);
                            Add(T.Load(entries + T.Count), factor, ref s1, ref t1);
                            Add(T.Load(entries + (2 * T.Count)), factor, ref s2, ref t2);
                            Add(T.Load(entries + (3 * T.Count)), factor, ref s3, ref t3);
                        }

                        Carry(ref s0, ref t0);
                        Carry(ref s1, ref t1);
                        Carry(ref s2, ref t2);
                        Carry(ref s3, ref t3);
                    }
                }

                Store(s0 - start, t0, row);
                Store(s1 - start, t1, row + T.Count);
                Store(s2 - start, t2, row + (2 * T.Count));
                Store(s3 - start, t3, row + (3 * T.Count));
            }
        }

        [MethodImpl(Lanes.Inline)]
        private static void Add<T>(T entry, T factor, ref T sum, ref T lost)
            where T : struct, ILanes<T>
        {
            T before = sum;
            sum = T.MultiplyAdd(entry, factor, sum);
            lost += T.MultiplyAdd(entry, factor, before - sum);
        }

        [MethodImpl(Lanes.Inline)]
        private static void Carry<T>(ref T sum, ref T lost)
            where T : struct, ILanes<T>
        {
            T before = sum;
            sum += lost;
            lost += before - sum;
        }

        [MethodImpl(Lanes.Inline)]
        private void Store<T>(T sum, T lost, nint row)
            where T : struct, ILanes<T>
        {
            sum.Store(high + row);
            lost.Store(low + row);
        }
    }
}
