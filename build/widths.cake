// The runtime picks its vector width at start-up, so each narrower one needs a process of its own.
Task("Widths")
    .Description("Runs the kernel tests at 256 bits, at 128 bits, and with no hardware intrinsics.")
    .IsDependentOn("Build")
    .IsDependeeOf("Default")
    .DoesForEach(new[] { "DOTNET_EnableAVX512", "DOTNET_EnableAVX2", "DOTNET_EnableHWIntrinsic" }, feature =>
    {
        CleanDirectory($"{TestResults}/{feature}");
        DotNetTest("tests/HpcMarkov.Tests", new DotNetTestSettings
        {
            Configuration = Configuration,
            NoBuild = true,
            Filter = "Category=Kernels",
            Loggers = { "trx" },
            ResultsDirectory = $"{TestResults}/{feature}",
            ArgumentCustomization = arguments => arguments.Append($"--environment {feature}=0"),
        });
    });
