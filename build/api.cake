Task("RecordApi")
    .Description("Rewrites PublicAPI.Unshipped.txt of each packed library. What PublicAPI.Shipped.txt promises stays binding.")
    .Does(() =>
    {
        const string header = "#nullable enable\n";
        foreach (var project in GetFiles("{src,native}/*/*.csproj").Where(IsPackedLibrary))
        {
            string shipped = $"{project.GetDirectory()}/PublicAPI.Shipped.txt";
            string unshipped = $"{project.GetDirectory()}/PublicAPI.Unshipped.txt";
            if (!FileExists(shipped))
            {
                System.IO.File.WriteAllText(shipped, header);
            }

            // With an empty record, the analyzer names every public symbol in the form that it wants recorded.
            var before = FileExists(unshipped) ? System.IO.File.ReadAllText(unshipped) : header;
            System.IO.File.WriteAllText(unshipped, header);
            var built = DotNetOutput($"build \"{project}\" -c {Configuration} -tl:off -p:TreatWarningsAsErrors=false", out var lines);
            var symbols = lines
                .Where(line => line.Contains($"{project.GetFilename()}]"))
                .Select(line => System.Text.RegularExpressions.Regex.Match(line, "RS0016: Symbol '(.*)' is not part of"))
                .Where(match => match.Success).Select(match => match.Groups[1].Value + "\n")
                .Distinct().Order(StringComparer.Ordinal).ToList();
            System.IO.File.WriteAllText(unshipped, built ? header + string.Concat(symbols) : before);
            if (!built)
            {
                throw new CakeException(
                    $"{project} does not build:\n{string.Join("\n", lines.Where(line => line.Contains(" error ")))}");
            }

            Information($"{project.GetFilenameWithoutExtension()}: {symbols.Count} symbols.");
        }
    });

bool IsPackedLibrary(FilePath project) =>
    DotNetOutput($"msbuild \"{project}\" -getItem:PackageReference", out var lines)
    && lines.Any(line => line.Contains("PublicApiAnalyzers"));

bool DotNetOutput(string arguments, out List<string> lines)
{
    var settings = new ProcessSettings
    {
        Arguments = arguments,
        RedirectStandardOutput = true,
        EnvironmentVariables = new Dictionary<string, string> { ["DOTNET_CLI_UI_LANGUAGE"] = "en" },
    };
    var status = StartProcess("dotnet", settings, out var output);
    lines = output.ToList();
    return status == 0;
}
