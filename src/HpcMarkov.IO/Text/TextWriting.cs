using System.Globalization;

namespace HpcMarkov.IO;

/// <summary>Writes numbers as the shortest text that reads back to the same bits.</summary>
internal static class TextWriting
{
    public static void WriteTable(Stream stream, RealArray array, char delimiter, CancellationToken cancellationToken)
    {
        using StreamWriter writer = Open(stream);
        ReadOnlySpan<double> values = array.Values.Span;
        for (int i = 0; i < array.Rows; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int j = 0; j < array.Columns; j++)
            {
                Write(writer, values[(j * array.Rows) + i], j == array.Columns - 1 ? '\n' : delimiter);
            }
        }
    }

    public static void WriteMatrixMarket(Stream stream, RealArray array, CancellationToken cancellationToken)
    {
        using StreamWriter writer = Open(stream);
        writer.Write($"{MatrixMarket.Banner} matrix array real general\n{array.Rows} {array.Columns}\n");
        foreach (double value in array.Values.Span)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Write(writer, value, '\n');
        }
    }

    private static StreamWriter Open(Stream stream) => new(stream, bufferSize: 1 << 16, leaveOpen: true);

    private static void Write(StreamWriter writer, double value, char end)
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, "R", CultureInfo.InvariantCulture);
        writer.Write(text[..length]);

        // With a point in every number, "2,1" cannot be taken for a decimal comma, nor "0" for a header.
        if (double.IsFinite(value) && !text[..length].ContainsAny('.', 'E'))
        {
            writer.Write(".0");
        }

        writer.Write(end);
    }
}
