namespace HpcMarkov.Native;

/// <summary>
/// How hard FFTW searches for a fast plan, once for each transform length. Wisdom from a harder search is always used.
/// </summary>
public enum FftwPlanning
{
    /// <summary>No search: milliseconds, and the same plan in every run.</summary>
    Estimate,

    /// <summary>Times some candidates: seconds for a long transform. The last bits of a result depend on which one wins.</summary>
    Measure,

    /// <summary>Times many more: minutes for a long transform.</summary>
    Patient,
}
