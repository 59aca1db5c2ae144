namespace HpcMarkov.Native;

/// <summary>Convolutions by FFTW 3, and dense algebra by OpenBLAS or LAPACK where one is installed.</summary>
/// <remarks>
/// FFTW is under the GPL. It is loaded at run time, and is no part of this package. Its planner is not thread-safe: a host
/// that plans transforms of its own at the same time must first call fftw_make_planner_thread_safe.
/// </remarks>
public sealed class FftwBackend : Backend
{
    private readonly FftwLibrary library;
    private readonly FftwPlanning planning;

    /// <summary>Loaded on first use: many jobs need no dense algebra, and OpenBLAS starts threads as it loads.</summary>
    private readonly Lazy<(DenseAlgebra Algebra, string Description)> dense = new(() => SystemLapack.LoadOrManaged(null));

    private FftwBackend(FftwLibrary library, FftwPlanning planning) => (this.library, this.planning) = (library, planning);

    /// <inheritdoc/>
    public override string Name => "fftw";

    /// <inheritdoc/>
    public override string Description => $"{library.Version} at {library.File.Path}; {dense.Value.Description}";

    internal override DenseAlgebra Dense => dense.Value.Algebra;

    /// <summary>Loads FFTW and checks it on a known transform. Keep the result: it caches plans.</summary>
    /// <param name="planning">How hard FFTW searches for each plan. A search cannot be cancelled.</param>
    /// <param name="path">The library's file. By default the one in HPCMARKOV_FFTW, or else the system's.</param>
    /// <exception cref="NotSupportedException">No library works; the message lists what was tried.</exception>
    public static FftwBackend Load(FftwPlanning planning = FftwPlanning.Estimate, string? path = null)
    {
        if (planning is < FftwPlanning.Estimate or > FftwPlanning.Patient)
        {
            throw new ArgumentOutOfRangeException(nameof(planning), $"There is no planning effort {planning}.");
        }

        return FftwLibrary.Search.Load(path, file =>
        {
            var library = new FftwLibrary(file);
            TransformCheck.Verify(new FftwTransform(library, TransformCheck.Points, FftwPlanning.Estimate));
            return new FftwBackend(library, planning);
        });
    }

    /// <summary>
    /// Adds earlier searches to FFTW's wisdom, which the whole process shares. Plans already made stay as they are.
    /// </summary>
    /// <param name="wisdom">Text from <see cref="ExportWisdom"/>.</param>
    /// <exception cref="ArgumentException">The text is damaged, or is from another build of FFTW.</exception>
    public void ImportWisdom(string wisdom)
    {
        ArgumentNullException.ThrowIfNull(wisdom);
        if (!library.ImportWisdom(wisdom))
        {
            throw new ArgumentException(
                $"This is not wisdom of {library.Version}: it is damaged, or from another build.", nameof(wisdom));
        }
    }

    /// <summary>All that FFTW has learnt in this process, as text to be saved. It suits only this kind of machine.</summary>
    public string ExportWisdom() => library.ExportWisdom();

    internal override ConvolutionPlan CreatePlan(int length) =>
        new TwistedPlan(length, new FftwTransform(library, length / 2, planning));
}
