namespace HpcMarkov;

/// <summary>What the strategies ask about their nodes.</summary>
internal static class NodeList
{
    /// <summary>The check at a strategy's public boundary. Returns the degree.</summary>
    public static int Check(MarkovFunction markovFunction, ReadOnlySpan<double> nodes, bool odd = false)
    {
        ArgumentNullException.ThrowIfNull(markovFunction);
        if (nodes.Length < 2 || int.IsOddInteger(nodes.Length) != odd)
        {
            throw new ArgumentException(
                Require.Text($"This strategy takes {(odd ? "2m + 1" : "2m")} nodes for a degree m from 1, not {nodes.Length}."),
                nameof(nodes));
        }

        for (int k = 0; k < nodes.Length; k++)
        {
            if (!(double.IsFinite(nodes[k]) && (k == 0 ? nodes[0] > markovFunction.Support.Upper : nodes[k] >= nodes[k - 1])))
            {
                throw new ArgumentException(
                    Require.Text($"The nodes must be finite, in rising order and to the right of the support, and node {k} is not."),
                    nameof(nodes));
            }
        }

        return nodes.Length / 2;
    }

    public static bool HasRepeats(ReadOnlySpan<double> nodes)
    {
        for (int k = 1; k < nodes.Length; k++)
        {
            if (nodes[k] == nodes[k - 1])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The distinct nodes, each with as many Taylor coefficients as it has copies.</summary>
    public static List<NodeSeries> Expand(MarkovFunction function, ReadOnlySpan<double> nodes)
    {
        List<NodeSeries> all = [];
        for (int k = 0, copies; k < nodes.Length; k += copies)
        {
            double z = nodes[k];
            copies = nodes.Count(z);
            all.Add(new(z, z - function.Support.Upper, copies == 1 ? [function.EvaluateWide(z)] : function.TaylorWide(z, copies)));
        }

        return all;
    }
}

/// <summary>A function near a node, as a truncated power series in u, where z = Node + Step·u.</summary>
internal sealed record NodeSeries(double Node, double Step, DoubleDouble[] Terms);
