namespace HpcMarkov;

/// <summary>
/// A support [α, β] and an interval [c, d] to its right. Their cross ratio alone sets the quasi-optimal nodes and the
/// rate at which interpolants at them converge (Beckermann, Bisch and Luce, section 2.1).
/// </summary>
internal sealed class Condenser
{
    private readonly double complement;

    public Condenser(Interval support, Interval interval)
    {
        (Support, Interval) = (support, interval);
        (double c, double d) = interval;

        // (d − c)/(c − α) is 0 for α = −∞.
        Skew = (d - c) / (c - support.Lower);
        double ratio = Math.Min(1, (c - support.Upper) / (d - support.Upper) * (1 + Skew));
        complement = Math.Sqrt(ratio);
        Rate = Math.Exp(-Math.PI * Elliptic.K(Math.Sqrt(1 - ratio)) / Elliptic.K(complement));
    }

    public Interval Support { get; }

    public Interval Interval { get; }

    /// <summary>ρ: the error falls like ρ^(2m).</summary>
    public double Rate { get; }

    private double Skew { get; }

    /// <summary>The check at the public boundary.</summary>
    public static Condenser Checked(Interval support, Interval interval)
    {
        bool isInOrder = support.Lower <= support.Upper && support.Upper < interval.Lower && interval.Lower <= interval.Upper;
        if (!isInOrder || !double.IsNormal((interval.Lower - support.Upper) / (interval.Upper - support.Upper)))
        {
            throw new ArgumentException(
                $"The interval {interval} must be finite, in order and to the right of the support {support}.", nameof(interval));
        }

        return new(support, interval);
    }

    /// <summary>The proved bound 8ρ^(2m)/(1 − 2ρ^(2m))² on the relative error at degree m; infinite where it does not hold.</summary>
    public double APrioriBound(int degree)
    {
        double power = Math.Pow(Rate, 2.0 * degree);
        return power < 0.5 ? 8 * power / ((1 - (2 * power)) * (1 - (2 * power))) : double.PositiveInfinity;
    }

    /// <summary>The least degree whose bound meets a positive tolerance.</summary>
    public int Degree(double tolerance)
    {
        int degree = 1;
        while (APrioriBound(degree) > tolerance)
        {
            degree++;
        }

        return degree;
    }

    /// <summary>The quasi-optimal nodes in rising order; degree m takes 2m of them.</summary>
    public double[] Nodes(int count)
    {
        var nodes = new double[count];
        for (int j = 0; j < count; j++)
        {
            nodes[j] = At((j + 0.5) / count);
        }

        return nodes;
    }

    /// <summary>Runs from c at 0 to d at 1, at the pace that makes the nodes, and the error's peaks, equidistant.</summary>
    public double At(double position)
    {
        (double sn, _, double dn) = Elliptic.At(1 - position, complement);
        double z = Support.Upper + ((Interval.Upper - Support.Upper) * dn * dn / (1 + (Skew * sn * sn)));
        return Math.Clamp(z, Interval.Lower, Interval.Upper);
    }
}
