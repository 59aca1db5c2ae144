namespace HpcMarkov.Native;

/// <summary>Convolutions and dense algebra by Intel MKL, which is loaded at run time and is no part of this package.</summary>
public sealed class MklBackend : Backend
{
    private readonly MklLibrary library;

    private MklBackend(MklLibrary library, DenseAlgebra dense) => (this.library, Dense) = (library, dense);

    /// <inheritdoc/>
    public override string Name => "mkl";

    /// <inheritdoc/>
    public override string Description => $"{library.Version} at {library.File.Path}, with its LAPACK";

    internal override DenseAlgebra Dense { get; }

    /// <summary>Loads MKL and checks it on a known transform and factorization. Keep the result: it caches plans.</summary>
    /// <param name="path">The library's file. By default the one in HPCMARKOV_MKL, or else the system's libmkl_rt.</param>
    /// <exception cref="NotSupportedException">No library works; the message lists what was tried.</exception>
    public static MklBackend Load(string? path = null) => MklLibrary.Search.Load(path, file =>
    {
        var library = new MklLibrary(file);
        TransformCheck.Verify(new MklTransform(library, TransformCheck.Points));
        var dense = new LapackAlgebra(new(file), library);
        DenseCheck.Verify(dense);
        return new MklBackend(library, dense);
    });

    internal override ConvolutionPlan CreatePlan(int length) => new TwistedPlan(length, new MklTransform(library, length / 2));
}
