namespace HpcMarkov.Cli;

/// <summary>One strategy's errors, from degree 1 up.</summary>
/// <param name="Strategy">Its name.</param>
/// <param name="Points">One for each degree.</param>
/// <param name="Scaled">Whether the interpolants are of a root of the matrix, by inverse scaling and squaring.</param>
internal sealed record Curve(string Strategy, IReadOnlyList<ConvergencePoint> Points, bool Scaled = false)
{
    /// <summary>
    /// A curve ends after this many degrees that are rejected and gain nothing: the rest would be noise, and slow.
    /// </summary>
    private const int Patience = 3;

    public static Curve Trace(Convergence study, IInterpolantStrategy strategy, bool scaled = false)
    {
        List<ConvergencePoint> points = [];
        double best = double.PositiveInfinity;
        for (int degree = 1, idle = 0; degree <= study.FullDegree + 1 && idle < Patience; degree++)
        {
            ConvergencePoint point = study.At(strategy, degree);
            (idle, best) = point.Error < best / 2 ? (0, point.Error) : (point.Rejected ? idle + 1 : idle, best);
            points.Add(point);
        }

        return new(strategy.Name, points, scaled);
    }
}

/// <summary>The curves that share a pair of axes.</summary>
internal sealed record Panel(string Title, IReadOnlyList<Curve> Curves);
