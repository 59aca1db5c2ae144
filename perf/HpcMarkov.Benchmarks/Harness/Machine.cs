using System.Runtime.InteropServices;
using BenchmarkDotNet.Environments;
using HpcMarkov.Native;

namespace HpcMarkov.Benchmarks;

/// <summary>What the figures were measured on.</summary>
internal static class Machine
{
    public static readonly string[] BackendNames = ["managed", "fftw", "mkl"];

    private static readonly Dictionary<string, Backend?> Backends = [];

    /// <summary>A backend comes new, with no plans cached.</summary>
    public static Backend Load(string name) => name switch
    {
        "managed" => new ManagedBackend(),
        "fftw" => FftwBackend.Load(),
        "mkl" => MklBackend.Load(),
        _ => throw new ArgumentException($"There is no backend {name}.", nameof(name)),
    };

    /// <summary>Says once what is skipped, if the backend is missing.</summary>
    public static bool Has(string name)
    {
        if (Backends.TryAdd(name, null))
        {
            try
            {
                Backends[name] = Load(name);
            }
            catch (NotSupportedException error)
            {
                Console.WriteLine($"Skipping what needs {name}. {error.Message}");
            }
        }

        return Backends[name] is not null;
    }

    public static Table Table()
    {
        var table = new Table("Machine", ["Part", "Measured with"]);
        table.Add(
            "Processor", $"{HostEnvironmentInfo.GetCurrent().Cpu.Value?.ProcessorName}, {ComputeOptions.DefaultThreads} cores");
        table.Add("System", $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}");
        table.Add("Mode", Settings.Current.Quick ? "quick" : "full");
        foreach (string name in BackendNames.Where(Has))
        {
            // Paths belong to one machine, and the table goes into the docs.
            IEnumerable<string> parts = Backends[name]!.Description.Split("; ").Select(part => part.Split(" at ")[0]);
            table.Add($"`{name}`", string.Join("; ", parts));
        }

        return table;
    }
}
