using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpcMarkov;

/// <summary>
/// The Lanczos process A·V = V·J + β·v·eᵀ, without reorthogonalization, which f(A)·x does not need. The first vectors are
/// kept; any beyond them are made a second time when they are combined, with the same bits.
/// </summary>
internal sealed class LanczosBasis : IDisposable
{
    private readonly IOperator matrix;
    private readonly int kept;
    private readonly List<Memory<double>> vectors = [];
    private readonly BorrowedVectors room;
    private readonly List<double> diagonal = [], norms = [];

    /// <summary>Starts from a vector that is not zero, and keeps at least two.</summary>
    public LanczosBasis(IOperator matrix, ReadOnlySpan<double> start, int kept)
    {
        (this.matrix, this.kept) = (matrix, kept);
        room = new((matrix.Order + Spectra.Group - 1) & -Spectra.Group);
        Exponent = Scaling.Normalize(start, Stored(0));
        norms.Add(Vectors.Norm(Stored(0)));
    }

    /// <summary>The power of two that was taken out of the start.</summary>
    public int Exponent { get; }

    /// <summary>The diagonal of J.</summary>
    public IReadOnlyList<double> Diagonal => diagonal;

    /// <summary>The start's norm, the off-diagonal of J, and β. Vectors are stored at these norms, to save a pass.</summary>
    public IReadOnlyList<double> Norms => norms;

    /// <summary>The order of J.</summary>
    public int Steps => diagonal.Count;

    /// <summary>How many vectors to keep: as many as a built operator would take, or a gibibyte of them, if they fit.</summary>
    public static int Affordable(int order, int poles)
    {
        const int Gibibyte = 1 << 27, VectorsPerPole = 3, LongRun = 1000, Spare = 4;
        int kept = Math.Max(VectorsPerPole * poles, Gibibyte / order);
        while (kept > 2 && !MemoryBudget.HasRoom(Footprint.Matrix(order, Math.Min(kept, LongRun) + Spare)))
        {
            kept = Math.Max(2, kept / 2);
        }

        return kept;
    }

    public void Extend()
    {
        (double alpha, double beta) = Step(diagonal.Count);
        diagonal.Add(alpha);
        norms.Add(beta);
    }

    public void Dispose() => room.Dispose();

    /// <summary>result = V·weights.</summary>
    public void Combine(ReadOnlySpan<double> weights, Span<double> result, CancellationToken cancellationToken)
    {
        result.Clear();
        for (int k = 0; k < weights.Length; k++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (k >= kept)
            {
                Step(k - 1);
            }

            Vectors.MultiplyAdd(Stored(k)[..result.Length], weights[k] / norms[k], result, result);
        }
    }

    /// <summary>w = a·w + b·u + c·previous; returns ‖w‖.</summary>
    [MethodImpl(Lanes.Hot)]
    private static double Recur(
        Span<double> next, double a, ReadOnlySpan<double> current, double b, ReadOnlySpan<double> before, double c)
    {
        Span<Vector<double>> w = MemoryMarshal.Cast<double, Vector<double>>(next);
        ReadOnlySpan<Vector<double>> u = MemoryMarshal.Cast<double, Vector<double>>(current);
        ReadOnlySpan<Vector<double>> previous = MemoryMarshal.Cast<double, Vector<double>>(before);
        Vector<double> sum = default;
        for (int i = 0; i < w.Length; i++)
        {
            Vector<double> entry = w[i] = (w[i] * a) + (u[i] * b) + (previous[i] * c);
            sum += entry * entry;
        }

        return Math.Sqrt(Vector.Sum(sum));
    }

    private (double Alpha, double Beta) Step(int k)
    {
        using Pool<Memory<double>>.Lease scratch = matrix.Scratches.Rent();
        Span<double> u = Stored(k), w = Stored(k + 1);
        matrix.Multiply(u[..matrix.Order], w[..matrix.Order], scratch.Item.Span);
        double norm = norms[k], alpha = Vectors.Dot(u, w) / norm / norm;
        if (k == 0)
        {
            return (alpha, Recur(w, 1 / norm, u, -alpha / norm, before: u, 0));
        }

        return (alpha, Recur(w, 1 / norm, u, -alpha / norm, Stored(k - 1), -norm / norms[k - 1]));
    }

    /// <summary>Vectors past the kept ones take turns in three places.</summary>
    private Span<double> Stored(int k)
    {
        int place = k < kept ? k : kept + ((k - kept) % 3);
        if (place == vectors.Count)
        {
            vectors.Add(room.Take());
            vectors[^1].Span[matrix.Order..].Clear();
        }

        return vectors[place].Span;
    }
}
