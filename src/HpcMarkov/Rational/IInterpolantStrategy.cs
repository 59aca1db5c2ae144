namespace HpcMarkov;

/// <summary>
/// A way to compute a rational interpolant. The engine picks the degree and the nodes, measures the result between the
/// nodes, and reports that error, so a strategy need not judge its own accuracy.
/// </summary>
public interface IInterpolantStrategy
{
    /// <summary>Its name in reports.</summary>
    string Name { get; }

    /// <summary>How many nodes degree m takes: 2m for type [m − 1 | m], which is the default, or 2m + 1 for [m | m].</summary>
    int NodeCount(int degree) => 2 * degree;

    /// <summary>Finds the interpolant.</summary>
    /// <param name="markovFunction">The function. The engine rescales its argument and value to a modest size.</param>
    /// <param name="nodes">
    /// <see cref="NodeCount"/> nodes in rising order, to the right of its support. A node given k times matches k Taylor
    /// coefficients.
    /// </param>
    /// <returns>The interpolant, or null if there is none at this degree; the engine then tries a lower one.</returns>
    /// <exception cref="ArgumentException">The nodes are not as described, or the strategy cannot take repeated ones.</exception>
    RationalInterpolant? Interpolate(MarkovFunction markovFunction, ReadOnlySpan<double> nodes);
}

/// <summary>The built-in strategies. Each interpolant is evaluated in its own form, at a number and at a matrix alike.</summary>
public static class InterpolantStrategy
{
    /// <summary>The default: partial fractions from the positive Thiele fraction. Accurate at any condition number.</summary>
    public static IInterpolantStrategy Auto { get; } = new ThielePoles();

    /// <summary>Partial fractions, with poles from the equilibrated Loewner pencil and residues by least squares.</summary>
    public static IInterpolantStrategy Loewner { get; } = new LoewnerPencil();

    /// <summary>The barycentric form of type [m − 1 | m]. It needs distinct nodes, and loses many digits at a matrix.</summary>
    public static IInterpolantStrategy Barycentric { get; } = new BarycentricWeights(equalDegrees: false);

    /// <summary>As <see cref="Barycentric"/>, but of type [m | m], on 2m + 1 nodes.</summary>
    public static IInterpolantStrategy BarycentricEqualDegrees { get; } = new BarycentricWeights(equalDegrees: true);

    /// <summary>
    /// Thiele's continued fraction, with pivoting. At a matrix it loses digits fast as the condition number grows.
    /// </summary>
    public static IInterpolantStrategy Thiele { get; } = new ThacherTukey();
}
