using System.Runtime.InteropServices;

namespace HpcMarkov;

/// <summary>The exact residual of one matrix for each number of slices, each made when it is first needed.</summary>
/// <param name="order">The order of the matrix.</param>
/// <param name="create">Makes the one with a number of slices.</param>
/// <param name="direct">Where there is one, it serves in their place for a plain solve that it is accurate enough for.</param>
internal sealed class SlicedResiduals(int order, Func<int, ResidualSpace, ExactResidual> create, DirectResidual? direct = null)
{
    /// <summary>Enough for a condition number of 1/ε at the largest order.</summary>
    private const int MostSlices = 7;

    private readonly ExactResidual?[] made = new ExactResidual?[MostSlices + 1];

    /// <summary>The spectra of a worker, at a condition number of about this size.</summary>
    public static Footprint WorkerFootprint(int order, double condition, Footprint spectrum) =>
        (int)Math.Ceiling(Math.Log2(2 * condition) / ExactResidual.SliceBits(order)) * spectrum;

    /// <summary>Residuals for one thread.</summary>
    public IExactResiduals CreateWorker() => new Worker(this, order, direct);

    /// <summary>The cheapest one whose inexact part has at most this norm.</summary>
    private ExactResidual Cheapest(double inexactNorm, double norm, ResidualSpace space)
    {
        double needed = Math.Ceiling(Math.Log2(norm / inexactNorm) / ExactResidual.SliceBits(order));
        for (int slices = (int)Math.Clamp(needed, 1, MostSlices); ; slices++)
        {
            ExactResidual candidate = WithSlices(slices, space);
            if (candidate.InexactNorm <= inexactNorm || slices == MostSlices)
            {
                return candidate;
            }
        }
    }

    private ExactResidual WithSlices(int slices, ResidualSpace space)
    {
        lock (made)
        {
            return made[slices] ??= create(slices, space);
        }
    }

    private sealed class Worker(SlicedResiduals shared, int order, DirectResidual? direct) : IExactResiduals
    {
        /// <summary>A spectrum for each slice, after a place for the scratch that is lent.</summary>
        private readonly List<Memory<double>> spectra = [default];

        public double Subtract(
            ReadOnlySpan<double> x, double shift, double norm, double inexactNorm, bool byPeak, Span<double> residual,
            ResidualSpace space)
        {
            if (direct is not null && direct.InexactNorm <= inexactNorm && shift == 0 && !byPeak)
            {
                direct.Subtract(x, residual);
                return direct.InexactNorm;
            }

            ExactResidual exact = shared.Cheapest(inexactNorm, norm, space);
            double inexact = Prepare(exact, x, byPeak, space);
            while (inexact > inexactNorm && exact.Slices < MostSlices)
            {
                exact = shared.WithSlices(exact.Slices + 1, space);
                inexact = Prepare(exact, x, byPeak, space);
            }

            exact.Finish(order, x, shift, residual, CollectionsMarshal.AsSpan(spectra), space.Piece.Span);
            return inexact;
        }

        /// <summary>Returns what will stand for ‖A‖ in the error.</summary>
        private double Prepare(ExactResidual exact, ReadOnlySpan<double> x, bool byPeak, ResidualSpace space)
        {
            spectra[0] = space.Scratch;
            while (spectra.Count <= exact.Slices)
            {
                spectra.Add(LargeArray.Aligned(space.Scratch.Length));
            }

            exact.Prepare(order, x, CollectionsMarshal.AsSpan(spectra), space.Piece.Span, space.Rest.Span);
            return byPeak ? exact.InexactNormByPeak(x, CollectionsMarshal.AsSpan(spectra)) : exact.InexactNorm;
        }
    }
}
