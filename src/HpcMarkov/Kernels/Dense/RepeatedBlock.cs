using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// Products with a block diagonal matrix that repeats one tall block. All its columns share one pass, so the long vector streams
/// from memory while the block stays in the first-level cache. The block's rows must fill whole cache lines.
/// </summary>
internal static unsafe class RepeatedBlock
{
    /// <summary>A register for each column leaves a few of AVX2's sixteen for the vector.</summary>
    public const int Columns = 8;

    /// <summary>For each run of x, the block's transpose times it.</summary>
    public static void Dots(MatrixView block, ReadOnlySpan<double> x, Span<double> result)
    {
        int runs = Runs(block, x.Length);
        fixed (double* table = &block[0, 0], vector = x, dots = result[..(runs * Columns)])
        {
            Lanes.Run(new DotKernel(table, block.Rows, block.Stride, runs, vector, dots));
        }
    }

    /// <summary>For each run of y, y = scale·y + the block times that run's weights.</summary>
    public static void AddCombinations(MatrixView block, ReadOnlySpan<double> weights, double scale, Span<double> y)
    {
        int runs = Runs(block, y.Length);
        fixed (double* table = &block[0, 0], factors = weights[..(runs * Columns)], vector = y)
        {
            Lanes.Run(new CombinationKernel(table, block.Rows, block.Stride, runs, factors, scale, vector));
        }
    }

    private static int Runs(MatrixView block, int length)
    {
        if (block.Columns != Columns || block.Rows % Spectra.Group != 0 || length % block.Rows != 0)
        {
            throw new InvalidOperationException("The block does not have whole registers, or does not tile the vector.");
        }

        return length / block.Rows;
    }

    private readonly struct DotKernel(double* table, nint rows, nint stride, int runs, double* x, double* dots) : ILaneKernel
    {
        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            nint first = stride, second = 2 * stride, third = 3 * stride;
            double* entry = x, result = dots;
            for (int run = 0; run < runs; run++, result += Columns)
            {
                T s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
                double* row = table, later = table + (4 * stride);
                for (double* end = entry + rows; entry < end; entry += T.Count, row += T.Count, later += T.Count)
                {
                    T value = T.Load(entry);
                    s0 = T.MultiplyAdd(T.Load(row), value, s0);
                    s1 = T.MultiplyAdd(T.Load(row + first), value, s1);
                    s2 = T.MultiplyAdd(T.Load(row + second), value, s2);
                    s3 = T.MultiplyAdd(T.Load(row + third), value, s3);
                    s4 = T.MultiplyAdd(T.Load(later), value, s4);
                    s5 = T.MultiplyAdd(T.Load(later + first), value, s5);
                    s6 = T.MultiplyAdd(T.Load(later + second), value, s6);
                    s7 = T.MultiplyAdd(T.Load(later + third), value, s7);
                }

                (result[0], result[1], result[2], result[3]) = (s0.Sum(), s1.Sum(), s2.Sum(), s3.Sum());
                (result[4], result[5], result[6], result[7]) = (s4.Sum(), s5.Sum(), s6.Sum(), s7.Sum());
            }
        }
    }

    private readonly struct CombinationKernel(double* table, nint rows, nint stride, int runs, double* weights, double scale, double* y)
        : ILaneKernel
    {
        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            nint first = stride, second = 2 * stride, third = 3 * stride;
            double* entry = y, w = weights;
            T factor = T.Broadcast(scale);
            for (int run = 0; run < runs; run++, w += Columns)
            {
                T w0 = T.Broadcast(w[0]), w1 = T.Broadcast(w[1]), w2 = T.Broadcast(w[2]), w3 = T.Broadcast(w[3]);
                T w4 = T.Broadcast(w[4]), w5 = T.Broadcast(w[5]), w6 = T.Broadcast(w[6]), w7 = T.Broadcast(w[7]);
                double* row = table, later = table + (4 * stride);
                for (double* end = entry + rows; entry < end; entry += T.Count, row += T.Count, later += T.Count)
                {
                    // The last columns go first: in a series they are the small ones.
                    T sum = T.MultiplyAdd(T.Load(later + second), w6, T.Load(later + third) * w7);
                    sum = T.MultiplyAdd(T.Load(later), w4, T.MultiplyAdd(T.Load(later + first), w5, sum));
                    sum = T.MultiplyAdd(T.Load(row + second), w2, T.MultiplyAdd(T.Load(row + third), w3, sum));
                    sum = T.MultiplyAdd(T.Load(row), w0, T.MultiplyAdd(T.Load(row + first), w1, sum));
                    T.MultiplyAdd(T.Load(entry), factor, sum).Store(entry);
                }
            }
        }
    }
}
