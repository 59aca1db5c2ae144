namespace HpcMarkov;

/// <summary>A rule that places the interpolation nodes. Derive from it for a rule of your own.</summary>
public abstract class InterpolationNodes
{
    /// <summary>The default: the nodes that minimize the Blaschke bound, and come within a factor of 2 of the best error.</summary>
    public static InterpolationNodes QuasiOptimal { get; } =
        new BuiltInNodes((condenser, j, count) => condenser.At((j + 0.5) / count));

    /// <summary>All nodes at the best single point, √(cd) for the support (−∞, 0]. It needs Taylor coefficients.</summary>
    public static InterpolationNodes OnePointPade { get; } = new BuiltInNodes((condenser, _, _) => condenser.At(0.5));

    /// <summary>Half of the nodes at each end of the interval. It converges as <see cref="OnePointPade"/> does.</summary>
    public static InterpolationNodes TwoPointPade { get; } =
        new BuiltInNodes((condenser, j, count) => 2 * j < count ? condenser.Interval.Lower : condenser.Interval.Upper);

    /// <summary>The number of nodes, where the rule leaves no choice of degree.</summary>
    internal virtual int? FixedCount => null;

    /// <summary>Exactly these nodes, in any order and perhaps repeated. Their number sets the degree.</summary>
    /// <exception cref="ArgumentException">There are fewer than two, or one is not finite.</exception>
    public static InterpolationNodes From(ReadOnlySpan<double> nodes)
    {
        Require.Finite(nodes, "the nodes");
        if (nodes.Length < 2)
        {
            throw new ArgumentException("An interpolant takes two nodes or more.", nameof(nodes));
        }

        return new ListedNodes([.. nodes.ToArray().Order()]);
    }

    /// <summary>Returns <paramref name="count"/> nodes to the right of the support, in rising order.</summary>
    /// <param name="support">The Markov function's support.</param>
    /// <param name="interval">Where the interpolant will be used; to the right of the support.</param>
    /// <param name="count">The number of nodes: see <see cref="IInterpolantStrategy.NodeCount"/>.</param>
    /// <exception cref="ArgumentException">The intervals are not as described, or the rule cannot give that many.</exception>
    public abstract double[] Place(Interval support, Interval interval, int count);

    /// <summary>The nodes for a problem whose unit of length is <paramref name="unit"/> of the user's.</summary>
    internal virtual double[] Place(Condenser condenser, int count, double unit)
    {
        Interval Restored(Interval scaled) => new(scaled.Lower * unit, scaled.Upper * unit);
        double[]? nodes = Place(Restored(condenser.Support), Restored(condenser.Interval), count);
        if (nodes?.Length != count)
        {
            throw new ArgumentException(Require.Text($"The rule for nodes was asked for {count} and gave {nodes?.Length ?? 0}."));
        }

        return Array.ConvertAll(nodes, z => z / unit);
    }
}

/// <summary>A rule that is the same in any unit.</summary>
internal sealed class BuiltInNodes(Func<Condenser, int, int, double> node) : InterpolationNodes
{
    public override double[] Place(Interval support, Interval interval, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return Place(Condenser.Checked(support, interval), count, 1);
    }

    internal override double[] Place(Condenser condenser, int count, double unit) =>
        [.. Enumerable.Range(0, count).Select(j => node(condenser, j, count)).Order()];
}

internal sealed class ListedNodes(double[] nodes) : InterpolationNodes
{
    internal override int? FixedCount => nodes.Length;

    public override double[] Place(Interval support, Interval interval, int count)
    {
        if (count != nodes.Length)
        {
            throw new ArgumentException(Require.Text($"There are {nodes.Length} nodes, but the strategy takes {count} at this degree."));
        }

        return [.. nodes];
    }
}
