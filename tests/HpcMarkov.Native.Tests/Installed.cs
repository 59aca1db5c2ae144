namespace HpcMarkov.Native.Tests;

/// <summary>Loads what a test needs. A missing library skips the test, and fails it in continuous integration.</summary>
internal static class Installed
{
    /// <summary>A native backend comes new, with no plans cached.</summary>
    public static Backend Backend(string name)
    {
        try
        {
            return name switch { "fftw" => FftwBackend.Load(), "mkl" => MklBackend.Load(), _ => HpcMarkov.Backend.Managed };
        }
        catch (NotSupportedException error)
        {
            Missing(error.Message);
            throw;
        }
    }

    public static void Missing(string reason)
    {
        Assert.That(Environment.GetEnvironmentVariable("CI"), Is.Null, reason);
        Assert.Ignore(reason);
    }
}
