const string MklVariable = "HPCMARKOV_MKL";

Task("NativeLibraries")
    .Description("Installs FFTW and OpenBLAS, and fetches an MKL for the tests and benchmarks.")
    .IsDependeeOf("Test")
    .Does(() =>
    {
        InstallPackages(PackagesIn("build/native.packages"), "the tests and benchmarks of FFTW and OpenBLAS are skipped");
        if (HasEnvironmentVariable(MklVariable))
        {
            return;
        }

        if (FetchMkl() is { } path)
        {
            // The processes that later targets start inherit it.
            Environment.SetEnvironmentVariable(MklVariable, path);
            Information($"{MklVariable}={path}");
        }
        else
        {
            Skip($"MKL was not fetched. Unless the system has it, or {MklVariable} names it, its tests and benchmarks are skipped.");
        }
    });

string FetchMkl()
{
    const string Project = "build/mkl/Mkl.csproj";
    var suitable = IsRunningOnLinux()
        && System.Runtime.InteropServices.RuntimeInformation.OSArchitecture == System.Runtime.InteropServices.Architecture.X64;
    if (!suitable || !MayInstall || StartProcess("dotnet", $"restore {Project} --verbosity quiet") != 0)
    {
        return null;
    }

    var query = new ProcessSettings { Arguments = $"msbuild {Project} -getProperty:MklLibrary", RedirectStandardOutput = true };
    return StartProcess("dotnet", query, out var output) == 0 && output.LastOrDefault() is { } path && FileExists(path) ? path : null;
}
