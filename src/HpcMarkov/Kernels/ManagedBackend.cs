namespace HpcMarkov;

internal sealed class ManagedBackend : Backend
{
    public override string Name => "managed";

    public override string Description => $"embedded kernel, {Lanes.Bits}-bit vectors";

    internal override ConvolutionPlan CreatePlan(int length) => Lanes.Bits switch
    {
        512 => new EmbeddedPlan<Lanes512>(length),
        256 => new EmbeddedPlan<Lanes256>(length),
        _ => new EmbeddedPlan<Lanes128>(length),
    };
}
