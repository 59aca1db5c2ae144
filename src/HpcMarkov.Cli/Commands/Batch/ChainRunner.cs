using System.Collections.Concurrent;

namespace HpcMarkov.Cli;

/// <summary>Runs or skips the jobs of chains, on any threads, and records how each ended.</summary>
internal sealed class ChainRunner(ResultFiles results, CancellationToken cancellationToken)
{
    private static readonly Tally OneDone = Tally.None with { Done = 1 }, OneSkipped = Tally.None with { Skipped = 1 };

    private readonly ConcurrentDictionary<string, Tally> _outcomes = [];
    private readonly ConcurrentQueue<Chain> _postponed = [];

    /// <summary>Runs a chain beside others. If memory is short, which may be their doing, the rest of it is postponed.</summary>
    public void Run(Chain chain, int threads) => Run(chain, threads, alone: false);

    /// <summary>Runs what was postponed, one chain at a time, and adds up.</summary>
    public Tally Finish(int threads)
    {
        foreach (Chain chain in _postponed)
        {
            Run(chain, threads, alone: true);
        }

        return _outcomes.OrderBy(pair => pair.Key, StringComparer.Ordinal).Aggregate(Tally.None, (sum, pair) => sum.Plus(pair.Value));
    }

    private void Run(Chain chain, int threads, bool alone)
    {
        foreach ((Job job, Job[] sources) in chain.Links.Where(link => !_outcomes.ContainsKey(link.Job.Id)))
        {
            try
            {
                _outcomes[job.Id] = sources.FirstOrDefault(source => _outcomes[source.Id].Failed > 0) is { } failed
                    ? Record(job, new(ExitCode.SystemFailure, $"Its input comes from the job '{failed.Id}', which failed."))
                    : Run(job, Math.Min(threads, job.Request.Count(ComputeInput.Threads) ?? threads));
            }
            catch (Exception error) when (!alone && error.GetBaseException() is OutOfMemoryException)
            {
                _postponed.Enqueue(chain);
                return;
            }
            catch (Exception error)
            {
                // A job that was stopped has not failed, and keeps whatever result it had.
                cancellationToken.ThrowIfCancellationRequested();
                _outcomes[job.Id] = Record(job, Failure.From(error));
            }
        }
    }

    private Tally Run(Job job, int threads)
    {
        cancellationToken.ThrowIfCancellationRequested();

        // Taken before the work, so that an input that changes meanwhile is not credited with this result.
        string? inputs = Fingerprint.OfInputs(job, cancellationToken);
        if (results.Recorded(job) is { } recorded && recorded == Fingerprint.WithOutputs(inputs, job, cancellationToken))
        {
            return OneSkipped;
        }

        Result result = job.Command.Run(job.On(threads), new RunContext { CancellationToken = cancellationToken });
        if (result.ExitCode != ExitCode.Done)
        {
            return Record(job, new(result.ExitCode, string.Join(' ', result.Warnings)));
        }

        results.Write(job, result, Fingerprint.WithOutputs(inputs, job, cancellationToken));
        return OneDone;
    }

    private Tally Record(Job job, Failure failure)
    {
        string message = $"The job '{job.Id}' failed: {failure.Message}";
        try
        {
            results.Write(job, failure);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            message += error.Message == failure.Message ? "" : " " + error.Message;
        }

        return new(0, 0, 1, [message]);
    }
}
