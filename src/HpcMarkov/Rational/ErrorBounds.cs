using System.Numerics;

namespace HpcMarkov;

/// <summary>
/// Proved bounds on the error of the interpolant of type [m − 1 | m] in exact arithmetic, for every Markov function with a
/// given support (Beckermann, Bisch and Luce, section 2). A bound is infinite where it says nothing.
/// </summary>
/// <remarks>Each throws <see cref="ArgumentException"/> if the intervals or nodes are not as it describes.</remarks>
public static class ErrorBounds
{
    /// <summary>8ρ^(2m)/(1 − 2ρ^(2m))², which bounds |1 − r/f| on the interval at the quasi-optimal nodes.</summary>
    /// <param name="support">The function's support.</param>
    /// <param name="interval">A finite interval to its right.</param>
    /// <param name="degree">m, from 1.</param>
    public static double APriori(Interval support, Interval interval, int degree)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(degree);
        return Condenser.Checked(support, interval).APrioriBound(degree);
    }

    /// <summary>
    /// A bound on |1 − r/f| over the interval, from the maximum η of the nodes' Blaschke product there: 4η if that product is
    /// nowhere negative, as when every real node is given an even number of times, and otherwise 4η/(1 − η)².
    /// </summary>
    /// <param name="support">The function's support.</param>
    /// <param name="interval">A finite interval to its right.</param>
    /// <param name="nodes">2m nodes off the support, in any order. Those that are not real come in conjugate pairs.</param>
    public static double Blaschke(Interval support, Interval interval, ReadOnlySpan<Complex> nodes)
    {
        Condenser.Checked(support, interval);
        var product = new BlaschkeProduct(support, nodes);
        double eta = product.Maximum(interval);
        return product.IsPositive(interval) ? 4 * eta : BlaschkeProduct.General(eta);
    }

    /// <inheritdoc cref="Blaschke(Interval, Interval, ReadOnlySpan{Complex})"/>
    public static double Blaschke(Interval support, Interval interval, ReadOnlySpan<double> nodes) =>
        Blaschke(support, interval, BlaschkeProduct.Widen(nodes));

    /// <summary>A bound on |f − r| over the closed unit disk. Good nodes lie between 1/β and 1/α.</summary>
    /// <param name="markovFunction">f, whose support [α, β] lies left of −1.</param>
    /// <param name="nodes">2m nodes off the support, in any order.</param>
    public static double Disk(MarkovFunction markovFunction, ReadOnlySpan<double> nodes)
    {
        ArgumentNullException.ThrowIfNull(markovFunction);
        (double alpha, double beta) = markovFunction.Support;
        if (!(beta < -1))
        {
            throw new ArgumentException($"The support {markovFunction.Support} must lie left of -1.", nameof(markovFunction));
        }

        return markovFunction.Evaluate(-1) * DiskFactor(new(alpha + 1, beta + 1), [.. nodes.ToArray().Select(z => z + 1)]);
    }

    /// <summary>
    /// The disk bound over f(−1), in the variable v = z + 1, which keeps the digits of a support that nearly touches.
    /// </summary>
    internal static double DiskFactor(Interval support, double[] nodes)
    {
        var product = new BlaschkeProduct(support, BlaschkeProduct.Widen(nodes));
        double gap = -support.Upper, near = Math.Min(gap, nodes.Min(v => Math.Max(Math.Abs(v), gap / 16))) / 16;
        double Spread(double position, double far) => near * (Math.Pow(1 + (far / near), position) - 1);
        double eta = Maximum.Of(position => product.Magnitude(Circle(Spread(position, Math.PI))), 16 * nodes.Length);
        double bound = BlaschkeProduct.General(eta);
        if (product.HasEvenMultiplicities)
        {
            // (1 − z·z_j)/(z − z_j), shifted. Towards α = −∞ it settles within 1/ε.
            double length = Math.Min(support.Upper - support.Lower, (1 + gap) / DoubleDouble.Roundoff);
            double Reflected(double v) =>
                nodes.Aggregate(1.0, (total, node) => total * Math.Abs((v + node - (v * node)) / (v - node)));
            bound = Math.Min(bound, Maximum.Of(position => Reflected(support.Upper - Spread(position, length)), 16 * nodes.Length));
        }

        return (2 + gap) / gap * bound;
    }

    /// <summary>1 − e^(iθ).</summary>
    internal static Complex Circle(double angle) => new(2 * Math.Pow(Math.Sin(angle / 2), 2), -Math.Sin(angle));
}
