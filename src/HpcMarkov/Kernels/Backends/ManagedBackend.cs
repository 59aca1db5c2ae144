namespace HpcMarkov;

internal sealed class ManagedBackend : Backend
{
    public override string Name => "managed";

    public override string Description => $"embedded kernel, {Lanes.Bits}-bit vectors";

    internal override PlanPair Pair(int minimumLength)
    {
        int length = ConvolutionPlan.FastLength(minimumLength);
        PlanPair? fused = Lanes.Bits switch
        {
            512 => EmbeddedPair<Lanes512>.Create(this, length),
            256 => EmbeddedPair<Lanes256>.Create(this, length),
            _ => EmbeddedPair<Lanes128>.Create(this, length),
        };
        return fused ?? base.Pair(length);
    }

    internal override ConvolutionPlan CreatePlan(int length) => Lanes.Bits switch
    {
        512 => new EmbeddedPlan<Lanes512>(length),
        256 => new EmbeddedPlan<Lanes256>(length),
        _ => new EmbeddedPlan<Lanes128>(length),
    };
}
