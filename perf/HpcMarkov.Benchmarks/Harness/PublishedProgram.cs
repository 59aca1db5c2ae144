using System.Diagnostics;
using System.Globalization;
using HpcMarkov.IO;

namespace HpcMarkov.Benchmarks;

/// <summary>Runs the published program in a temporary directory, timed from its start to its exit.</summary>
internal sealed class PublishedProgram : IDisposable
{
    public static readonly string Launcher =
        Path.GetFullPath("artifacts/cli/hpcmarkov" + (OperatingSystem.IsWindows() ? ".exe" : ""));

    private const string GnuTime = "/usr/bin/time", PeakFile = "peak";

    private readonly DirectoryInfo directory = Directory.CreateTempSubdirectory("hpcmarkov-bench-");
    private readonly Dictionary<(string, string?), Measurement> measured = [];
    private readonly Dictionary<string, string> files = [];

    /// <summary>The name of an input file, which is written the first time that its key is seen.</summary>
    public string Input(string key, Func<RealArray> create)
    {
        if (files.TryAdd(key, $"input{files.Count}.npy"))
        {
            ArrayFile.Write(FullPath(files[key]), create());
        }

        return files[key];
    }

    public string FullPath(string name) => Path.Combine(directory.FullName, name);

    /// <summary>Has every command timed anew, so that the two sides of a ratio meet the machine in the same state.</summary>
    public void Forget() => measured.Clear();

    /// <summary>Times a command line, or recalls its time. A slow one is run less often.</summary>
    /// <param name="line">The arguments, separated by spaces.</param>
    /// <param name="switchedOff">An environment variable to set to 0.</param>
    public Measurement Measure(string line, string? switchedOff = null)
    {
        if (measured.TryGetValue((line, switchedOff), out Measurement? known))
        {
            return known;
        }

        Console.WriteLine($"hpcmarkov {line}");
        (int most, double budget) = Settings.Current.Quick ? (5, 3) : (11, 60);
        bool watched = OperatingSystem.IsLinux() && File.Exists(GnuTime);
        ProcessStartInfo start = watched
            ? new(GnuTime, ["-f", "%M", "-o", PeakFile, Launcher, .. line.Split(' ')])
            : new(Launcher, line.Split(' '));
        start.WorkingDirectory = directory.FullName;
        if (switchedOff is not null)
        {
            start.Environment[switchedOff] = "0";
        }

        List<double> runs = [];
        double peak = watched ? 0 : double.NaN;
        while (runs.Count < most && runs.Sum() < (runs.Count < 3 ? 2.5 * budget : budget))
        {
            runs.Add(Timing.Once(() => ChildProcess.Run(start)));
            string kibibytes = watched ? File.ReadAllText(FullPath(PeakFile)) : "0";
            peak = Math.Max(peak, 1024 * double.Parse(kibibytes, CultureInfo.InvariantCulture));
        }

        return measured[(line, switchedOff)] = new(new([.. runs.Order()]), peak);
    }

    public void Dispose() => directory.Delete(recursive: true);

    /// <summary>The times of a command, and the most memory that any run of it held.</summary>
    internal sealed record Measurement(Timing Time, double PeakBytes);
}
