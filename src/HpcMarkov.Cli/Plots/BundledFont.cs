using System.Reflection.PortableExecutable;
using ScottPlot;
using SkiaSharp;

namespace HpcMarkov.Cli;

/// <summary>
/// Inter, for machines that have no fonts. Its package holds it inside an assembly, which is read here but never loaded.
/// </summary>
internal sealed class BundledFont : IFontResolver
{
    public const string Name = "Inter";

    private const string File = "Inter-Regular.ttf";

    private readonly byte[] bytes = Extract();

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        SKTypeface.FromData(SKData.CreateCopy(bytes));

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => SKTypeface.FromData(SKData.CreateCopy(bytes));

    /// <summary>The assembly's one resource is its length, an index of (path, offset, size), and then the files.</summary>
    private static byte[] Extract()
    {
        using var image = new PEReader(typeof(BundledFont).Assembly.GetManifestResourceStream(Name)!);
        DirectoryEntry resources = image.PEHeaders.CorHeader!.ResourcesDirectory;
        byte[] archive =
            [.. image.GetSectionData(resources.RelativeVirtualAddress).GetContent(sizeof(int), resources.Size - sizeof(int))];
        using var index = new BinaryReader(new MemoryStream(archive));
        (int files, _, int count) = (sizeof(int) + index.ReadInt32(), index.ReadInt32(), index.ReadInt32());
        for (int i = 0; i < count; i++)
        {
            (string path, int offset, int size) = (index.ReadString(), index.ReadInt32(), index.ReadInt32());
            if (path.EndsWith(File, StringComparison.Ordinal))
            {
                return archive[(files + offset)..(files + offset + size)];
            }
        }

        throw new InvalidDataException($"The font package does not hold {File}.");
    }
}
