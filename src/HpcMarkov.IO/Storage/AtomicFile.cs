namespace HpcMarkov.IO;

/// <summary>Writes a file so that it appears whole or not at all, and an earlier one survives any failure.</summary>
/// <remarks>A symbolic link is followed. A pipe or device, which cannot be replaced, is written in place.</remarks>
public static class AtomicFile
{
    /// <summary>Checks that a file could be written, and changes nothing. Call it before long work.</summary>
    /// <param name="path">The file to be written later.</param>
    /// <exception cref="IOException">The directory is missing, or the system refuses a new file.</exception>
    /// <exception cref="UnauthorizedAccessException">The path is a directory, or is protected.</exception>
    public static void EnsureWritable(string path) => Explained(path, target =>
    {
        // Opening a named pipe to try it would end its reader's input.
        bool mayBeSpecial = target.Exists ? target.Length == 0 : File.Exists(path);
        if (!mayBeSpecial)
        {
            CreateBeside(target, FileOptions.DeleteOnClose).Dispose();
        }
    });

    /// <summary>Writes to a temporary file in the same directory, then renames it.</summary>
    /// <param name="path">The file to create or replace.</param>
    /// <param name="write">Writes the content. If it throws, nothing is left behind.</param>
    /// <exception cref="IOException">The directory is missing, or the disk is full.</exception>
    /// <exception cref="UnauthorizedAccessException">The path is a directory, or is protected.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(write);
        Explained(path, target =>
        {
            using FileStream? special = OpenIfSpecial(path, target);
            if (special is null)
            {
                Replace(target, write);
            }
            else
            {
                write(special);
            }
        });
    }

    private static void Replace(FileInfo target, Action<Stream> write)
    {
        FileStream stream = CreateBeside(target, FileOptions.None);
        try
        {
            using (stream)
            {
                if (target.Exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, target.UnixFileMode);
                }

                write(stream);

                // A network file system reports a full disk only now, and a crash must not find the name before the data.
                stream.Flush(flushToDisk: true);
            }

            File.Move(stream.Name, target.FullName, overwrite: true);
        }
        catch
        {
            File.Delete(stream.Name);
            throw;
        }
    }

    private static FileStream CreateBeside(FileInfo target, FileOptions options) => new(
        Path.Join(target.DirectoryName, $".hpcmarkov-{Path.GetRandomFileName()}.tmp"),
        FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16, options);

    // .NET does not tell a file's type. Pipes and devices have length zero, and only a regular file can be truncated.
    private static FileStream? OpenIfSpecial(string path, FileInfo target)
    {
        if (!File.Exists(path) || target is { Exists: true, Length: > 0 })
        {
            return null;
        }

        FileStream stream;
        try
        {
            stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        }
        catch (FileNotFoundException)
        {
            return null; // A link to a file that is yet to be written.
        }

        try
        {
            stream.SetLength(stream.Length);
        }
        catch (Exception error) when (error is IOException or NotSupportedException)
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }

    // The system's messages name the temporary file; the user knows only the path they gave.
    private static void Explained(string path, Action<FileInfo> action)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        try
        {
            var target = new FileInfo(path);
            target = target.LinkTarget is null ? target : new FileInfo(target.ResolveLinkTarget(true)!.FullName);
            if (Directory.Exists(path) || target is { Exists: true, IsReadOnly: true })
            {
                throw new UnauthorizedAccessException();
            }

            action(target.Name.Length > 0 ? target : throw new DirectoryNotFoundException());
        }
        catch (IOException error) when (error is DirectoryNotFoundException or FileNotFoundException)
        {
            throw new DirectoryNotFoundException($"Cannot write {path}: its directory does not exist.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            string cause = Directory.Exists(path) ? "it is a directory" : "permission is denied";
            throw new UnauthorizedAccessException($"Cannot write {path}: {cause}.", error);
        }
        catch (IOException error)
        {
            throw new IOException($"Cannot write {path}: {error.Message.Split(" : '")[0].TrimEnd('.')}.", error);
        }
    }
}
