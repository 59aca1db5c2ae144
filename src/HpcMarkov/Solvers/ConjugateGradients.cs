using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpcMarkov;

/// <summary>One solve with A = T + shift·I, and how accurate it is to be.</summary>
/// <param name="Shift">Added to the diagonal.</param>
/// <param name="Spectrum">Holds the eigenvalues of A.</param>
/// <param name="Truncation">The relative error at which the iteration may stop.</param>
/// <param name="Rounding">The relative error in the 2-norm that rounding may add.</param>
/// <param name="InEnergyNorm">Measures the truncation in the norm of A, not the 2-norm.</param>
internal readonly record struct SolveGoal(double Shift, Interval Spectrum, double Truncation, double Rounding, bool InEnergyNorm);

/// <summary>When a solve gives up: after this many steps, or, if it predicts, once it expects to need many more.</summary>
internal readonly record struct Patience(int Steps, bool Predicts = false);

/// <summary>The estimated errors that a solve reached, as in <see cref="SolveGoal"/>.</summary>
internal readonly record struct SolveResult(bool Converged, double Truncation, double Rounding, bool Direct = false);

/// <summary>
/// Preconditioned conjugate gradients, with refinement. The residual that the iteration updates drifts from the true one by
/// ε·‖A‖ times the distance travelled. Where that would spoil the goal, it is replaced by an exact one before the drift
/// shows, and the iteration carries on. An instance owns work buffers, and serves one thread.
/// </summary>
internal sealed class ConjugateGradients
{
    /// <summary>The drift, in units of ε·‖A‖ times the distance travelled.</summary>
    private const double DriftFactor = 3 * DoubleDouble.Roundoff;

    /// <summary>A replacement that changes the residual by less than 1/this leaves the convergence as it was.</summary>
    private const double Undisturbed = 64;

    /// <summary>Outlying eigenvalues stall the first steps, so the rate is not judged before this one.</summary>
    private const int FirstJudgedStep = 12;

    private readonly ToeplitzSystem system;
    private readonly List<Memory<double>> spectra = [];

    /// <summary>Padded with zeros to whole cache lines, so that the loops need no remainder.</summary>
    private readonly Memory<double> residual, direction, product, correction;
    private Memory<double> exactResidual;

    public ConjugateGradients(ToeplitzSystem system)
    {
        this.system = system;
        (residual, direction, product, correction) = (Padded(), Padded(), Padded(), Padded());
    }

    /// <summary>The bytes of an instance that refines with this many slices.</summary>
    public static long Bytes(int order, int columnLength, int slices) =>
        sizeof(double) * ((6L * order) + ((slices + 1L) * ConvolutionPlan.FastLength((long)order + columnLength - 1)));

    /// <summary>Solves A·x = b for a b of modest scale, apart from x.</summary>
    public SolveResult Solve(
        ReadOnlySpan<double> b, Span<double> x, SolveGoal goal, IPreconditioner preconditioner, Patience patience, CancellationToken cancellationToken)
    {
        using Pool<Memory<double>>.Lease scratch = system.Scratches.Rent();
        int n = system.Order;
        Span<double> r = residual.Span, p = direction.Span, q = product.Span, d = correction.Span;
        (double least, double norm) = goal.Spectrum;
        b.CopyTo(r);
        r[b.Length..].Clear();
        d.Clear();

        // x holds what was travelled before the last exact residual, and d the rest.
        double rr = Vectors.Dot(r, r), rz = 0, travelled = 0, settled = 0, energy = 0, longestStep = 1, inexact = 0;
        double truncation = rr == 0 ? 0 : double.PositiveInfinity, rounding = 0, start = rr;
        bool restart = true, refined = false;
        for (int step = 0; rr > 0; step++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double size = Math.Abs(settled - travelled), drift = DriftFactor * norm * travelled;
            double Relative(double errorEnergy) => Math.Sqrt(goal.InEnergyNorm ? errorEnergy / energy : errorEnergy / least / (size * size));
            rounding = step == 0 ? 0 : (inexact + drift) / (least * size);
            truncation = Relative(rr / least);
            bool drifts = drift > 0.5 * goal.Rounding * least * size;
            if (drifts && (truncation <= goal.Truncation || rr <= Math.Pow(Undisturbed * Undisturbed * drift, 2)))
            {
                restart = rr <= Math.Pow(Undisturbed * drift, 2);
                inexact += DriftFactor * travelled * Replace(b, x, refined, goal, goal.Rounding * least * size / (4 * DriftFactor * travelled), scratch.Item);
                (rr, settled, travelled, refined, drifts) = (Vectors.Dot(r, r), Vectors.Norm(x), 0, true, false);
                (size, rounding) = (settled, inexact / (least * settled));
                truncation = Relative(rr / least);
            }

            if (truncation <= goal.Truncation)
            {
                break;
            }

            // r·z is the error's energy if the preconditioner is exact; the longest step shows by how much it falls short.
            preconditioner.Apply(r[..n], q[..n], scratch.Item.Span);
            double previous = rz;
            rz = Vectors.Dot(r, q);
            truncation = Math.Min(truncation, Relative(4 * longestStep * rz));
            if (!drifts && rz > 0 && truncation <= goal.Truncation)
            {
                break;
            }

            if (!(rz > 0) || step >= patience.Steps || (patience.Predicts && IsHopeless(step, rr / start, goal.Truncation, patience.Steps)))
            {
                return new(false, truncation, rounding);
            }

            Vectors.MultiplyAdd(restart ? q : p, restart ? 0 : rz / previous, q, p);
            system.Kernel.Multiply(p[..n], q[..n], scratch.Item.Span);
            double alpha = rz / Curvature(p, q, goal.Shift);
            if (alpha is not (> 0 and <= double.MaxValue))
            {
                return new(false, truncation, rounding);
            }

            (rr, travelled) = Advance(alpha, goal.Shift, p, q, r, d);
            (energy, longestStep, restart) = (energy + (alpha * rz), Math.Max(longestStep, alpha), false);
            rr = Math.Max(rr, double.Epsilon);
        }

        Settle(x, refined);
        return new(true, truncation, rounding);
    }

