const string Solution = "HpcMarkov.sln";
const string Configuration = "Release";

Task("Build")
    .Description("Compiles the solution; warnings are errors.")
    .Does(() => DotNetBuild(Solution, new DotNetBuildSettings { Configuration = Configuration }));

Task("Lint")
    .Description("Checks formatting and code style.")
    .IsDependentOn("Build")
    .Does(() => DotNetFormat(Solution, new DotNetFormatSettings { VerifyNoChanges = true, NoRestore = true }));
