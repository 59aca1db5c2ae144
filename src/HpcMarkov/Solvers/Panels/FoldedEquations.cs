using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// The even or the odd half of a <see cref="PanelSystem"/>, which solves for many shifts at once. Each solution is refined in
/// double-double, so the condition number does not show in it. Safe to share between threads.
/// </summary>
internal sealed class FoldedEquations
{
    /// <summary>Each step gains what the condition number leaves of 16 digits.</summary>
    private const int MostRefinements = 12;

    /// <summary>Refinement ends where the next correction would be this share of the solution.</summary>
    private const double Negligible = DoubleDouble.Roundoff / 1024;

    private readonly WideView matrix;
    private readonly double diagonal;
    private readonly Tridiagonal reduced;

    /// <param name="matrix">The equations, without the diagonal of T.</param>
    /// <param name="diagonal">That diagonal.</param>
    /// <param name="room">A square of order <see cref="Padded"/>, which is taken over.</param>
    public FoldedEquations(WideView matrix, double diagonal, MatrixView room)
    {
        (this.matrix, this.diagonal) = (matrix, diagonal);
        for (int j = 0; j < room.Columns; j++)
        {
            int first = j & -Tridiagonal.Strip;
            Vectors.Pad(j < Order ? matrix.High.Column(j)[first..] : [], room.Column(j)[first..]);
            room[j, j] += diagonal;
        }

        reduced = new(room);
    }

    private int Order => matrix.Rows;

    public static int Padded(int order) => (order + Tridiagonal.Strip - 1) & -Tridiagonal.Strip;

    /// <summary>The first row, without the diagonal of T, times a solution.</summary>
    public double Coupling(ReadOnlySpan<double> y) => Vectors.Dot(matrix.High.Column(0), y);

    /// <summary>A solution for each shift, as the columns. Null if a shifted matrix is too nearly singular.</summary>
    public WideView? Solve(ReadOnlySpan<double> b, ReadOnlySpan<double> shifts, CancellationToken cancellationToken)
    {
        WideView y = WideView.Zeros(Order, shifts.Length), products = WideView.Zeros(Order, shifts.Length);
        MatrixView corrections = ViewExtensions.Aligned(Padded(Order), shifts.Length);
        var previous = new double[shifts.Length];

        // Neighbouring shifts converge alike, so the columns that are still open are kept as one run.
        Range open = ..shifts.Length;
        for (int step = 0; step <= MostRefinements; step++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            WideView openY = y.Slice(.., open), product = products.Slice(.., open);
            MatrixView correction = corrections.Slice(.., open);
            if (step > 0)
            {
                product.Clear();
                WideProduct.Add(product, matrix, openY);
            }

            WriteResiduals(b, shifts[open], openY, product, correction);
            if (!reduced.TrySolve(correction, shifts[open]))
            {
                return null;
            }

            if (Correct(y, corrections, previous, open) is not { } stillOpen)
            {
                return y;
            }

            open = stillOpen;
        }

        return null;
    }

    /// <summary>Adds the corrections. Returns the run of columns that need another, or null if none does.</summary>
    [MethodImpl(Lanes.Hot)]
    private static Range? Correct(WideView y, MatrixView corrections, double[] previous, Range open)
    {
        Range? stillOpen = null;
        for (int j = open.Start.Value; j < open.End.Value; j++)
        {
            for (int i = 0; i < y.Rows; i++)
            {
                y[i, j] += corrections[i, j];
            }

            // Corrections fall by a steady factor, so the last two foretell the next.
            double size = Vectors.Norm(corrections.Column(j));
            if (!(size * size <= Negligible * Vectors.Norm(y.High.Column(j)) * previous[j]))
            {
                stillOpen = (stillOpen?.Start ?? j)..(j + 1);
            }

            previous[j] = size;
        }

        return stillOpen;
    }

    /// <summary>b − product − (diagonal + shift)·y for each column, rounded once.</summary>
    [MethodImpl(Lanes.Hot)]
    private void WriteResiduals(ReadOnlySpan<double> b, ReadOnlySpan<double> shifts, WideView y, WideView product, MatrixView residuals)
    {
        for (int j = 0; j < shifts.Length; j++)
        {
            DoubleDouble shifted = DoubleDouble.Sum(diagonal, shifts[j]);
            Span<double> residual = residuals.Column(j);
            for (int i = 0; i < Order; i++)
            {
                residual[i] = (b[i] - (product[i, j] + (shifted * y[i, j]))).High;
            }

            residual[Order..].Clear();
        }
    }
}
