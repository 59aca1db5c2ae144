using System.ComponentModel;
using System.Globalization;
using HpcMarkov.IO;

namespace HpcMarkov.Benchmarks;

/// <summary>Times SciPy inside its own process, so that starting Python does not count.</summary>
internal static class SciPy
{
    private static readonly Lazy<string?> Interpreter = new(Find);

    /// <summary>The median time of "solve" or "logm", or NaN without SciPy.</summary>
    public static double Seconds(string task, double[] column)
    {
        if (Interpreter.Value is not { } python)
        {
            return double.NaN;
        }

        string script = Path.Combine(AppContext.BaseDirectory, "Peers", "scipy_peer.py");
        string file = Path.Combine(Settings.OutputDirectory, "column.npy");
        ArrayFile.Write(file, new(column));
        string output = ChildProcess.Run(new(python, [script, task, file, $"{Timing.Budget}"]));
        File.Delete(file);
        return double.Parse(output.Trim().Split('\n')[^1], CultureInfo.InvariantCulture);
    }

    private static string? Find()
    {
        foreach (string python in new[] { "/usr/bin/python3", "python3" })
        {
            try
            {
                Console.Write("SciPy " + ChildProcess.Run(new(python, ["-c", "import scipy; print(scipy.__version__)"])));
                return python;
            }
            catch (Exception error) when (error is Win32Exception or InvalidOperationException)
            {
                Console.WriteLine($"{python} has no SciPy.");
            }
        }

        Console.WriteLine("Skipping SciPy.");
        return null;
    }
}
