const string NativeDirectory = "artifacts/native";

Task("CInterface")
    .Description("Leaves libhpcmarkov.so, its engines and hpcmarkov.h in artifacts/native. Needs Linux and gcc.")
    .Does(() =>
    {
        const string source = "native/HpcMarkov.CInterface", staging = "artifacts/engine";
        CleanDirectory(NativeDirectory);
        var isX64 =
            System.Runtime.InteropServices.RuntimeInformation.OSArchitecture == System.Runtime.InteropServices.Architecture.X64;
        foreach (var level in isX64 ? new[] { "baseline", "x86-64-v3", "x86-64-v4" } : new[] { "baseline" })
        {
            // The engines differ only in the native compiler's instruction set, so the first one's assemblies serve all.
            DotNetPublish(source, new DotNetPublishSettings
            {
                Configuration = Configuration,
                OutputDirectory = staging,
                NoBuild = level != "baseline",
                ArgumentCustomization = arguments =>
                    arguments.Append("--use-current-runtime").Append(level == "baseline" ? "" : $"-p:IlcInstructionSet={level}"),
            });
            MoveFile($"{staging}/HpcMarkov.CInterface.so", $"{NativeDirectory}/libhpcmarkov-{level}.so");
        }

        // An engine cannot be unloaded, so neither may its loader be.
        var status = StartProcess(
            EnvironmentVariable("CC", "gcc"),
            $"-std=c11 -O2 -Wall -Wextra -Werror -shared -fPIC -pthread {source}/loader.c -o {NativeDirectory}/libhpcmarkov.so "
            + "-Wl,-soname,libhpcmarkov.so -Wl,-z,nodelete -ldl -lm");
        if (status != 0)
        {
            throw new CakeException($"Compiling {source}/loader.c failed.");
        }

        CopyFileToDirectory($"{source}/hpcmarkov.h", NativeDirectory);
    });
