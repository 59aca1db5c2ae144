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
/// shows, and the iteration carries on.
/// A symmetric Toeplitz matrix keeps the even and odd parts of a vector apart, so each part gets step lengths of its own:
/// two iterations for the price of one, each with half of the outlying eigenvalues.
/// An instance owns work buffers, and serves one thread.
/// </summary>
internal sealed class ConjugateGradients
{
    /// <summary>The drift, in units of ε·‖A‖ times the distance travelled.</summary>
    private const double DriftFactor = 3 * DoubleDouble.Roundoff;

    /// <summary>A replacement that changes the residual by less than 1/this leaves the convergence as it was.</summary>
    private const double Undisturbed = 64;

    /// <summary>A part's energy is far ahead below this share. Up to this condition number, that is still clear of the other's noise.</summary>
    private const double FarAhead = 1e-8, ParityCondition = 1e10;

    /// <summary>Outlying eigenvalues stall the first steps, so the rate is not judged before this one.</summary>
    private const int FirstJudgedStep = 12;

    private readonly ToeplitzSystem system;
    private readonly List<Memory<double>> spectra = [];

    private readonly Memory<double> residual, direction, product, correction;
    private Memory<double> exactResidual;

    public ConjugateGradients(ToeplitzSystem system)
    {
        this.system = system;
        int n = system.Order;
        (residual, direction) = (LargeArray.Padded(n), LargeArray.Padded(n));
        (product, correction) = (LargeArray.Padded(n), LargeArray.Padded(n));
    }

    /// <summary>The bytes of an instance that refines with this many slices.</summary>
    public static long Bytes(int order, int columnLength, int slices) =>
        sizeof(double) * ((6L * order) + ((slices + 1L) * ConvolutionPlan.FastLength((long)order + columnLength - 1)));

    /// <summary>Solves A·x = b for a b of modest scale, apart from x, which may hold a guess.</summary>
    public SolveResult Solve(
        ReadOnlySpan<double> b, Span<double> x, SolveGoal goal, IPreconditioner preconditioner, Patience patience, bool guessed,
        CancellationToken cancellationToken)
    {
        using Pool<Memory<double>>.Lease scratch = system.Scratches.Rent();
        int n = system.Order;
        Span<double> r = residual.Span[..n], p = direction.Span[..n], q = product.Span[..n], d = correction.Span[..n];
        (double least, double norm) = goal.Spectrum;

        // x holds what was travelled before the last exact residual, and d the rest.
        double rr = Vectors.Dot(b, b), start = rr, travelled = 0, settled = 0, energy = 0, longestStep = 1, inexact = 0, truncation = 0, rounding = 0;
        bool apart = norm < ParityCondition * least;
        ByParity previous = default;
        if (guessed && start > 0 && (energy = Vectors.Dot(b, x)) > 0)
        {
            // A residual of 0 has the first step compute the exact one.
            x.CopyTo(d);
            travelled = Vectors.Norm(d);
            rr = Drifts(goal, travelled, travelled) ? 0 : PlainResidual(b, goal.Shift, scratch.Item.Span);
        }
        else
        {
            Pad(b, r);
            d.Clear();
            energy = 0;
        }

        for (int step = 0; start > 0; step++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double size = Math.Abs(settled - travelled), drift = DriftFactor * norm * travelled;
            double Relative(double errorEnergy) => Math.Sqrt(goal.InEnergyNorm ? errorEnergy / energy : errorEnergy / least / (size * size));
            bool drifts = Drifts(goal, travelled, size);
            if (drifts && (Relative(rr / least) <= goal.Truncation || rr <= Math.Pow(Undisturbed * Undisturbed * drift, 2)))
            {
                previous = rr <= Math.Pow(Undisturbed * drift, 2) ? default : previous;
                double allowed = goal.Rounding * least * size / (4 * DriftFactor * travelled);
                inexact += DriftFactor * travelled * Replace(b, x, settled > 0, goal, allowed, scratch.Item);
                (rr, travelled, drift, drifts) = (Vectors.Dot(r, r), 0, 0, false);
                size = settled = Vectors.Norm(x);
            }

            (truncation, rounding) = (Relative(rr / least), (inexact + drift) / (least * size));
            if (truncation <= goal.Truncation)
            {
                break;
            }

            // r·z is the error's energy if the preconditioner is exact; the longest step shows by how much it falls short.
            // At the highest condition numbers even a factorization can fall short by more than its few steps show.
            preconditioner.Apply(r, q, scratch.Item.Span);
            ByParity rz = Active(Parities.Dot(r, q, 0), apart);
            truncation = apart ? Math.Min(truncation, Relative(4 * longestStep * rz.Total)) : truncation;
            if (!drifts && rz.Total > 0 && truncation <= goal.Truncation)
            {
                break;
            }

            if (!(rz.Total > 0) || step >= patience.Steps || (patience.Predicts && IsHopeless(step, rr / start, goal.Truncation, patience.Steps)))
            {
                return new(false, truncation, rounding);
            }

            Parities.Turn(step == 0 ? q : p, q, Ratio(rz, rz), Ratio(rz, previous), p);
            system.Kernel.Multiply(p, q, scratch.Item.Span);
            ByParity alpha = Ratio(rz, Joined(Parities.Dot(p, q, goal.Shift), apart));
            if (!(Math.Min(alpha.Even, alpha.Odd) >= 0 && alpha.Total is > 0 and <= double.MaxValue))
            {
                return new(false, truncation, rounding);
            }

            (rr, double dd) = Parities.Advance(p, q, r, d, alpha, goal.Shift);
            energy += (alpha.Even * rz.Even) + (alpha.Odd * rz.Odd);
            (travelled, longestStep, previous) = (Math.Sqrt(dd), Math.Max(longestStep, Math.Max(alpha.Even, alpha.Odd)), rz);
        }

        Settle(x, settled > 0);
        return new(true, truncation, rounding);
    }

