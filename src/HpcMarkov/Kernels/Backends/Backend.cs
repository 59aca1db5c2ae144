namespace HpcMarkov;

/// <summary>Supplies the convolutions and the small dense algebra. Backends agree to rounding, and are safe to share.</summary>
public abstract class Backend
{
    /// <summary>A superfast solve uses two plans for each level of its recursion; this holds all that one job needs.</summary>
    private const int CachedPlans = 96;

    private readonly List<ConvolutionPlan> recent = [];

    internal Backend()
    {
    }

    /// <summary>The embedded SIMD kernel, which needs no native library.</summary>
    public static Backend Managed { get; } = new ManagedBackend();

    /// <summary>A short name, as in reports.</summary>
    public abstract string Name { get; }

    /// <summary>What was loaded, for a person: versions, paths, vector width.</summary>
    public abstract string Description { get; }

    internal virtual DenseAlgebra Dense => ManagedDenseAlgebra.Instance;

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>A plan for the least fast length that is not below <paramref name="minimumLength"/>.</summary>
    internal ConvolutionPlan Plan(long minimumLength)
    {
        int length = ConvolutionPlan.FastLength(minimumLength);
        lock (recent)
        {
            int at = recent.FindLastIndex(cached => cached.Length == length);
            ConvolutionPlan plan = at >= 0 ? recent[at] : CreatePlan(length);
            if (at >= 0 || recent.Count == CachedPlans)
            {
                recent.RemoveAt(Math.Max(at, 0));
            }

            recent.Add(plan);
            return plan;
        }
    }

    /// <summary>
    /// Plans of the least fast length that is not below <paramref name="minimumLength"/>, for both kinds of wrapping.
    /// </summary>
    internal virtual PlanPair Pair(int minimumLength)
    {
        ConvolutionPlan skew = Plan(minimumLength);
        return new(skew, new(this, skew.Length));
    }

    internal abstract ConvolutionPlan CreatePlan(int length);
}
