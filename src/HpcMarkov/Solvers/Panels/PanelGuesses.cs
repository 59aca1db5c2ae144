namespace HpcMarkov;

/// <summary>
/// First guesses for solves of length n, from the same system on panels. Nothing is claimed for a guess: the solver starts from
/// its residual as from any other.
/// </summary>
internal sealed class PanelGuesses
{
    /// <summary>From this order on, a guess costs less than the steps that it saves; GuessBenchmarks sets it.</summary>
    public const int LeastOrder = 1 << 16;

    /// <summary>A column or a guess with more than this share of its norm unresolved is not worth a residual.</summary>
    private const double Resolved = 1e-5;

    /// <summary>Null for a rough column.</summary>
    private readonly PanelSystem? system;

    /// <summary>The callers have a pole for each thread already.</summary>
    private readonly WorkContext alone;

    public PanelGuesses(int order, ReadOnlyMemory<double> column, WorkContext work)
    {
        alone = work with { Threads = 1 };
        double norm = Vectors.Norm(column.Span);
        var smooth = new SmoothColumn(order, column, negligible: 0, largestMesh: 0, work);
        if (smooth.RoughnessBeyond(0) <= Resolved * norm)
        {
            var blocks = new PanelBlocks(smooth, exactReach: 0, DoubleDouble.Roundoff * norm);
            system = PanelSystem.Assemble(smooth.Mesh, blocks, column.Span[0], work);
        }
    }

    /// <summary>Writes a guess at (T + shift·I)⁻¹·b, or returns false.</summary>
    public bool TryGuess(ReadOnlySpan<double> b, double shift, Span<double> x)
    {
        if (system?.Solve(system.Mesh.Project(b), [shift], alone) is not [{ Coefficients: var guess }])
        {
            return false;
        }

        double unresolved = 0;
        foreach (Panel panel in system.Mesh.Panels)
        {
            unresolved += Vectors.Norm(guess.AsSpan(panel.Tail));
        }

        if (!(unresolved < Resolved * Vectors.Norm(guess)))
        {
            return false;
        }

        x.Clear();
        system.Mesh.AddExpansion(guess, x);
        return true;
    }
}
