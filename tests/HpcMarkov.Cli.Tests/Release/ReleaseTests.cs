using System.Text.Json;
using HpcMarkov.IO;

namespace HpcMarkov.Cli.Tests;

/// <summary>What a release offered and wrote, as record.sh kept it, must go on working. Additions pass.</summary>
[TestFixtureSource(nameof(Versions))]
public class ReleaseTests(string version) : ProgramFixture
{
    private const string Batch = "batch ~/jobs.jsonl --results ~/results";

    /// <summary>The recorded matrices are well conditioned, so a later method may differ only in the last digits.</summary>
    private const double Agreement = 1e-11;

    private static readonly string Recorded = Path.Join(AppContext.BaseDirectory, "Release", "Recorded");

    private static IEnumerable<string> Versions => Directory.GetDirectories(Recorded).Select(Path.GetFileName);

    private Dictionary<string, string>[] Jobs =>
    [
        .. File.ReadLines(Original("jobs.jsonl")).Select(line => JsonElement.Parse(line).EnumerateObject()
            .ToDictionary(key => key.Name, key => AsArgument(key.Value))),
    ];

    [SetUp]
    public void CopyTheRecord()
    {
        Directory.CreateDirectory(At("results"));
        foreach (string file in Directory.GetFiles(Original(""), "*", SearchOption.AllDirectories))
        {
            File.Copy(file, At(Path.GetRelativePath(Original(""), file)));
        }
    }

    [Test]
    public void EveryCommandKeepsItsOptions()
    {
        string[] released = File.ReadAllLines(Original("options.txt"));
        Assert.That(released, Does.Contain("apply --operator VALUE").And.Contain("batch --mpi"));
        foreach (IGrouping<string, string[]> command in released.Select(line => line.Split(' ')).GroupBy(words => words[0]))
        {
            string help = Run($"{command.Key} --help").Output;
            foreach (string[] words in command)
            {
                string value = words is [_, _, "VALUE"] ? " <" : "  ";
                Assert.That(help, Does.Contain($"  {words[1]}{value}"), command.Key);
            }
        }
    }

    [Test]
    public void EveryCommandKeepsItsKeysAndAnswers()
    {
        foreach (Dictionary<string, string> job in Jobs)
        {
            JsonElement before = RecordedJson($"results/{job["id"]}.json"), now = Json(AsCommandLine(job));
            Assert.That(Keys(before).Where(key => key != "/fingerprint: String"), Is.SubsetOf(Keys(now)), job["id"]);
            if (before.TryGetProperty("value", out JsonElement value))
            {
                double allowed = Agreement * Math.Abs(value.GetDouble());
                Assert.That(now.GetProperty("value").GetDouble(), Is.EqualTo(value.GetDouble()).Within(allowed), job["id"]);
            }

            if (job.TryGetValue("out", out string name) && job["command"] != "compute")
            {
                AssertSameArray(At("new-" + name), Original(name));
            }
        }
    }

    [Test]
    public void ComputeStillWritesTheFormatThatTheReleaseReads()
    {
        foreach (Dictionary<string, string> job in Jobs.Where(job => job["command"] == "compute"))
        {
            Json(AsCommandLine(job));
            Dictionary<string, byte[]> before = Arrays(Original(job["out"])), now = Arrays(At("new-" + job["out"]));
            Assert.That(before.Keys, Is.SubsetOf(now.Keys));
            Assert.That(now["version.npy"], Is.EqualTo(before["version.npy"]));
        }
    }

    [Test]
    public void TheBatchResumesWithNothingLeftToDo()
    {
        JsonElement summary = Json(Batch);
        Assert.That(summary.GetProperty("skipped").GetInt32(), Is.EqualTo(Jobs.Length));
        Assert.That(Keys(RecordedJson("batch.json")), Is.SubsetOf(Keys(summary)));
    }

