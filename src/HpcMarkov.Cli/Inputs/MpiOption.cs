namespace HpcMarkov.Cli;

/// <summary>Kept apart from the code that uses MPI, so that a run without it loads none of that.</summary>
internal static class MpiOption
{
    public static readonly OptionSpec Flag = new("mpi", "", "Share the work among the ranks of mpiexec or srun.", OptionKind.Flag);
}
