using System.Numerics;

namespace HpcMarkov;

/// <summary>
/// Panels that cover a vector's entries, short at both ends and long between. A mesh is its own mirror image, about one panel in
/// the middle. With a <see cref="GramBasis"/> on each panel it stands for an n × Size matrix P with orthonormal columns.
/// </summary>
internal sealed class PanelMesh
{
    /// <summary>No panel is longer than this share of the order, which resolves the taper of a form's Toeplitz part.</summary>
    private const int OrderPerLongest = 12;

    /// <summary>A mesh may always grow to this many coefficients, and never past that many.</summary>
    private const int SizeAlwaysAllowed = 900, SizeNeverPassed = 2800;

    /// <summary>Reducing a mesh's equations costs as much as solving at order n where its size cubed is this many times n.</summary>
    private const double CubePerOrder = 3e4;

    /// <summary>A panel is refined if it holds this share of the error aimed at, and this share of the worst panel's error.</summary>
    private const double ShareOfGoal = 0.25, ShareOfWorst = 1e-6;

    /// <summary>Halving panels gains far more than this on a smooth vector, and nothing on noise.</summary>
    private const double LeastGain = 2;

    private readonly Panel[] panels;

    /// <summary>The lengths of the panels before the middle one, which must be left more than a unit panel's length.</summary>
    public PanelMesh(int order, IReadOnlyList<int> lengths)
    {
        Order = order;
        int[] all = [.. lengths, order - (2 * lengths.Sum()), .. lengths.Reverse()];
        panels = new Panel[all.Length];
        for (int p = 0, start = 0; p < all.Length; start += all[p++])
        {
            panels[p] = new(start, all[p], Size);
            Size += panels[p].Terms;
        }
    }

    public int Order { get; }

    /// <summary>The number of a vector's coefficients.</summary>
    public int Size { get; }

    public ReadOnlySpan<Panel> Panels => panels;

    public int Count => panels.Length;

    public int MiddleIndex => panels.Length / 2;

    public Panel Middle => panels[MiddleIndex];

    /// <summary>The lengths of the panels before the middle one.</summary>
    public int[] Lengths => [.. panels[..MiddleIndex].Select(panel => panel.Length)];

    /// <summary>Panels that double in length from each end, so that each lies its own length from it. The order is 512 or more.</summary>
    public static PanelMesh Graded(int order)
    {
        int longest = PowerOfTwoBelow(order / OrderPerLongest), start = 0;
        List<int> lengths = [];
        while (order - (2 * start) > longest && Peeled(order - (2 * start)) is { } most)
        {
            lengths.Add(Math.Min(most, Math.Clamp(start, GramBasis.LongestUnitPanel, longest)));
            start += lengths[^1];
        }

        return new(order, lengths);
    }

    /// <summary>The most coefficients that a mesh is refined to.</summary>
    public static int LargestSize(int order) => (int)Math.Clamp(Math.Cbrt(CubePerOrder * order), SizeAlwaysAllowed, SizeNeverPassed);

    /// <summary>
    /// Halves the panels with the largest errors. Null if their sum meets the goal or has hardly fallen from that of the previous
    /// mesh, or if the mesh can grow no more.
    /// </summary>
    public PanelMesh? Refine(double[] errors, double goal, double previous)
    {
        if (!(errors.Sum() > goal && LeastGain * errors.Sum() < previous))
        {
            return null;
        }

        double threshold = Math.Max(ShareOfGoal * goal, ShareOfWorst * errors.Max());
        PanelMesh? finer = Split(p => errors[p] > threshold);
        return finer?.Size <= LargestSize(Order) ? finer : null;
    }

    /// <summary>Halves these panels and their mirror images. Null if none of them can be.</summary>
    public PanelMesh? Split(Func<int, bool> isCoarse)
    {
        List<int> lengths = [];
        for (int p = 0; p < MiddleIndex; p++)
        {
            int length = panels[p].Length;
            bool splits = !panels[p].IsUnit && (isCoarse(p) || isCoarse(Image(p)));
            lengths.AddRange(splits ? [length / 2, length / 2] : [length]);
        }

        if (isCoarse(MiddleIndex) && Peeled(Middle.Length) is { } peeled)
        {
            lengths.Add(peeled);
        }

        return lengths.Count > MiddleIndex ? new(Order, lengths) : null;
    }

