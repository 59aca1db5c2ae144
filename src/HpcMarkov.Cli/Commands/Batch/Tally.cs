using System.Text.Json;
using System.Text.Json.Nodes;

namespace HpcMarkov.Cli;

/// <summary>How the jobs of one process, or of all ranks, ended.</summary>
/// <param name="Done">Jobs that ran and succeeded.</param>
/// <param name="Skipped">Jobs that had succeeded before.</param>
/// <param name="Failed">Jobs that failed.</param>
/// <param name="Messages">Why the first few did.</param>
internal sealed record Tally(int Done, int Skipped, int Failed, string[] Messages)
{
    /// <summary>The rest are in the result files, and would bury the summary.</summary>
    private const int MessagesShown = 20;

    public static Tally None { get; } = new(0, 0, 0, []);

    public static Tally Parse(string json)
    {
        var items = JsonElement.Parse(json);
        return new(
            items[0].GetInt32(), items[1].GetInt32(), items[2].GetInt32(),
            [.. items.EnumerateArray().Skip(3).Select(item => $"{item}")]);
    }

    public Tally Plus(Tally other) => new(
        Done + other.Done, Skipped + other.Skipped, Failed + other.Failed,
        [.. Messages.Concat(other.Messages).Take(MessagesShown)]);

    public string ToJson() => new JsonArray([Done, Skipped, Failed, .. Messages.Select(message => (JsonNode)message)]).ToJsonString();

    public Result ToResult()
    {
        Result result = new Result().With("jobs", Done + Skipped + Failed)
            .With("done", Done).With("skipped", Skipped).With("failed", Failed);
        result.Warnings.AddRange(Messages);
        if (Failed > Messages.Length)
        {
            result.Warnings.Add($"{Failed - Messages.Length} more jobs failed; see their result files.");
        }

        result.ExitCode = Failed > 0 ? ExitCode.SystemFailure : ExitCode.Done;
        return result;
    }
}
