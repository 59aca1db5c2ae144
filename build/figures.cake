Task("Figures")
    .Description("Redraws the paper's four figures in docs/figures. --filter=A,B picks some.")
    .Does(() =>
    {
        InstallPackages(PackagesIn("build/native.packages"), "the dense case takes several times as long");
        var arguments = new ProcessArgumentBuilder().Append("docs/figures").Append("500");
        foreach (var name in Argument("filter", "").Split(',', StringSplitOptions.RemoveEmptyEntries))
        {
            arguments.AppendQuoted(name);
        }

        DotNetRun("perf/HpcMarkov.Figures", arguments, new DotNetRunSettings { Configuration = Configuration });
    });
