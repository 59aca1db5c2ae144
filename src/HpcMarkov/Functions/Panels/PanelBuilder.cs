namespace HpcMarkov;

/// <summary>
/// Takes a sum of resolvents as <see cref="FormBuilder"/> does, but on panels throughout, so that nothing of length n is made for
/// a pole. Each step measures what it leaves out, and the build is given up once that passes the allowance.
/// </summary>
internal sealed class PanelBuilder
{
    /// <summary>So many lags tell a rough column at once: more than this share of them is left over by the panels.</summary>
    private const int ProbedLags = 1 << 10;

    /// <inheritdoc cref="ProbedLags"/>
    private const double PlainlyRough = 1e-6;

    /// <summary>A solution is right to 1e-32 of its first entry, and log T must keep its digits however near T is to I.</summary>
    private const double LeastOffDiagonal = 1e-12;

    private readonly PreparedToeplitz prepared;
    private readonly ResolventSum sum;
    private readonly ErrorBudget budget;
    private readonly Sensitivity sensitivity;

    public PanelBuilder(PreparedToeplitz prepared, ResolventSum sum, ErrorBudget budget)
    {
        (this.prepared, this.sum, this.budget) = (prepared, sum, budget);
        sensitivity = new(prepared, sum);
    }

    /// <summary>A glance at the options and the first lags, which costs microseconds. Only a build can tell for certain.</summary>
    public static bool MaySuit(int order, ReadOnlyMemory<double> column, ComputeOptions options)
    {
        if (order < PanelForm.LeastOrder || options is not { Solver: SolverMethod.Auto, Distribution: null })
        {
            return false;
        }

        ReadOnlyMemory<double> leading = column[..Math.Min(column.Length, ProbedLags)];
        var probe = new SmoothColumn(ProbedLags, leading, negligible: 0, largestMesh: 0, new(Backend.Managed, 1, null, default));
        return Vectors.MaxMagnitude(leading.Span[1..]) > LeastOffDiagonal
            && probe.RoughnessBeyond(0) <= PlainlyRough * Vectors.Norm(leading.Span);
    }

    /// <summary>What a build takes beside its system: the rough rest, two symbols, and the vector that is checked.</summary>
    public static Footprint Footprint(int order, int columnLength) =>
        (3 * HpcMarkov.Footprint.Vector(columnLength)) + HpcMarkov.Footprint.Vector(order);

    /// <summary>Null if the column or the solutions are not smooth enough.</summary>
    public BuiltForm? TryBuild()
    {
        (ToeplitzSystem system, WorkContext work) = (prepared.System, prepared.Work);
        work.Reach("testing for smoothness", 0);
        MemoryBudget.Require(Footprint(system.Order, system.Column.Length), "building the operator");
        var panelBudget = new PanelBudget(prepared, sum, budget, sensitivity);
        if (RoughPart.IsHopeless(prepared, sum, panelBudget.Column, panelBudget.ForRoughness)
            || Solve(panelBudget) is not (RoughPart rough, PanelResolvents resolvents))
        {
            return null;
        }

        (double distance, PanelAllowance allowance) = panelBudget.Settle(rough, resolvents.Unresolved);
        double backwardError = (2 * rough.Peak / prepared.Bounds.Outer.Upper) + (distance / allowance.Norm);

        // Neither of the last two steps needs the other, and each keeps one thread busy.
        (BuiltForm? built, bool passed) = (null, false);
        Action[] steps =
        [
            () => built = Finish(resolvents, rough.Ripple, distance, allowance),
            () => passed = resolvents.PassResidualCheck(prepared, sum, backwardError, panelBudget.Column.Release()),
        ];
        new Team().Run(steps.Length, work.Threads, (step, _) => steps[step]());
        return passed ? built : null;
    }

    /// <summary>The rough rest's effect is measured while the equations are made, and sets how finely those must be solved.</summary>
    private (RoughPart Rough, PanelResolvents Resolvents)? Solve(PanelBudget panelBudget)
    {
        SmoothColumn column = panelBudget.Column;
        var blocks = new PanelBlocks(column, panelBudget.ExactReach, panelBudget.NegligibleChange / column.Mesh.Count);
        RoughPart? rough = null;
        PanelSystem? equations = PanelSystem.Assemble(
            column.Mesh, blocks, prepared.System.Column.Span[0], prepared.Work,
            alongside: () => rough = RoughPart.Measure(prepared, sum, column, panelBudget.ForRoughness));
        if (rough is null || equations is null)
        {
            return null;
        }

        (double goal, double largest) = panelBudget.Tails(rough);
        return PanelResolvents.Solve(prepared, sum, equations, blocks, goal, largest) is { } resolvents ? (rough, resolvents) : null;
    }

    private BuiltForm? Finish(PanelResolvents resolvents, ReadOnlyMemory<double> ripple, double distance, PanelAllowance allowance)
    {
        prepared.Work.Reach("compressing", 0);
        (PanelGenerators generators, double dropped) =
            new PanelCompression(prepared, sum, sensitivity).Compress(resolvents, ripple, budget.Compression);
        Form form;
        double peak;
        if (PanelForm.Pays(resolvents.Mesh.Order, generators.Reach))
        {
            (PanelForm panels, double coreError) = PanelForm.Of(generators, prepared.Work);
            form = panels with { SpareScratches = prepared.System.Scratches };
            (peak, distance) = (panels.Peak, distance + coreError);
        }
        else
        {
            GeneratorForm banded = generators.Expand();
            (form, peak) = (banded with { Generators = [.. banded.Generators] }, generators.PeakWith(generators.Column));
        }

        prepared.Work.Reach("compressing", 1);
        if (!(distance <= allowance.Largest))
        {
            return null;
        }

        double truncation = sum.Error + (dropped / allowance.Least), rounding = FormProduct.Rounding * peak / allowance.Norm;
        return new(form, sum.Exponent, sum.Degree, truncation + rounding + allowance.Relative(distance), SolverUse.Panels)
        {
            Truncation = sum.Constant is null ? truncation + allowance.AsTruncation(distance) : 0,
        };
    }
}
