namespace HpcMarkov.Native;

/// <summary>Tries a library on a transform whose answer is known, before any result depends on it.</summary>
internal static unsafe class TransformCheck
{
    /// <summary>Has each prime factor that a plan's length can have.</summary>
    public const int Points = 4 * 3 * 5;

    private const double Tolerance = 1e-13;

    /// <exception cref="NotSupportedException">The answer is wrong.</exception>
    public static void Verify(ComplexTransform transform)
    {
        // The ramp j·(1 + 2i) has the transform (1 + 2i)·n/2·(−1 + i·cot(πk/n)), and (1 + 2i)·n(n − 1)/2 at k = 0.
        using var buffer = new AlignedBuffer(2 * Points);
        double* data = buffer.Pointer;
        for (int j = 0; j < Points; j++)
        {
            (data[2 * j], data[(2 * j) + 1]) = (j, 2 * j);
        }

        double error = 0;
        transform.Forward(data);
        for (int k = 0; k < Points; k++)
        {
            (double re, double im) = k == 0 ? (Points - 1, 0) : (-1, 1 / double.TanPi((double)k / Points));
            error = Math.Max(error, Distance(data + (2 * k), Points / 2 * (re - (2 * im)), Points / 2 * (im + (2 * re))));
        }

        transform.Backward(data);
        for (int j = 0; j < Points; j++)
        {
            error = Math.Max(error, Distance(data + (2 * j), Points * j, 2 * Points * j));
        }

        if (!(error <= Tolerance * Points * Points))
        {
            throw new NotSupportedException("it gets a known transform wrong");
        }
    }

    private static double Distance(double* pair, double re, double im) => Math.Abs(pair[0] - re) + Math.Abs(pair[1] - im);
}
