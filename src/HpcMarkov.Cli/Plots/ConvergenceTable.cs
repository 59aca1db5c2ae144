using System.Collections;

namespace HpcMarkov.Cli;

/// <summary>A row for each degree: as JSON a list of objects, and in the summary a table.</summary>
internal sealed class ConvergenceTable(IReadOnlyList<Curve> curves) : IEnumerable<object>
{
    private const int Width = 13;

    private IReadOnlyList<ConvergencePoint> Longest => curves.MaxBy(curve => curve.Points.Count)!.Points;

    public IEnumerator<object> GetEnumerator() =>
        Longest.Select((first, i) => curves.Where(curve => i < curve.Points.Count).Aggregate(
        new Result().With("degree", first.Degree).With("bound", first.APrioriBound),
        (row, curve) => row.With(curve.Strategy, new Result()
            .With("error", curve.Points[i].Error)
            .With("residual", curve.Points[i].ResidualBound)
            .With("rejected", curve.Points[i].Rejected)
            .With("rank", curve.Points[i].Rank)))).GetEnumerator();

    public override string ToString()
    {
        static string Number(double value) => double.IsFinite(value) ? FormattableString.Invariant($"{value:0.0e0}") : "-";
        static string Line(string degree, string bound, IEnumerable<string> cells) =>
            (degree.PadLeft(6) + bound.PadLeft(Width) + string.Concat(cells.Select(cell => cell.PadLeft(Width + 1)))).TrimEnd();
        static string Cell(ConvergencePoint? point) => point is null ? "" : Number(point.Error) + (point.Rejected ? "*" : " ");
        return string.Join(Environment.NewLine, (string[])
        [
            "the a priori bound and each strategy's error; * is rejected by the stopping rule",
            Line("degree", "bound", curves.Select(curve => curve.Strategy + " ")),
            .. Longest.Select((first, i) =>
                Line($"{first.Degree}", Number(first.APrioriBound),
                    curves.Select(curve => Cell(curve.Points.ElementAtOrDefault(i))))),
        ]);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
