namespace HpcMarkov.Native;

internal sealed unsafe class FftwTransform(FftwLibrary library, int points, FftwPlanning planning) : ComplexTransform
{
    private readonly FftwLibrary.Plan forward = library.CreatePlan(points, FftwLibrary.ForwardSign, planning);
    private readonly FftwLibrary.Plan backward = library.CreatePlan(points, FftwLibrary.BackwardSign, planning);

    public override void Forward(double* data) => forward.Execute(data);

    public override void Backward(double* data) => backward.Execute(data);
}
