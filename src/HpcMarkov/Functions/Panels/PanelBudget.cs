namespace HpcMarkov;

/// <summary>
/// What a build on panels may leave out, and how that counts. It leaves out three things: the column's rough rest, the error of
/// sampling far blocks, and the tails of the solutions.
/// </summary>
internal sealed class PanelBudget
{
    /// <summary>Sampling a block magnifies the rough rest's 2-norm, in the symbol at frequency 0, by about this.</summary>
    private const double SamplingGain = 2;

    /// <summary>Lags are kept exact up to this share of the order, or up to this lag if that is more.</summary>
    private const int OrderPerExactReach = 32, LeastExactReach = 1 << 13;

    /// <summary>
    /// The column's roughness shows in the tails too, where adding up their peaks overstates it by up to this factor. Such tails
    /// are noise: no finer mesh lowers them, and they count as much as the roughness.
    /// </summary>
    private const double NoiseInTails = 8;

    /// <summary>
    /// A rest whose entries all lie below this share of the largest is the rounding with which the column was computed. A formula
    /// that cancels, or a transform, leaves that much at every lag, however small the entry there.
    /// </summary>
    private const double ColumnRounding = 32 * DoubleDouble.Roundoff;

    /// <summary>Takes the column apart, finely enough for this sum.</summary>
    public PanelBudget(PreparedToeplitz prepared, ResolventSum sum, ErrorBudget budget, Sensitivity sensitivity)
    {
        ToeplitzSystem system = prepared.System;

        // Each product rounds by more than this distance, and no change in T moves f(T) by more than the slope times its norm.
        double negligible = 2 * DoubleDouble.Roundoff * sensitivity.Norm, steepestSlope = sum.Slope(prepared.Bounds.Outer.Lower);
        NegligibleChange = negligible / steepestSlope;
        Column = new(system.Order, system.Column, NegligibleChange, PanelMesh.LargestSize(system.Order), prepared.Work);
        (ExactReach, SamplingError) = FindExactReach(prepared, sum, Column, negligible);

        double rounding = RoundingAllowed(prepared, sum, budget, Column);
        ForRoughness = new(sensitivity.Norm, sensitivity.Least, rounding, budget.Solves);
        double explained = ColumnRounding * Column.SmoothNorm * steepestSlope / sensitivity.Norm;
        ForTails = ForRoughness with { Rounding = Math.Min(rounding, Math.Max(explained, TolerancePolicy.FullPrecision)) };
    }

    public SmoothColumn Column { get; }

    /// <summary>A change in T of this norm is not worth any work.</summary>
    public double NegligibleChange { get; }

    /// <summary>The lag up to which blocks must be summed exactly.</summary>
    public int ExactReach { get; }

    public PanelAllowance ForRoughness { get; }

    /// <summary>
    /// Tails that the entries' rounding cannot explain mean that the mesh misses part of a solution. They may understate that part,
    /// so they count as a truncation, which is held to more.
    /// </summary>
    private PanelAllowance ForTails { get; }

    private double SamplingError { get; }

    /// <summary>The tails at which to stop refining a mesh, and those past which a mesh that cannot be refined is given up.</summary>
    public (double Goal, double Largest) Tails(RoughPart rough)
    {
        double goal = Math.Max(FormProduct.Rounding * ForRoughness.Norm, NoiseInTails * rough.Error);
        return (goal, Math.Max(goal, ForTails.Largest));
    }

    /// <summary>All that was left out, in the 2-norm, and the allowance that it is held to.</summary>
    public (double Distance, PanelAllowance Allowance) Settle(RoughPart rough, double tails)
    {
        bool areNoise = tails <= NoiseInTails * rough.Error;
        bool areRounding = tails <= Math.Max(Tails(rough).Goal, ForTails.Rounding * ForTails.Norm);
        double distance = rough.Error + SamplingError + (areNoise ? Math.Min(tails, rough.Error) : tails);
        return (distance, areRounding ? ForRoughness : ForTails);
    }

    /// <summary>A spike, or anything else that rounding does not explain, counts as rounding only within full precision.</summary>
    private static double RoundingAllowed(PreparedToeplitz prepared, ResolventSum sum, ErrorBudget budget, SmoothColumn column)
    {
        // The panels need no share for stopping a solve or for its rounding, so all that the fit leaves is theirs.
        double left = budget.Total - sum.Error - budget.Compression;
        double rounding = Math.Max(left, TolerancePolicy.RoughnessAllowed(prepared.Options.Tolerance, prepared.Matrix.Uncertainty > 0));
        if (column.LargestRough > ColumnRounding * prepared.System.Column.Span[0])
        {
            return Math.Min(rounding, TolerancePolicy.FullPrecision);
        }

        return rounding;
    }

    /// <summary>The error of sampling lies at the lowest frequencies, so it matters only where the symbol is small there.</summary>
    private static (int Reach, double Error) FindExactReach(
        PreparedToeplitz prepared, ResolventSum sum, SmoothColumn column, double negligible)
    {
        Interval spectrum = prepared.Bounds.Outer;
        double symbolAtZero = prepared.System.Column.Span[0] + (2 * column.OffDiagonalSum);
        double weight = SamplingGain * sum.Slope(Math.Clamp(symbolAtZero, spectrum.Lower, spectrum.Upper));
        int reach = 2 * GramBasis.LongestUnitPanel, farthest = Math.Max(LeastExactReach, prepared.System.Order / OrderPerExactReach);
        while (weight * column.RoughnessBeyond(reach) > negligible && 2 * reach <= farthest)
        {
            reach *= 2;
        }

        return (reach, weight * column.RoughnessBeyond(reach));
    }
}
