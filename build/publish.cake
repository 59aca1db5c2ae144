const string CliDirectory = "artifacts/cli";

Task("Publish")
    .Description("Leaves the program at artifacts/cli/hpcmarkov.")
    .Does(() =>
    {
        // The assemblies inline one another, which an incremental build does not track: a stale one would crash at start-up.
        const string Scratch = "artifacts/precompiled";
        CleanDirectory(Scratch);
        CleanDirectory(CliDirectory);

        // Self-contained, so that the folder runs on compute nodes that have no .NET.
        DotNetPublish("src/HpcMarkov.Cli", new DotNetPublishSettings
        {
            Configuration = Configuration,
            OutputDirectory = CliDirectory,
            SelfContained = true,
            ArgumentCustomization = arguments =>
                arguments.Append($"--use-current-runtime -p:Precompile=true --artifacts-path {Scratch}"),
        });

        // Assembly names ignore case, so only the launcher can share the library's name.
        var extension = IsRunningOnWindows() ? ".exe" : "";
        MoveFile($"{CliDirectory}/HpcMarkov.Cli{extension}", $"{CliDirectory}/hpcmarkov{extension}");
    });
