// --install=false leaves the machine as it is: no Debian package is installed, and MKL is not fetched.
bool MayInstall => Argument("install", true);
bool InContinuousIntegration => HasEnvironmentVariable("CI");

// Installs the Debian packages that are missing, where that needs no password. Otherwise says what is lost.
void InstallPackages(IEnumerable<string> packages, string loss)
{
    var debian = FileExists("/usr/bin/apt-get");
    var missing = string.Join(" ", packages.Where(package =>
        !debian || !Succeeds("dpkg-query", $"-W -f ${{Status}} {package}", "ok installed")));
    if (missing.Length == 0)
    {
        return;
    }

    var (shell, prefix) = Environment.IsPrivilegedProcess ? ("env", "") : ("sudo", "-n env ");
    var apt = prefix + "DEBIAN_FRONTEND=noninteractive apt-get -qq";
    if (debian && MayInstall && Succeeds(shell, $"{apt} update")
        && Succeeds(shell, $"{apt} install -y --no-install-recommends {missing}"))
    {
        Information($"Installed {missing}.");
        return;
    }

    Skip($"These Debian packages were not installed: {missing}. Unless the system has them in another form, {loss}.");
}

// Continuous integration skips nothing.
void Skip(string message)
{
    if (InContinuousIntegration)
    {
        throw new CakeException(message);
    }

    Warning(message);
}

IEnumerable<string> PackagesIn(string list) =>
    System.IO.File.ReadLines(list).Select(line => line.Split('#')[0].Trim()).Where(line => line.Length > 0);

bool Succeeds(string program, string arguments, string expectedOutput = "")
{
    try
    {
        var settings = new ProcessSettings { Arguments = arguments, RedirectStandardOutput = true, RedirectStandardError = true };
        return StartProcess(program, settings, out var output) == 0 && string.Concat(output).Contains(expectedOutput);
    }
    catch (System.ComponentModel.Win32Exception)
    {
        return false;
    }
}