    [Test]
    public void TheBatchRedoesOnlyWhatWasLost()
    {
        File.Delete(At("results/trace-stored.json"));
        File.Delete(At("apply-power.tsv"));
        JsonElement summary = Json(Batch);
        Assert.That(summary.GetProperty("done").GetInt32(), Is.EqualTo(2));
        Assert.That(summary.GetProperty("skipped").GetInt32(), Is.EqualTo(Jobs.Length - 2));
        Assert.That(Keys(RecordedJson("results/trace-stored.json")), Is.SubsetOf(Keys(ResultOf("trace-stored"))));
        AssertSameArray(At("apply-power.tsv"), Original("apply-power.tsv"));
    }

    [Test]
    public void AFailedJobKeepsItsKeysAndStatus()
    {
        File.WriteAllText(At("column.txt"), "1\n2\n");
        Assert.That(Run(Batch).Status, Is.EqualTo(1));
        Assert.That(ResultOf("log").GetProperty("exitStatus").GetInt32(), Is.EqualTo(3));
        Assert.That(ResultOf("log").GetProperty("error").GetString(), Does.Contain("positive definite"));
    }

    [TestCase("logdet --matrix -", "2\n1\n", 0)]
    [TestCase("--version", "", 0)]
    [TestCase("", "", 2)]
    [TestCase("logdet --matrix ~/missing.npy", "", 2)]
    [TestCase("logdet --matrix - --unheard-of 1", "2\n1\n", 2)]
    [TestCase("logdet --matrix -", "1\n2\n", 3)]
    [TestCase("trace --matrix - --function sqrt --tol 1e-30", "2\n1\n", 4)]
    public void ExitStatusesKeepTheirNumbers(string line, string input, int status) =>
        Assert.That(Run(line, input).Status, Is.EqualTo(status));

    [Test]
    public void SignalsKeepTheirStatuses() => Assert.That(((int)ExitCode.Interrupted, (int)ExitCode.Terminated), Is.EqualTo((130, 143)));

    private static string AsArgument(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString() : value.GetRawText().Trim('[', ']').Replace(" ", "");

    /// <summary>The job's inputs are the recorded files, and its output gets a new name.</summary>
    private static string AsCommandLine(Dictionary<string, string> job)
    {
        static string Place(string key) => key switch
        {
            "out" => "~/new-",
            "matrix" or "row" or "series" or "vectors" or "operator" => "~/",
            _ => "",
        };
        string Option(string key) => job[key] == "true" ? $"--{key}" : $"--{key} {Place(key)}{job[key]}";
        IEnumerable<string> options = job.Keys.Except(["id", "command"]).Select(Option);
        return string.Join(' ', options.Prepend(job["command"]));
    }

    /// <summary>Each key's path and kind. A list stands for its first item, as later ones vary with the machine.</summary>
    private static IEnumerable<string> Keys(JsonElement value, string path = "") => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(key => Keys(key.Value, $"{path}/{key.Name}")),
        JsonValueKind.Array => value.EnumerateArray().Take(1).SelectMany(item => Keys(item, path + "[]")),
        JsonValueKind.True or JsonValueKind.False => [$"{path}: Boolean"],
        _ => [$"{path}: {value.ValueKind}"],
    };

    private static void AssertSameArray(string path, string original)
    {
        RealArray now = ArrayFile.Read(path), before = ArrayFile.Read(original);
        double[] expected = before.Values.ToArray();
        Assert.That((now.Rows, now.Columns, now.IsOneDimensional), Is.EqualTo((before.Rows, before.Columns, before.IsOneDimensional)));
        Assert.That(now.Values.ToArray(), Is.EqualTo(expected).Within(Agreement * expected.Max(Math.Abs)), original);
    }

    private static Dictionary<string, byte[]> Arrays(string path)
    {
        using var archive = System.IO.Compression.ZipFile.OpenRead(path);
        return archive.Entries.ToDictionary(entry => entry.Name, entry => new BinaryReader(entry.Open()).ReadBytes((int)entry.Length));
    }

    private string Original(string name) => Path.Join(Recorded, version, name);

    private JsonElement RecordedJson(string name) => JsonElement.Parse(File.ReadAllText(Original(name)));

    private JsonElement ResultOf(string id) => JsonElement.Parse(File.ReadAllText(At($"results/{id}.json")));
}
