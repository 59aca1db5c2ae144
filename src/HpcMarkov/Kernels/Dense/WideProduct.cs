using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>Matrix products in double-double, at about a dozen operations for each term.</summary>
internal static unsafe class WideProduct
{
    /// <summary>A tile is one register by this many columns, whose sums take eight of the sixteen registers of AVX2.</summary>
    public const int TileColumns = 4;

    /// <summary>C += A·B. C must not overlap them.</summary>
    public static void Add(WideView c, WideView a, WideView b)
    {
        if (c.Rows != a.Rows || a.Columns != b.Rows || b.Columns != c.Columns)
        {
            throw new InvalidOperationException("The shapes of a matrix product do not agree.");
        }

        if (c.Rows > 0 && c.Columns > 0 && a.Columns > 0)
        {
            fixed (double* cHigh = &c.High[0, 0], cLow = &c.Low[0, 0], aHigh = &a.High[0, 0], aLow = &a.Low[0, 0])
            fixed (double* bHigh = &b.High[0, 0], bLow = &b.Low[0, 0])
            {
                Lanes.Run(new Kernel(new(cHigh, cLow, c), new(aHigh, aLow, a), new(bHigh, bLow, b), c.Rows, a.Columns, c.Columns));
            }
        }
    }

    /// <summary>A matrix whose two parts have one stride.</summary>
    private readonly struct Pinned
    {
        public readonly double* High;

        /// <summary>From an entry to its low part, and to the next column.</summary>
        public readonly nint ToLow, Stride;

        public Pinned(double* high, double* low, WideView view)
        {
            if (view.High.Stride != view.Low.Stride)
            {
                throw new InvalidOperationException("The parts of a matrix in double-double have different strides.");
            }

            High = high;
            (ToLow, Stride) = ((nint)(low - high), view.High.Stride);
        }
    }

    private readonly struct Kernel(Pinned c, Pinned a, Pinned b, int rows, int inner, int columns) : ILaneKernel
    {
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            int whole = rows & -T.Count;
            Tiles<T>(0, whole);
            if (whole < rows)
            {
                Tiles<Lanes64>(whole, rows);
            }
        }

        /// <summary>Columns past the last repeat it, so that one loop serves the edge too.</summary>
        [MethodImpl(Lanes.Hot)]
        private void Tiles<T>(nint fromRow, nint toRow)
            where T : struct, ILanes<T>
        {
            (nint step, nint xLow, nint wLow, nint sumLow) = (a.Stride, a.ToLow, b.ToLow, c.ToLow);
            for (nint i = fromRow; i < toRow; i += T.Count)
            {
                for (int j = 0; j < columns; j += TileColumns)
                {
                    int last = columns - 1 - j;
                    nint second = Math.Min(1, last), third = Math.Min(2, last), fourth = Math.Min(3, last);
                    double* c0 = c.High + (j * c.Stride) + i, c1 = c0 + (second * c.Stride);
                    double* c2 = c0 + (third * c.Stride), c3 = c0 + (fourth * c.Stride);
                    T high0 = T.Load(c0), high1 = T.Load(c1), high2 = T.Load(c2), high3 = T.Load(c3);
                    T low0 = T.Load(c0 + sumLow), low1 = T.Load(c1 + sumLow), low2 = T.Load(c2 + sumLow), low3 = T.Load(c3 + sumLow);
                    (second, third, fourth) = (second * b.Stride, third * b.Stride, fourth * b.Stride);
                    double* x = a.High + i, w = b.High + (j * b.Stride), small = w + wLow;
                    for (double* end = w + inner; w < end; w++, small++, x += step)
                    {
                        T high = T.Load(x), low = T.Load(x + xLow);
                        Accumulate(high, low, w[0], small[0], ref high0, ref low0);
                        Accumulate(high, low, w[second], small[second], ref high1, ref low1);
                        Accumulate(high, low, w[third], small[third], ref high2, ref low2);
                        Accumulate(high, low, w[fourth], small[fourth], ref high3, ref low3);
                    }

                    StoreNormalized(high0, low0, c0, sumLow);
                    StoreNormalized(high1, low1, c1, sumLow);
                    StoreNormalized(high2, low2, c2, sumLow);
                    StoreNormalized(high3, low3, c3, sumLow);
                }
            }
        }

        /// <summary>All roundings gather in the low part, which may outgrow its place until the sum is normalized.</summary>
        [MethodImpl(Lanes.Inline)]
        private static void Accumulate<T>(T xHigh, T xLow, double weightHigh, double weightLow, ref T high, ref T low)
            where T : struct, ILanes<T>
        {
            T large = T.Broadcast(weightHigh), product = xHigh * large;
            T error = T.MultiplyAdd(xHigh, T.Broadcast(weightLow), T.MultiplyAdd(xLow, large, T.ProductError(xHigh, large, product)));
            T sum = high + product;
            low += error + SumError(high, product, sum);
            high = sum;
        }

        [MethodImpl(Lanes.Inline)]
        private static void StoreNormalized<T>(T high, T low, double* place, nint toLow)
            where T : struct, ILanes<T>
        {
            T sum = high + low;
            sum.Store(place);
            SumError(high, low, sum).Store(place + toLow);
        }

        [MethodImpl(Lanes.Inline)]
        private static T SumError<T>(T first, T second, T sum)
            where T : struct, ILanes<T>
        {
            T part = sum - first;
            return first - (sum - part) + (second - part);
        }
    }
}
