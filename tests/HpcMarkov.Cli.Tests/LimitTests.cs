using System.Diagnostics;

namespace HpcMarkov.Cli.Tests;

public class LimitTests : ProgramFixture
{
    /// <summary>
    /// The heap limit is what a cgroup's limit becomes. The column alone would fit it, and only the forecast knows the rest.
    /// </summary>
    [TestCase("compute --function log --out ~/f.npz")]
    [TestCase("logdet")]
    public void AJobPastTheMemoryLimitIsRefusedBeforeItsMatrixIsMade(string command)
    {
        string[] arguments = Arguments($"{command} --model fgn:hurst=0.8 --size 2^24");
        using var program = Process.Start(new ProcessStartInfo("dotnet", [ProgramPath, .. arguments])
        {
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = "0x20000000" },
        });
        string errors = program.StandardError.ReadToEnd();
        program.WaitForExit();
        Assert.That(program.ExitCode, Is.EqualTo(1));
        Assert.That(errors, Does.Match(@"this job at order 16777216 needs at least \d,\d{3} MiB, and 5\d\d MiB are available"));
        Assert.That(ScratchNames, Is.Empty);
    }
}
