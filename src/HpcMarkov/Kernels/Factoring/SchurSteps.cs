using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// The classical Schur algorithm, in O(m²) for m steps: the base case of the superfast one, and all of it for small orders.
/// </summary>
internal static unsafe class SchurSteps
{
    /// <summary>Room for the last register of a loop to overrun.</summary>
    private const int Margin = 2 * Spectra.Group;

    public static int ScratchLength(int steps) => 4 * Stride(steps);

    /// <summary>
    /// Takes one step for each entry of the generators (f, g): γ = −f[0]/g[0], then (f, g) ← ((f + γ·g)/z, g + γ·f).
    /// Overwrites them with the polynomials (p, q) of the steps' product [p, q; z^m·q(1/z), z^m·p(1/z)].
    /// Returns the number of steps taken, which falls short where |γ| reaches 1.
    /// </summary>
    public static int Run(Span<double> f, Span<double> g, Span<double> reflections, Span<double> scratch)
    {
        int m = f.Length, stride = Stride(m), taken = 0;
        scratch = scratch[..(4 * stride)];
        scratch.Clear();
        f.CopyTo(scratch);
        g[..m].CopyTo(scratch[stride..]);
        scratch[2 * stride] = 1;
        Lanes.Run(new Steps(scratch, reflections[..m], ref taken));
        scratch.Slice(2 * stride, m).CopyTo(f);
        scratch.Slice((3 * stride) + 1, m).CopyTo(g);
        g[..m].Reverse();
        return taken;
    }

    private static int Stride(int steps) => (steps & -Spectra.Group) + Margin;

    private readonly ref struct Steps(Span<double> scratch, Span<double> reflections, ref int taken) : ILaneKernel
    {
        private readonly Span<double> scratch = scratch, reflections = reflections;
        private readonly ref int taken = ref taken;

        // A shift by z only moves a pointer. The product's first column, (p, reversed q), takes the same rotation as (f, g).
        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            int m = reflections.Length, stride = scratch.Length / 4, k = 0;
            fixed (double* f = scratch)
            {
                double* g = f + stride, p = g + stride, q = p + stride + m;
                for (; k < m; k++)
                {
                    double gamma = -f[k] / g[0];
                    if (!(Math.Abs(gamma) < 1 && g[0] > 0))
                    {
                        break;
                    }

                    reflections[k] = gamma;
                    Rotate(f + k, g, m - k, T.Broadcast(gamma));
                    Rotate(q - k, p, k + 1, T.Broadcast(gamma));
                }
            }

            taken = k;
        }

        [MethodImpl(Lanes.Inline)]
        private static void Rotate<T>(double* x, double* y, nint length, T gamma)
            where T : struct, ILanes<T>
        {
            for (nint i = 0; i < length; i += T.Count)
            {
                T a = T.Load(x + i), b = T.Load(y + i);
                T.MultiplyAdd(gamma, b, a).Store(x + i);
                T.MultiplyAdd(gamma, a, b).Store(y + i);
            }
        }
    }
}
