namespace HpcMarkov;

/// <summary>How far a long call has come. Reports may arrive on any thread.</summary>
/// <param name="Stage">What is being done, for a person.</param>
/// <param name="Fraction">The part of that stage that is done, from 0 to 1.</param>
public readonly record struct ComputeProgress(string Stage, double Fraction);

/// <summary>What every step of a long call needs from its caller.</summary>
internal sealed record WorkContext(
    Backend Backend, int Threads, IProgress<ComputeProgress>? Progress, CancellationToken CancellationToken)
{
    /// <summary>Reports progress, and stops if asked to.</summary>
    public void Reach(string stage, double fraction)
    {
        CancellationToken.ThrowIfCancellationRequested();
        Progress?.Report(new(stage, fraction));
    }
}