    /// <summary>Whether the drift over a distance would take more than half of the rounding allowed in a solution of this size.</summary>
    private static bool Drifts(SolveGoal goal, double travelled, double size) =>
        DriftFactor * goal.Spectrum.Upper * travelled > 0.5 * goal.Rounding * goal.Spectrum.Lower * size;

    private static void Pad(ReadOnlySpan<double> source, Span<double> destination)
    {
        source.CopyTo(destination);
        destination[source.Length..].Clear();
    }

    /// <summary>Where the parts do not go apart, they share their sums, and so take the same steps.</summary>
    private static ByParity Joined(ByParity sums, bool apart) => apart ? sums : new(sums.Total / 2, sums.Total / 2);

    /// <summary>A part that is far ahead sits the step out, since the other's rounding errors would swamp it.</summary>
    private static ByParity Active(ByParity rz, bool apart)
    {
        (double even, double odd) = Joined(rz, apart);
        return new(even > FarAhead * odd ? even : 0, odd > FarAhead * even ? odd : 0);
    }

    private static ByParity Ratio(ByParity a, ByParity b) => new(b.Even == 0 ? 0 : a.Even / b.Even, b.Odd == 0 ? 0 : a.Odd / b.Odd);

    /// <summary>Convergence speeds up as it goes, so the mean rate so far must predict well over the allowance.</summary>
    private static bool IsHopeless(int step, double squaredReduction, double goal, int allowedSteps) =>
        step >= FirstJudgedStep && step * Math.Log(goal) < 3.0 * allowedSteps * 0.5 * Math.Log(squaredReduction);

    /// <summary>
    /// Takes A·d off the last exact residual, and moves d into x. Working from d and not from x keeps the rounding of x
    /// out of the residual. Returns the norm that stands for ‖A‖ in the new residual's error.
    /// </summary>
    private double Replace(ReadOnlySpan<double> b, Span<double> x, bool refined, SolveGoal goal, double inexactNorm, Memory<double> scratch)
    {
        if (!refined)
        {
            exactResidual = exactResidual.IsEmpty ? LargeArray.Padded(system.Order) : exactResidual;
            Pad(b, exactResidual.Span);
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

    /// <summary>r = b − A·d; returns ‖r‖².</summary>
    private double PlainResidual(ReadOnlySpan<double> b, double shift, Span<double> scratch)
    {
        Span<double> r = residual.Span[..system.Order], d = correction.Span[..system.Order];
        system.Kernel.Multiply(d, r, scratch);
        Vectors.MultiplyAdd(d, shift, r, r);
        Vectors.MultiplyAdd(b, -1, r, r);
        Vectors.Scale(r, -1, r);
        return Vectors.Dot(r, r);
    }

    private void Settle(Span<double> x, bool add)
    {
        ReadOnlySpan<double> d = correction.Span[..x.Length];
        Vectors.MultiplyAdd(d, add ? 1 : 0, add ? x : d, x);
    }
}
