using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// A = Q·J·Qᵀ for a symmetric matrix of modest scale, with J tridiagonal, by Householder's reflections. It costs about three
/// Cholesky factors, and then solves with A + shift·I take O(n²) for any shift. Safe to share between threads.
/// </summary>
internal sealed unsafe class Tridiagonal
{
    /// <summary>The order must be a multiple of this, so that every column of a strip starts on a cache line.</summary>
    public const int Strip = Spectra.Group;

    /// <summary>A column with a norm below this needs no reflection, and its squares might underflow.</summary>
    private const double Vanishing = 1e-100;

    /// <summary>Column k holds the u of reflection k, I − u·uᵀ, from the start of its strip on.</summary>
    private readonly MatrixView reflections;

    private readonly double[] diagonal, below;

    /// <summary>Reads the lower triangle and the whole of each strip's block on the diagonal, and overwrites them.</summary>
    public Tridiagonal(MatrixView matrix)
    {
        int order = matrix.Rows;
        if (order % Strip != 0 || matrix.Columns != order)
        {
            throw new InvalidOperationException("The matrix is not square, or does not have whole strips.");
        }

        (reflections, diagonal, below) = (matrix, new double[order], new double[order]);

        // Reflection k changes the rest by −(v·wᵀ + w·vᵀ). That is put off, to share a pass with the next one's product p = A·u.
        MatrixView vectors = ViewExtensions.Aligned(order, 3);
        vectors.Clear();
        Span<double> v = vectors.Column(0), w = vectors.Column(1), p = vectors.Column(2);
        for (int k = 0; k < order; k++)
        {
            Span<double> u = matrix.Column(k);
            Vectors.MultiplyAdd(v[k..], -w[k], u[k..], u[k..]);
            Vectors.MultiplyAdd(w[k..], -v[k], u[k..], u[k..]);
            (diagonal[k], v[k], w[k]) = (u[k], 0, 0);
            u[..(k + 1)].Clear();
            below[k] = MakeReflection(u[(k + 1)..]);

            p.Clear();
            UpdateAndMultiply(matrix, k + 1, v, w, u, p);
            p[..(k + 1)].Clear();
            Vectors.MultiplyAdd(u, -Vectors.Dot(p, u) / 2, p, w);
            u.CopyTo(v);
        }
    }

    /// <summary>Replaces each column x by (A + shift·I)⁻¹·x, for its own shift. False if one of those is not positive definite.</summary>
    public bool TrySolve(MatrixView x, ReadOnlySpan<double> shifts)
    {
        Reflect(x, backward: false);
        var multipliers = new double[diagonal.Length];
        for (int j = 0; j < x.Columns; j++)
        {
            if (!TrySubstitute(x.Column(j), shifts[j], multipliers))
            {
                return false;
            }
        }

        Reflect(x, backward: true);
        return true;
    }

    /// <summary>Overwrites x by the u that reflects it onto its first entry, and returns that entry.</summary>
    private static double MakeReflection(Span<double> x)
    {
        double norm = Vectors.Norm(x);
        if (norm < Vanishing)
        {
            x.Clear();
            return 0;
        }

        norm = Math.CopySign(norm, x[0]);
        x[0] += norm;
        Vectors.Scale(x, 1 / Math.Sqrt(norm * x[0]), x);
        return -norm;
    }

    /// <summary>A −= v·wᵀ + w·vᵀ and p += A·u, from a column on. Before that, v, w and u must be zero, and p is spoilt.</summary>
    private static void UpdateAndMultiply(
        MatrixView a, int first, ReadOnlySpan<double> v, ReadOnlySpan<double> w, ReadOnlySpan<double> u, Span<double> p)
    {
        fixed (double* matrix = &a[0, 0], left = v, right = w, vector = u, product = p)
        {
            Lanes.Run(new UpdateKernel(matrix, a.Rows, a.Stride, first, left, right, vector, product));
        }
    }

    /// <summary>x = Qᵀ·x, or Q·x.</summary>
    private void Reflect(MatrixView x, bool backward)
    {
        fixed (double* vectors = &reflections[0, 0], target = &x.Slice(..reflections.Rows, ..)[0, 0])
        {
            Lanes.Run(new ReflectionKernel(vectors, reflections.Rows, reflections.Stride, target, x.Columns, x.Stride, backward));
        }
    }

