namespace HpcMarkov;

/// <summary>The Thiele fraction of 1/f by reciprocal differences, with Graves-Morris's pivoting (the paper's section 3.4).</summary>
internal sealed class ThacherTukey : IInterpolantStrategy
{
    public string Name => "thiele";

    /// <summary>
    /// The fraction, or null at a breakdown. Distinct nodes are worked in double, as in the paper. At a repeated node each
    /// difference is a power series that loses one term whenever the node is taken, and the work is in double-double.
    /// </summary>
    public static (double[] Nodes, DoubleDouble[] Parameters)? Differences(
        MarkovFunction function, ReadOnlySpan<double> nodes, bool pivoting)
    {
        bool wide = NodeList.HasRepeats(nodes);
        DoubleDouble Round(DoubleDouble value) => wide ? value : value.High;
        List<NodeSeries> waiting = NodeList.Expand(function, nodes).ConvertAll(
            at => at with { Terms = Array.ConvertAll(TaylorSeries.Quotient(1, 0, at.Terms), Round) });
        var order = new double[nodes.Length];
        var parameters = new DoubleDouble[nodes.Length];
        for (int j = 0; j < order.Length; j++)
        {
            NodeSeries pivot = pivoting ? waiting.MinBy(at => Math.Abs(at.Terms[0].High))! : waiting[0];
            (double z, DoubleDouble b) = (order[j], parameters[j]) = (pivot.Node, pivot.Terms[0]);
            if (!double.IsNormal(b.High))
            {
                return null;
            }

            waiting = waiting.ConvertAll(at => at with
            {
                Terms = Array.ConvertAll(
                    at.Node == z
                        ? TaylorSeries.Quotient(at.Step, 0, at.Terms.AsSpan(1))
                        : TaylorSeries.Quotient(
                            Round(DoubleDouble.Sum(at.Node, -z)), at.Step, [Round(at.Terms[0] - b), .. at.Terms[1..]]),
                    Round),
            });
            waiting.RemoveAll(at => at.Terms.Length == 0);
        }

        return (order, parameters);
    }

    public RationalInterpolant? Interpolate(MarkovFunction markovFunction, ReadOnlySpan<double> nodes)
    {
        NodeList.Check(markovFunction, nodes);
        return Differences(markovFunction, nodes, pivoting: true) is var (order, parameters)
            ? new ThieleFraction(order, Array.ConvertAll(parameters, b => b.High))
            : null;
    }
}

/// <summary>1/r(z) = b_0 + (z − z_0)/(b_1 + (z − z_1)/(b_2 + …)).</summary>
internal sealed class ThieleFraction(double[] nodes, double[] parameters) : RationalInterpolant
{
    /// <summary>The z_j, in the order of pivoting.</summary>
    public double[] Nodes => nodes;

    /// <summary>The b_j.</summary>
    public double[] Parameters => parameters;

    public override int Degree => nodes.Length / 2;

    internal override DoubleDouble EvaluateWide(double z)
    {
        double tail = parameters[^1];
        for (int j = parameters.Length - 2; j >= 0; j--)
        {
            tail = parameters[j] + ((z - nodes[j]) / tail);
        }

        return 1 / tail;
    }
}
