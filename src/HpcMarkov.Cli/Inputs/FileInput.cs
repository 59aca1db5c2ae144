using HpcMarkov.IO;

namespace HpcMarkov.Cli;

/// <summary>Opens the file or standard input that an option names, and reads the options that describe text.</summary>
internal static class FileInput
{
    public static readonly OptionSpec Vectors = new(
        "vectors", "FILE", "One vector of length n, or the columns of an n x K array.", OptionKind.InputFile);

    private static readonly OptionSpec Delimiter = new(
        "delimiter", "NAME", "For text, if detection fails: comma, semicolon, tab, space or bar.");

    private static readonly OptionSpec DecimalMark = new("decimal", "MARK", "For text, if it is ambiguous: point or comma.");

    private static readonly OptionSpec Header = new(
        "header", "yes|no", "For text: whether a first row of numbers holds column names.");

    public static readonly OptionSpec[] TextOptions = [Delimiter, DecimalMark, Header];

    /// <summary>Calls <paramref name="read"/> with the open stream and its name.</summary>
    public static T Read<T>(Request request, OptionSpec option, RunContext context, Func<Stream, string, T> read)
    {
        string path = request.Path(option);
        bool piped = path == Request.StandardStream;
        using Stream stream = piped
            ? context.OpenStandardInput?.Invoke() ?? throw new UsageException($"{option} cannot read standard input here.")
            : ArrayFile.Open(path);
        return read(stream, piped ? "standard input" : path);
    }

    public static RealArray ReadVectors(Request request, int order, RunContext context) => Read(
        request, Vectors, context,
        (stream, name) => ArrayFile.ReadVectors(stream, name, order, ReadOptions(request), context.CancellationToken));

    public static ReadOptions ReadOptions(Request request) => new()
    {
        Delimiter = request.Text(Delimiter) switch
        {
            null => null,
            "comma" or "," => ',',
            "semicolon" or ";" => ';',
            "tab" or "\t" => '\t',
            "space" or " " => ' ',
            "bar" or "|" => '|',
            _ => throw request.Invalid(Delimiter, "comma, semicolon, tab, space or bar"),
        },
        DecimalMark = request.Text(DecimalMark) switch
        {
            null => null,
            "point" or "." => '.',
            "comma" or "," => ',',
            _ => throw request.Invalid(DecimalMark, "point or comma"),
        },
        Header = request.Text(Header) switch
        {
            null => null,
            "yes" or "true" => true,
            "no" or "false" => false,
            _ => throw request.Invalid(Header, "yes or no"),
        },
    };
}
