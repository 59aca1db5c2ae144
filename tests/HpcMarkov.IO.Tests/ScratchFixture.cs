namespace HpcMarkov.IO.Tests;

/// <summary>Gives each test an empty directory.</summary>
public abstract class ScratchFixture
{
    protected string Scratch { get; private set; }

    protected IEnumerable<string> ScratchNames => Directory.GetFileSystemEntries(Scratch).Select(Path.GetFileName);

    [SetUp]
    public void CreateScratch() => Scratch = Directory.CreateTempSubdirectory("hpcmarkov-").FullName;

    [TearDown]
    public void DeleteScratch() => Directory.Delete(Scratch, recursive: true);

    protected string At(string name) => Path.Join(Scratch, name);
}
