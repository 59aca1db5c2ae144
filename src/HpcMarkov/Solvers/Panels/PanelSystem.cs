using System.Buffers;
using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// Solves with T + shift·I on a mesh, by Galerkin's method: a few hundred equations Pᵀ·(T + shift·I)·P, whatever n is, held in
/// double-double. Safe to share between threads.
/// </summary>
internal sealed class PanelSystem
{
    /// <summary>The even and the odd half each take a high part, a low part and a reduced form.</summary>
    private const int Halves = 2, SquaresPerHalf = 3;

    private readonly PanelFold fold;
    private readonly FoldedEquations[] halves;

    private PanelSystem(PanelMesh mesh, PanelFold fold, FoldedEquations[] halves) => (Mesh, this.fold, this.halves) = (mesh, fold, halves);

    public PanelMesh Mesh { get; }

    /// <summary>Null if the column is not smooth enough for its blocks to be found.</summary>
    /// <param name="mesh">The panels.</param>
    /// <param name="blocks">The column's blocks.</param>
    /// <param name="diagonal">Its first entry.</param>
    /// <param name="work">Threads and cancellation.</param>
    /// <param name="alongside">Other work, which one of the threads does first.</param>
    public static PanelSystem? Assemble(PanelMesh mesh, PanelBlocks blocks, double diagonal, WorkContext work, Action? alongside = null)
    {
        var fold = new PanelFold(mesh);
        int padded = FoldedEquations.Padded(fold.Size);
        MemoryBudget.Require(Halves * SquaresPerHalf * Footprint.Matrix(padded, padded), "solving on panels");
        MatrixView[] squares = ViewExtensions.AlignedSquares(Halves * SquaresPerHalf, padded);
        WideView even = new WideView(squares[0], squares[1]).Slice(..fold.Size, ..fold.Size);
        WideView odd = new WideView(squares[2], squares[3]).Slice(..fold.Size, ..fold.Size);
        new Team().Run(1 + mesh.MiddleIndex, work.Threads, (task, _) =>
        {
            work.CancellationToken.ThrowIfCancellationRequested();
            if (task == 0)
            {
                alongside?.Invoke();
            }
            else
            {
                FoldColumns(mesh, fold, task - 1, blocks, even, odd);
            }
        });
        if (blocks.Between(mesh.Middle, mesh.Middle) is not { } middle || blocks.IsExhausted)
        {
            return null;
        }

        fold.Complete(middle.High, even.High, odd.High);
        fold.Complete(middle.Low, even.Low, odd.Low);
        var halves = new FoldedEquations[Halves];
        new Team().Run(Halves, work.Threads, (half, _) => halves[half] = new(half == 0 ? even : odd, diagonal, squares[^(half + 1)]));
        return new(mesh, fold, halves);
    }

    /// <summary>Takes a right-hand side's coefficients to the solutions', one for each shift. Null if one is too nearly singular.</summary>
    public PanelSolution[]? Solve(ReadOnlySpan<double> b, double[] shifts, WorkContext work)
    {
        var sides = new DenseMatrix(fold.Size, Halves);
        fold.Fold(b, sides.Column(0), sides.Column(1));
        var parts = new WideView?[Halves];
        new Team().Run(Halves, work.Threads, (half, _) =>
            parts[half] = halves[half].Solve(sides.Column(half), shifts, work.CancellationToken));
        if (parts is not [{ } even, { } odd])
        {
            return null;
        }

        var solutions = new PanelSolution[shifts.Length];
        var low = new double[Mesh.Size];
        for (int j = 0; j < shifts.Length; j++)
        {
            // The parts nearly cancel where the solution is small, so their low halves count there.
            var coefficients = new double[Mesh.Size];
            fold.Unfold(even.High.Column(j), odd.High.Column(j), coefficients);
            fold.Unfold(even.Low.Column(j), odd.Low.Column(j), low);
            Vectors.MultiplyAdd(low, 1, coefficients, coefficients);
            double coupling = halves[0].Coupling(even.High.Column(j)) + halves[1].Coupling(odd.High.Column(j));
            solutions[j] = new(coefficients, (even[0, j] + odd[0, j]) * 0.5, coupling / 2);
        }

        return solutions;
    }

    /// <summary>The symmetries give all other blocks from those between a panel and the ones from it to its image.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void FoldColumns(PanelMesh mesh, PanelFold fold, int index, PanelBlocks blocks, WideView even, WideView odd)
    {
        Panel panel = mesh.Panels[index];
        Panel[] rows = mesh.Panels[index..(mesh.Image(index) + 1)].ToArray();
        WideView?[] found = Array.ConvertAll(rows, row => blocks.Between(row, panel));
        DoubleDouble[] room = ArrayPool<DoubleDouble>.Shared.Rent(2 * mesh.Size);
        Span<DoubleDouble> whole = room.AsSpan(0, mesh.Size);
        Span<DoubleDouble> evens = room.AsSpan(mesh.Size, fold.Size), odds = room.AsSpan(mesh.Size + fold.Size, fold.Size);
        whole.Clear();
        for (int k = 0; k < panel.Terms; k++)
        {
            for (int r = 0; r < rows.Length; r++)
            {
                found[r]?.ReadColumn(k, whole[rows[r].Coefficients]);
            }

            int j = panel.Offset + k;
            fold.Fold(whole, evens, odds, j);
            even.WriteColumn(j, j, evens[j..]);
            odd.WriteColumn(j, j, odds[j..]);
        }

        ArrayPool<DoubleDouble>.Shared.Return(room);
    }
}

/// <summary>The solution y of a system with T + shift·I.</summary>
/// <param name="Coefficients">On the mesh.</param>
/// <param name="First">y[0].</param>
/// <param name="Coupling">Σ t[k]·y[k] over k ≥ 1.</param>
internal sealed record PanelSolution(double[] Coefficients, DoubleDouble First, double Coupling);
