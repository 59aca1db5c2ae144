const string CliDirectory = "artifacts/cli";

Task("Publish")
    .Description("Leaves the program at artifacts/cli/hpcmarkov.")
    .Does(() =>
    {
        CleanDirectory(CliDirectory);

        // Self-contained, so that the folder runs on compute nodes that have no .NET.
        DotNetPublish("src/HpcMarkov.Cli", new DotNetPublishSettings
        {
            Configuration = Configuration,
            OutputDirectory = CliDirectory,
            SelfContained = true,
            ArgumentCustomization = arguments => arguments.Append("--use-current-runtime -p:Precompile=true --artifacts-path artifacts/precompiled"),
        });

        // Assembly names ignore case, so only the launcher can share the library's name.
        var extension = IsRunningOnWindows() ? ".exe" : "";
        MoveFile($"{CliDirectory}/HpcMarkov.Cli{extension}", $"{CliDirectory}/hpcmarkov{extension}");
    });
