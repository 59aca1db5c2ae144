Task("Mpi")
    .Description("Installs MPICH for the tests and benchmarks, and in continuous integration also Open MPI.")
    .IsDependeeOf("Test")
    .IsDependeeOf("Bench")
    .Does(() =>
    {
        InstallPackages(PackagesIn("build/mpi.packages"), "the tests and benchmarks of MPI are skipped");
        if (!InContinuousIntegration || !MayInstall || FileExists("/usr/bin/mpiexec.openmpi"))
        {
            return;
        }

        // Debian would make Open MPI the machine's mpiexec, so the present choice is fixed first.
        var (shell, prefix) = Environment.IsPrivilegedProcess ? ("env", "") : ("sudo", "-n ");
        var present = new System.IO.FileInfo("/etc/alternatives/mpirun").LinkTarget;
        if (present is not null && !Succeeds(shell, $"{prefix}update-alternatives --set mpirun {present}"))
        {
            throw new CakeException("Open MPI cannot be installed without replacing this machine's mpiexec.");
        }

        InstallPackages(new[] { "openmpi-bin" }, "the tests of Open MPI are skipped");
    });