    /// <summary>Convergence speeds up as it goes, so the mean rate so far must predict well over the allowance.</summary>
    private static bool IsHopeless(int step, double squaredReduction, double goal, int allowedSteps) =>
        step >= FirstJudgedStep && step * Math.Log(goal) < 3.0 * allowedSteps * 0.5 * Math.Log(squaredReduction);

    /// <summary>pᵀ·(q + shift·p).</summary>
    [MethodImpl(Lanes.Hot)]
    private static double Curvature(ReadOnlySpan<double> direction, ReadOnlySpan<double> product, double shift)
    {
        ReadOnlySpan<Vector<double>> p = MemoryMarshal.Cast<double, Vector<double>>(direction), q = MemoryMarshal.Cast<double, Vector<double>>(product);
        Vector<double> sum = default;
        for (int i = 0; i < p.Length; i++)
        {
            sum += p[i] * Vector.MultiplyAddEstimate(p[i], new(shift), q[i]);
        }

        return Vector.Sum(sum);
    }

    /// <summary>d += α·p and r −= α·(q + shift·p), in one pass.</summary>
    [MethodImpl(Lanes.Hot)]
    private static (double SquaredResidual, double Travelled) Advance(
        double alpha, double shift, ReadOnlySpan<double> direction, ReadOnlySpan<double> product, Span<double> residual, Span<double> correction)
    {
        ReadOnlySpan<Vector<double>> p = MemoryMarshal.Cast<double, Vector<double>>(direction), q = MemoryMarshal.Cast<double, Vector<double>>(product);
        Span<Vector<double>> r = MemoryMarshal.Cast<double, Vector<double>>(residual), d = MemoryMarshal.Cast<double, Vector<double>>(correction);
        Vector<double> rr = default, dd = default;
        for (int i = 0; i < p.Length; i++)
        {
            Vector<double> left = r[i] = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(p[i], new(shift), q[i]), new(-alpha), r[i]);
            Vector<double> gone = d[i] = Vector.MultiplyAddEstimate(p[i], new(alpha), d[i]);
            rr += left * left;
            dd += gone * gone;
        }

        return (Vector.Sum(rr), Math.Sqrt(Vector.Sum(dd)));
    }

    /// <summary>
    /// Takes A·d off the last exact residual, and moves d into x. Working from d and not from x keeps the rounding of x
    /// out of the residual. Returns the norm that stands for ‖A‖ in the new residual's error.
    /// </summary>
    private double Replace(ReadOnlySpan<double> b, Span<double> x, bool refined, SolveGoal goal, double inexactNorm, Memory<double> scratch)
    {
        if (!refined)
        {
            exactResidual = exactResidual.IsEmpty ? Padded() : exactResidual;
            b.CopyTo(exactResidual.Span);
            exactResidual.Span[b.Length..].Clear();
        }

        ExactResidual exact = system.Exact(inexactNorm, goal.Spectrum.Upper - goal.Shift, scratch.Span, product.Span, residual.Span);
        while (spectra.Count <= exact.Slices)
        {
            spectra.Add(spectra.Count == 0 ? default : LargeArray.Aligned(scratch.Length));
        }

        spectra[0] = scratch;
        exact.Subtract(system.Order, correction.Span, goal.Shift, exactResidual.Span, CollectionsMarshal.AsSpan(spectra), product.Span, residual.Span);
        exactResidual.Span.CopyTo(residual.Span);
        Settle(x, refined);
        correction.Span.Clear();
        return exact.InexactNorm;
    }

    private void Settle(Span<double> x, bool add)
    {
        ReadOnlySpan<double> d = correction.Span[..x.Length];
        Vectors.MultiplyAdd(d, add ? 1 : 0, add ? x : d, x);
    }

    private Memory<double> Padded()
    {
        Memory<double> buffer = LargeArray.Aligned((system.Order + Spectra.Group - 1) & -Spectra.Group);
        buffer.Span[system.Order..].Clear();
        return buffer;
    }
}
