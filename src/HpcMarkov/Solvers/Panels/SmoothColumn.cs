using System.Runtime.CompilerServices;

namespace HpcMarkov;

/// <summary>
/// A column as a smooth part, which panels hold, and the rough rest. Every entry is looked at, so a spike at any lag shows in
/// the rest, as does the rounding of the entries. The rest is found in double-double, so it is right to its own last digits.
/// </summary>
internal sealed class SmoothColumn
{
    /// <summary>A rest below this share of a panel's norm is the rounding of its entries, which no finer mesh resolves.</summary>
    private const double Rounding = 2 * DoubleDouble.Roundoff;

    /// <summary>A series whose tail is this share of the rest, or more, is cut short. Noise spreads over far more terms.</summary>
    private const double CutShort = 0.5;

    private readonly ReadOnlyMemory<double> column;
    private readonly ArraySegment<double> rough;
    private readonly Dictionary<(int Start, int Length), Piece> pieces = [];

    /// <param name="order">n.</param>
    /// <param name="column">It may stop short of the order.</param>
    /// <param name="negligible">A rest of this 1-norm is not worth a finer mesh.</param>
    /// <param name="largestMesh">The most coefficients that the mesh may have.</param>
    /// <param name="work">Threads and cancellation.</param>
    public SmoothColumn(int order, ReadOnlyMemory<double> column, double negligible, int largestMesh, WorkContext work)
    {
        this.column = column;
        Mesh = PanelMesh.Graded(order);
        rough = LargeArray.Segment(Mesh.EndOfPanel(column.Length - 1));
        Separate(work);
        while (Mesh.Split(p => IsCoarse(Mesh.Panels[p], negligible)) is { } finer && finer.Size <= largestMesh)
        {
            Mesh = finer;
            Separate(work);
        }

        Rough = rough.AsMemory(0, Mesh.EndOfPanel(column.Length - 1));
    }

    public PanelMesh Mesh { get; private set; }

    /// <summary>The rest. Beyond its end, the smooth part is zero too.</summary>
    public ReadOnlyMemory<double> Rough { get; }

    /// <summary>The smooth part's entries added up, over all lags but 0.</summary>
    public double OffDiagonalSum => Pieces.Sum(piece => piece.Sum) - column.Span[0];

    /// <summary>The smooth part's 2-norm.</summary>
    public double SmoothNorm => Math.Sqrt(Pieces.Sum(piece => piece.Norm * piece.Norm));

    /// <summary>The rest's 2-norm.</summary>
    public double RoughNorm => Math.Sqrt(Pieces.Sum(piece => piece.Rest * piece.Rest));

    /// <summary>The rest's largest magnitude.</summary>
    public double LargestRough => Pieces.Max(piece => piece.Largest);

    private Piece[] Pieces => Array.ConvertAll(Mesh.Panels.ToArray(), PieceOf);

    /// <summary>The smooth part, without its diagonal, at the lags offset + rows[i] − columns[j].</summary>
    [MethodImpl(Lanes.Hot)]
    public void Sample(int offset, int[] rows, int[] columns, WideView samples)
    {
        ReadOnlySpan<double> whole = column.Span, rest = Rough.Span;
        Span<DoubleDouble> values = stackalloc DoubleDouble[rows.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                int lag = Math.Abs(offset + rows[i] - columns[j]);
                values[i] = lag == 0 ? 0 : DoubleDouble.Sum(Vectors.At(whole, lag), -Vectors.At(rest, lag));
            }

            samples.WriteColumn(j, 0, values);
        }
    }

    /// <summary>The rest's 2-norms on the panels that reach beyond a lag, added up.</summary>
    public double RoughnessBeyond(int lag)
    {
        double sum = 0;
        foreach (Panel panel in Mesh.Panels)
        {
            sum += panel.End > lag ? PieceOf(panel).Rest : 0;
        }

        return sum;
    }

    /// <summary>Gives up the rest's memory. No sample may be taken afterwards.</summary>
    public Span<double> Release() => rough;

    private Piece PieceOf(Panel panel) => pieces.GetValueOrDefault((panel.Start, panel.Length));

    private bool IsCoarse(Panel panel, double negligible)
    {
        Piece piece = PieceOf(panel);
        bool matters = piece.Rest > Rounding * piece.Norm && piece.Rest * Math.Sqrt(panel.Length) > negligible;
        return matters && piece.Tail > CutShort * piece.Rest;
    }

    /// <summary>Takes the smooth part out of each panel that is new.</summary>
    private void Separate(WorkContext work)
    {
        Panel[] fresh = Array.FindAll(
            Mesh.Panels.ToArray(), panel => panel.Start < column.Length && !pieces.ContainsKey((panel.Start, panel.Length)));
        var found = new Piece[fresh.Length];
        new Team().Run(fresh.Length, work.Threads, (p, _) =>
        {
            work.CancellationToken.ThrowIfCancellationRequested();
            found[p] = Separate(fresh[p]);
        });
        for (int p = 0; p < fresh.Length; p++)
        {
            pieces[(fresh[p].Start, fresh[p].Length)] = found[p];
        }
    }

    private Piece Separate(Panel panel)
    {
        var transform = PanelTransform.Of(panel.Length);
        var view = new MatrixView(rough.Array!, rough.Offset + panel.Start, panel.Length, 1, panel.Length);
        Span<double> rest = view.Column(0), series = stackalloc double[panel.Terms], correction = stackalloc double[panel.Terms];
        Vectors.Pad(column.Span[panel.Start..Math.Min(panel.End, column.Length)], rest);
        transform.Project(rest, series);
        double sum = panel.IsUnit ? series.ToArray().Sum() : Math.Sqrt(panel.Length) * series[0];
        Vectors.Scale(series, -1, series);
        transform.AddExactExpansion(series, view);

        // The coefficients were rounded, which left a smooth part as large as the entries' own rounding.
        transform.Project(rest, correction);
        Vectors.Scale(correction, -1, correction);
        transform.AddExpansion(correction, rest);
        double tail = Vectors.Norm(series[(panel with { Offset = 0 }).Tail]);
        return new(sum, Vectors.Norm(series), tail, Vectors.Norm(rest), Vectors.MaxMagnitude(rest));
    }

    /// <summary>On one panel: the sum of the entries, the 2-norms of the series, its tail and the rest, and the rest's peak.</summary>
    private readonly record struct Piece(double Sum, double Norm, double Tail, double Rest, double Largest);
}