    /// <summary>The index of a panel's mirror image.</summary>
    public int Image(int index) => panels.Length - 1 - index;

    /// <summary>The end of the panel that holds an entry.</summary>
    public int EndOfPanel(int entry) => Array.Find(panels, panel => entry < panel.End).End;

    /// <summary>coefficients = Pᵀ·x, for an x that may end early, and then goes on with zeros.</summary>
    public double[] Project(ReadOnlySpan<double> x)
    {
        var coefficients = new double[Size];
        foreach (Panel panel in panels)
        {
            if (panel.End <= x.Length)
            {
                PanelTransform.Of(panel.Length).Project(x[panel.Entries], coefficients.AsSpan(panel.Coefficients));
            }
            else if (panel.Start < x.Length)
            {
                var padded = new double[panel.Length];
                x[panel.Start..].CopyTo(padded);
                PanelTransform.Of(panel.Length).Project(padded, coefficients.AsSpan(panel.Coefficients));
            }
        }

        return coefficients;
    }

    /// <summary>y += P·coefficients, for a y that may end early, at the end of a panel.</summary>
    public void AddExpansion(ReadOnlySpan<double> coefficients, Span<double> y)
    {
        foreach (Panel panel in panels)
        {
            if (panel.End <= y.Length)
            {
                PanelTransform.Of(panel.Length).AddExpansion(coefficients[panel.Coefficients], y[panel.Entries]);
            }
        }
    }

    /// <summary>P·coefficients, up to the end of a panel.</summary>
    public Memory<double> Expand(ReadOnlySpan<double> coefficients, int length)
    {
        Memory<double> y = LargeArray.Zeros(length);
        AddExpansion(coefficients, y.Span);
        return y;
    }

    /// <summary>Adds entry offset + places[i] of P·coefficients to sums[i]. The places rise, and stay within the vector.</summary>
    public void AddValues(ReadOnlySpan<double> coefficients, int offset, ReadOnlySpan<double> places, Span<double> sums)
    {
        int first = 0;
        foreach (Panel panel in panels)
        {
            int end = first;
            while (end < places.Length && offset + places[end] < panel.End)
            {
                end++;
            }

            if (end > first)
            {
                panel.Basis.AddValues(coefficients[panel.Coefficients], offset - panel.Start, places[first..end], sums[first..end]);
            }

            first = end;
        }
    }

    /// <summary>A bound on the 1-norm of P·coefficients.</summary>
    public double SumOfMagnitudes(ReadOnlySpan<double> coefficients)
    {
        double sum = 0;
        foreach (Panel panel in panels)
        {
            sum += panel.SumOfMagnitudes(coefficients[panel.Coefficients]);
        }

        return sum;
    }

    /// <summary>Adds to each panel's error a weight times the peak of what the series leaves out there.</summary>
    public void AddTails(ReadOnlySpan<double> coefficients, double weight, Span<double> errors)
    {
        for (int p = 0; p < panels.Length; p++)
        {
            errors[p] += weight * panels[p].PeakLeftOut(coefficients[panels[p].Tail]);
        }
    }

    /// <summary>The first end of a panel beyond which P·coefficients has no more than a negligible 1-norm.</summary>
    public int Reach(ReadOnlySpan<double> coefficients, double negligible)
    {
        int last = panels.Length - 1;
        for (double beyond = 0; last > 0; last--)
        {
            beyond += panels[last].SumOfMagnitudes(coefficients[panels[last].Coefficients]);
            if (beyond > negligible)
            {
                break;
            }
        }

        return panels[last].End;
    }

    private static int PowerOfTwoBelow(int length) => 1 << BitOperations.Log2((uint)length);

    /// <summary>The panel to take off each side of a middle: it leaves a quarter or more. Null if that would be too short.</summary>
    private static int? Peeled(int middle)
    {
        int length = PowerOfTwoBelow((int)(3L * middle / 8));
        return length >= GramBasis.LongestUnitPanel && middle - (2 * length) > GramBasis.LongestUnitPanel ? length : null;
    }
}
