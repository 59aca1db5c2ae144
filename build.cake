// Each file in build/ holds the targets of one topic. A target joins the default run with IsDependeeOf("Default"),
// or the longer run of continuous integration with IsDependeeOf("CI").
#load "build/*.cake"

Task("Default")
    .Description("Builds, lints and tests.")
    .IsDependentOn("Lint")
    .IsDependentOn("Test");

Task("CI")
    .Description("The default run, and the checks that need the Debian packages in build/*.packages.")
    .IsDependentOn("Default");

RunTarget(Argument("target", "Default"));