    /// <summary>x = (J + shift·I)⁻¹·x, by way of L·D·Lᵀ.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool TrySubstitute(Span<double> x, double shift, Span<double> multipliers)
    {
        double carried = 0, lowered = 0;
        for (int i = 0; i < diagonal.Length; i++)
        {
            double pivot = diagonal[i] + shift - lowered;
            if (!(pivot > 0))
            {
                return false;
            }

            multipliers[i] = below[i] / pivot;
            x[i] = (x[i] - carried) / pivot;
            (carried, lowered) = (below[i] * x[i], below[i] * multipliers[i]);
        }

        for (int i = diagonal.Length - 2; i >= 0; i--)
        {
            x[i] -= multipliers[i] * x[i + 1];
        }

        return true;
    }

    /// <summary>Takes two columns at a time. An entry below their strip's block also stands for its image above the diagonal.</summary>
    private readonly struct UpdateKernel(double* matrix, nint order, nint stride, nint first, double* v, double* w, double* u, double* p)
        : ILaneKernel
    {
        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            double* left = v, right = w, vector = u, product = p;
            for (nint j = first & -2, rows = order; j < rows; j += 2)
            {
                double* a = matrix + (j * stride), b = a + stride;
                T va = T.Broadcast(left[j]), wa = T.Broadcast(right[j]), vb = T.Broadcast(left[j + 1]), wb = T.Broadcast(right[j + 1]);
                T ua = T.Broadcast(vector[j]), ub = T.Broadcast(vector[j + 1]), sumA = default, sumB = default;
                for (nint i = j & -Strip, belowBlock = i + Strip; i < rows; i += T.Count)
                {
                    T vi = T.Load(left + i), wi = T.Load(right + i), ui = T.Load(vector + i);
                    T x = T.MultiplySubtract(vi, wa, T.MultiplySubtract(wi, va, T.Load(a + i)));
                    T y = T.MultiplySubtract(vi, wb, T.MultiplySubtract(wi, vb, T.Load(b + i)));
                    x.Store(a + i);
                    y.Store(b + i);
                    sumA = T.MultiplyAdd(x, ui, sumA);
                    sumB = T.MultiplyAdd(y, ui, sumB);
                    if (i >= belowBlock)
                    {
                        T.MultiplyAdd(x, ua, T.MultiplyAdd(y, ub, T.Load(product + i))).Store(product + i);
                    }
                }

                product[j] += sumA.Sum();
                product[j + 1] += sumB.Sum();
            }
        }
    }

    /// <summary>Takes four columns at a time through all reflections. Columns past the last repeat it.</summary>
    private readonly struct ReflectionKernel(double* vectors, nint order, nint stride, double* x, int columns, nint xStride, bool backward)
        : ILaneKernel
    {
        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (int j = 0; j < columns; j += 4)
            {
                double* a = Column(j), b = Column(j + 1), c = Column(j + 2), d = Column(j + 3);
                for (nint step = 0, rows = order; step < rows; step++)
                {
                    nint k = backward ? rows - 1 - step : step;
                    double* u = vectors + (k * stride);
                    T sa = default, sb = default, sc = default, sd = default;
                    for (nint i = k & -Strip; i < rows; i += T.Count)
                    {
                        T ui = T.Load(u + i);
                        sa = T.MultiplyAdd(T.Load(a + i), ui, sa);
                        sb = T.MultiplyAdd(T.Load(b + i), ui, sb);
                        sc = T.MultiplyAdd(T.Load(c + i), ui, sc);
                        sd = T.MultiplyAdd(T.Load(d + i), ui, sd);
                    }

                    (sa, sb, sc, sd) = (T.Broadcast(sa.Sum()), T.Broadcast(sb.Sum()), T.Broadcast(sc.Sum()), T.Broadcast(sd.Sum()));
                    for (nint i = k & -Strip; i < rows; i += T.Count)
                    {
                        T ui = T.Load(u + i), xa = T.Load(a + i), xb = T.Load(b + i), xc = T.Load(c + i), xd = T.Load(d + i);
                        T.MultiplySubtract(ui, sa, xa).Store(a + i);
                        T.MultiplySubtract(ui, sb, xb).Store(b + i);
                        T.MultiplySubtract(ui, sc, xc).Store(c + i);
                        T.MultiplySubtract(ui, sd, xd).Store(d + i);
                    }
                }
            }
        }

        [MethodImpl(Lanes.Inline)]
        private double* Column(int j) => x + (Math.Min(j, columns - 1) * xStride);
    }
}
