using System.IO.Compression;

namespace HpcMarkov.IO;

/// <summary>Writes a .npz archive. Nothing is compressed: computed doubles barely shrink, and deflate is slow.</summary>
internal sealed class NpzWriter(Stream stream, CancellationToken cancellationToken) : IDisposable
{
    private readonly ZipArchive _archive = new(stream, ZipArchiveMode.Create, leaveOpen: true);

    public void Add(string key, long value)
    {
        using Stream entry = Open(key);
        NpyWriter.Write(entry, value);
    }

    public void Add(string key, string text)
    {
        using Stream entry = Open(key);
        NpyWriter.Write(entry, text);
    }

    public void Add(string key, long[] shape, IReadOnlyList<ReadOnlyMemory<double>> rows)
    {
        using Stream entry = Open(key);
        NpyWriter.Write(entry, shape, fortranOrder: false, rows, cancellationToken);
    }

    public void Dispose() => _archive.Dispose();

    private Stream Open(string key)
    {
        ZipArchiveEntry entry = _archive.CreateEntry(key + ".npy", CompressionLevel.NoCompression);

        // A fixed date gives equal content equal bytes.
        entry.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
        return entry.Open();
    }
}
