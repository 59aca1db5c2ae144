Task("Bench")
    .Description("Runs the benchmarks. --quick takes minutes; --filter=A,B picks some; --largest=N caps n; --docs updates docs/.")
    .IsDependentOn("NativeLibraries")
    .IsDependentOn("Publish")
    .Does(() =>
    {
        InstallPackages(new[] { "python3-scipy", "time" }, "SciPy's times and the program's peak memory are left out");
        var arguments = new ProcessArgumentBuilder();
        foreach (var flag in new[] { "quick", "docs" }.Where(flag => HasArgument(flag)))
        {
            arguments.Append($"--{flag}");
        }

        foreach (var option in new[] { "filter", "largest" }.Where(option => HasArgument(option)))
        {
            arguments.Append($"--{option}").AppendQuoted(Argument<string>(option));
        }

        DotNetRun("perf/HpcMarkov.Benchmarks", arguments, new DotNetRunSettings { Configuration = Configuration });
    });
