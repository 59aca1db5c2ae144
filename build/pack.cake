const string PackageDirectory = "artifacts/packages";

Task("Pack")
    .Description("Leaves the libraries and the hpcmarkov tool, with their symbols, in artifacts/packages.")
    .IsDependentOn("Build")
    .Does(() =>
    {
        CleanDirectory(PackageDirectory);
        DotNetPack(
            Solution, new DotNetPackSettings { Configuration = Configuration, NoBuild = true, OutputDirectory = PackageDirectory });
    });
