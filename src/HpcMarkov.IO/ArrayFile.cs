namespace HpcMarkov.IO;

/// <summary>Reads and writes arrays as .npy, Matrix Market or text. Reading goes by the content, not by the name.</summary>
/// <remarks>
/// What is read is never empty, and every value is finite. A file that is damaged, ambiguous or of the wrong shape
/// gives a <see cref="FileContentException"/>. A stream is left open, and its <c>name</c> is used only in messages.
/// </remarks>
public static class ArrayFile
{
    /// <summary>Opens a file for the readers that take a stream, with a plain message if it is missing or protected.</summary>
    public static Stream Open(string path) => InputFile.Open(path);

    /// <summary>Reads a vector or a matrix from a file.</summary>
    public static RealArray Read(string path, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        using Stream stream = Open(path);
        return Read(stream, path, options, cancellationToken);
    }

    /// <summary>Reads a vector or a matrix. A single row or column of text is a vector.</summary>
    public static RealArray Read(
        Stream stream, string name, ReadOptions? options = null, CancellationToken cancellationToken = default) =>
        ReadNamed(stream, name, options, null, cancellationToken).Array;

    /// <summary>Reads the columns of an array of <paramref name="order"/> rows, or one row of that length.</summary>
    public static RealArray ReadVectors(
        Stream stream, string name, int order, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        RealArray array = ReadNamed(stream, name, options, order, cancellationToken).Array;
        if (array.Rows == order || (array.Rows == 1 && array.Columns == order))
        {
            return array;
        }

        string hint = array.Columns == order ? "; the vectors must be its columns, so transpose it" : "";
        throw new FileContentException(name, $"its vectors have length {array.Rows}, but the matrix has order {order}{hint}");
    }

    /// <summary>Reads a single row or column, or the one that <see cref="ReadOptions.Column"/> chooses.</summary>
    public static Memory<double> ReadSeries(
        Stream stream, string name, ReadOptions? options = null, CancellationToken cancellationToken = default) =>
        ReadNamed(stream, name, options, null, cancellationToken).AsVector();

    /// <summary>Reads the first column of a symmetric Toeplitz matrix, given as a row, a column or the whole matrix.</summary>
    public static Memory<double> ReadToeplitzColumn(
        Stream stream, string name, ReadOptions? options = null, CancellationToken cancellationToken = default) =>
        ReadNamed(stream, name, options, null, cancellationToken).AsToeplitzColumn();

    /// <summary>Writes a file atomically, as .npy, .csv, .tsv or .mtx by its extension, and else as plain text.</summary>
    public static void Write(string path, RealArray array, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(array);
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArrayFormat format = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".npy" => ArrayFormat.NumPy,
            ".csv" => ArrayFormat.CommaSeparated,
            ".tsv" => ArrayFormat.TabSeparated,
            ".mtx" => ArrayFormat.MatrixMarket,
            _ => ArrayFormat.Text,
        };
        AtomicFile.Write(path, stream => Write(stream, array, format, cancellationToken));
    }

    /// <summary>Writes an array to a stream.</summary>
    public static void Write(Stream stream, RealArray array, ArrayFormat format, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(array);
        switch (format)
        {
            case ArrayFormat.NumPy: NpyWriter.Write(stream, array, cancellationToken); break;
            case ArrayFormat.MatrixMarket: TextWriting.WriteMatrixMarket(stream, array, cancellationToken); break;
            case ArrayFormat.CommaSeparated: TextWriting.WriteTable(stream, array, ',', cancellationToken); break;
            case ArrayFormat.TabSeparated: TextWriting.WriteTable(stream, array, '\t', cancellationToken); break;
            case ArrayFormat.Text: TextWriting.WriteTable(stream, array, ' ', cancellationToken); break;
            default: throw new ArgumentOutOfRangeException(nameof(format));
        }
    }

    private static NamedArray ReadNamed(Stream stream, string name, ReadOptions? options, int? expectedRows, CancellationToken token)
    {
        ArgumentNullException.ThrowIfNull(stream);
        options ??= new ReadOptions();
        stream = InputFile.Seekable(stream, name, token);
        Span<byte> start = stackalloc byte[NpyHeader.Magic.Length];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        stream.Seek(-start.Length, SeekOrigin.Current);

        RealArray array;
        if (start.SequenceEqual(NpyHeader.Magic))
        {
            array = new NpyReader(stream, stream.Length - stream.Position, name, token).ReadArray();
        }
        else if (start.StartsWith(NpzReader.Magic))
        {
            array = ReadSoleArray(stream, name, token);
        }
        else
        {
            string text = TextDecoder.Read(stream, name);
            if (!text.AsSpan().TrimStart().StartsWith(MatrixMarket.Banner, StringComparison.OrdinalIgnoreCase))
            {
                return TextTable.Read(text, name, options, expectedRows, token);
            }

            array = MatrixMarket.Read(text, name, token);
        }

        if (options.Column is { } column)
        {
            array = new RealArray(array.Column(NamedArray.FindColumn(column, [], array.Columns, name)));
        }

        return new NamedArray(array, name, [], null);
    }

    private static RealArray ReadSoleArray(Stream stream, string name, CancellationToken cancellationToken)
    {
        using var archive = new NpzReader(stream, name, cancellationToken);
        return archive.Keys is [string key]
            ? archive.Read(key, reader => reader.ReadArray())
            : throw new FileContentException(name, $"it is an archive or workbook with {archive.Keys.Count} .npy arrays, not one");
    }
}
