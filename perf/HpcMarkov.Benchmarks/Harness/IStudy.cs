namespace HpcMarkov.Benchmarks;

/// <summary>
/// A topic that times itself, because its cases are other processes or take too long to repeat. All are found and run.
/// </summary>
internal interface IStudy
{
    /// <summary>Runs the cases that <see cref="Settings.Selects"/> allows.</summary>
    IEnumerable<Table> Run();
}
