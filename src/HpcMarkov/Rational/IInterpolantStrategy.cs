namespace HpcMarkov;

/// <summary>
/// A way to compute a rational interpolant. The engine picks the degree and the nodes, measures the result between the
/// nodes, and reports that error, so a strategy need not judge its own accuracy.
/// </summary>
public interface IInterpolantStrategy
{
    /// <summary>Its name in reports.</summary>
    string Name { get; }

    /// <summary>Finds the interpolant of type [m − 1 | m].</summary>
    /// <param name="markovFunction">The function, with argument and value rescaled to a modest size.</param>
    /// <param name="nodes">2m nodes in rising order, to the right of its support.</param>
    /// <returns>The interpolant, or null if there is none at this degree; the engine then tries a lower one.</returns>
    RationalInterpolant? Interpolate(MarkovFunction markovFunction, ReadOnlySpan<double> nodes);
}

/// <summary>The built-in strategies.</summary>
public static class InterpolantStrategy
{
    /// <summary>The default: partial fractions from the positive Thiele fraction, in double-double. Accurate at any condition number.</summary>
    public static IInterpolantStrategy Auto { get; } = new ThielePoles();
}
