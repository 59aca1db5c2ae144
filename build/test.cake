// .ci/run adds up every .trx file below this folder.
const string TestResults = "artifacts/test-results";

Task("Test")
    .Description("Runs the NUnit tests; --filter=EXPRESSION picks some.")
    .IsDependentOn("Build")
    .Does(() =>
    {
        CleanDirectory($"{TestResults}/unit");
        DotNetTest(Solution, new DotNetTestSettings
        {
            Configuration = Configuration,
            NoBuild = true,
            Filter = Argument<string>("filter", null),
            Loggers = { "trx" },
            ResultsDirectory = $"{TestResults}/unit",
        });
    });
