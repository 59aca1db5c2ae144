using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace HpcMarkov.IO;

/// <summary>The cells of one row, and its line number. A ruled line, such as "-----", has no cells.</summary>
internal readonly record struct TextRow(int Line, string[] Cells)
{
    public bool IsRule => Cells.Length == 0;
}

/// <summary>Removes comments from text, and splits it into rows.</summary>
internal static partial class TextLines
{
    /// <summary>Blanks the comments and keeps the line numbers.</summary>
    /// <param name="text">The decoded file.</param>
    /// <param name="heading">The last comment above all content, where <c>numpy.savetxt</c> puts column names.</param>
    public static string WithoutComments(string text, out string heading)
    {
        heading = "";
        if (text.AsSpan().IndexOfAny("#%!/") < 0)
        {
            return text;
        }

        var kept = new StringBuilder(text.Length + 1);
        bool contentSeen = false;
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            ReadOnlySpan<char> line = text.AsSpan(range), trimmed = line.Trim();
            if (trimmed is ['#' or '%' or '!', ..] or ['/', '/', ..] && !SpreadsheetError().IsMatch(trimmed))
            {
                heading = contentSeen ? heading : trimmed.TrimStart("#%!/ ").ToString();
                line = [];
            }
            else if (line.Contains('#') && !line.Contains('"'))
            {
                foreach (ValueMatch comment in TrailingComment().EnumerateMatches(line))
                {
                    line = line[..comment.Index];
                    break;
                }
            }

            contentSeen |= !line.IsWhiteSpace();
            kept.Append(line).Append('\n');
        }

        return kept.ToString();
    }

    /// <summary>The rows that hold anything, with their cells trimmed.</summary>
    public static IEnumerable<TextRow> Split(string text, char delimiter, string name)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = delimiter == ' ' ? [] : [' '],
        };
        using var parser = new CsvParser(new StringReader(delimiter == ' ' ? text.Replace('\t', ' ') : text), configuration);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            if (parser.RawRow > line && int.IsOddInteger(parser.RawRecord.AsSpan().Count('"')))
            {
                throw new FileContentException($"{name}, line {line}", $"a quotation mark is never closed");
            }

            string[] cells = parser.Record!;
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = cells[i].Trim();
            }

            if (Array.TrueForAll(cells, cell => cell.Length == 0))
            {
                // pandas writes a gap in a single column as "".
                if (parser.RawRecord.AsSpan().Trim() is "\"\"")
                {
                    yield return new TextRow(line, [""]);
                }
            }
            else if (Array.TrueForAll(cells, IsRuled) && Array.Exists(cells, cell => cell.Length >= 3))
            {
                yield return new TextRow(line, []);
            }
            else
            {
                bool padded = delimiter == ' ' && Array.IndexOf(cells, "") >= 0;
                yield return new TextRow(line, padded ? Array.FindAll(cells, cell => cell.Length > 0) : cells);
            }
        }
    }

    private static bool IsRuled(string cell) => cell.AsSpan().Trim("-=_` ").IsEmpty;

    // #N/A, #DIV/0! and their like are missing values, not comments.
    [GeneratedRegex(@"^#(?:N/A|NV|[A-Z/0]+[!?])(?:$|[,;|\t])")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"(?<=[0-9.])[ \t]+#(?!N/A|NV|[A-Z/0]+[!?])")]
    private static partial Regex TrailingComment();
}
