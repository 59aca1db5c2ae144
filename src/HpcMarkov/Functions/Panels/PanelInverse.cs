namespace HpcMarkov;

/// <summary>
/// T⁻¹ on panels, as a preconditioner. For a long, smooth column it is faster to make than a Schur factor, and to apply than that
/// factor's inverse. Safe to share between threads.
/// </summary>
internal sealed class PanelInverse(FormProduct product) : IPreconditioner
{
    /// <summary>From this order on, it takes no longer to make than a Schur factor; FormStudy sets it.</summary>
    private const int LeastOrder = 1 << 17;

    /// <summary>The most by which its estimate may let it be off on an eigenvector, relatively. It is off by far less as a rule.</summary>
    private const double Defect = 1e-2;

    /// <summary>Enough steps for all digits at that rate; then the factor takes over.</summary>
    public static Patience Patience => new(Steps: 12);

    /// <summary>Null where it does not pay, or the column is not smooth enough.</summary>
    public static PanelInverse? TryBuild(PreparedToeplitz prepared)
    {
        ToeplitzSystem system = prepared.System;
        if (system.Order < LeastOrder || !PanelBuilder.MaySuit(system.Order, system.Column, prepared.Options))
        {
            return null;
        }

        PreparedToeplitz loose = prepared with { Options = prepared.Options with { Tolerance = Defect } };
        BuiltForm? built = new PanelBuilder(loose, ResolventSum.Inverse(0), ErrorBudget.For(Defect)).TryBuild();
        if (built is null || built.Truncation + ((built.Error - built.Truncation) * prepared.Condition) > Defect)
        {
            return null;
        }

        return new(built.Form.Plan(system.Backend, prepared.Work.Threads));
    }

    public void Apply(ReadOnlySpan<double> residual, Span<double> result, Span<double> scratch) =>
        product.Multiply(residual, scale: 1, result[..residual.Length], threads: 1, CancellationToken.None);
}
