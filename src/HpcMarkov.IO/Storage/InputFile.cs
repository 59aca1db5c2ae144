namespace HpcMarkov.IO;

/// <summary>Gives the readers streams of known length, so that they can check a header's claims before they allocate.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new FileNotFoundException($"{path}: there is no such file.", path, error);
        }
        catch (UnauthorizedAccessException error)
        {
            string cause = Directory.Exists(path) ? "it is a directory" : "permission to read it is denied";
            throw new UnauthorizedAccessException($"{path}: {cause}.", error);
        }
    }

    /// <summary>The stream itself if it can seek; else, as for a pipe, a copy in memory.</summary>
    public static Stream Seekable(Stream stream, string name, CancellationToken cancellationToken)
    {
        if (stream.CanSeek)
        {
            return stream;
        }

        var copy = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = ReadOrCancel(stream, buffer, cancellationToken)) > 0;)
        {
            if (copy.Length + count > Array.MaxLength)
            {
                throw new FileContentException(name, $"a pipe is limited to 2 GiB; save the data to a file");
            }

            if (copy.Length + count > copy.Capacity)
            {
                MemoryBudget.Require(2 * (copy.Length + count), $"reading {name}");
            }

            copy.Write(buffer, 0, count);
        }

        copy.Position = 0;
        return copy;
    }

    // A read from an idle pipe or terminal cannot be interrupted, only abandoned.
    private static int ReadOrCancel(Stream stream, byte[] buffer, CancellationToken cancellationToken) =>
        stream.ReadAsync(buffer, cancellationToken).AsTask().WaitAsync(cancellationToken).GetAwaiter().GetResult();
}
