namespace HpcMarkov.Native;

internal sealed unsafe class MklTransform(MklLibrary library, int points) : ComplexTransform
{
    private readonly MklLibrary.Descriptor descriptor = library.CreateDescriptor(points);

    public override void Forward(double* data) => descriptor.Compute(data, forward: true);

    public override void Backward(double* data) => descriptor.Compute(data, forward: false);
}
