using System.Globalization;

namespace HpcMarkov.IO;

/// <summary>Where the data of a text file begin, which of their columns hold labels, and the header above them.</summary>
internal sealed record TextLayout(int FirstLine, bool[] IsLabel, string[] Header)
{
    private const int SampleRows = 1000;

    public static TextLayout Find(IEnumerable<TextRow> all, string name)
    {
        List<TextRow> rows = [];
        int numericRows = 0;
        foreach (TextRow row in all.Where(row => !row.IsRule))
        {
            rows.Add(row);
            if (Numbers(row) > 0 && ++numericRows == SampleRows)
            {
                break;
            }
        }

        if (numericRows == 0)
        {
            throw new FileContentException(name, $"it is empty, or holds no numbers");
        }

        // The pattern of words and numbers that accounts for the most numbers is that of the data.
        TextRow typical = rows
            .GroupBy(row => string.Concat(row.Cells.Select(cell => Cell.IsWord(cell) ? 'w' : 'n')))
            .MaxBy(group => (group.Sum(Numbers), -group.Key.Length))!
            .First(row => Numbers(row) > 0);
        var layout = new TextLayout(0, Array.ConvertAll(typical.Cells, Cell.IsWord), []);
        int first = rows.FindIndex(layout.IsData);

        // A row of mostly numbers just above is damaged data, to be refused; it is not a title.
        while (first > 0 && layout.IsDamagedData(rows[first - 1]))
        {
            first--;
        }

        // So is "about 2.5" between the name of a single column and its values.
        if (first > 1 && rows[first - 1].Cells is [var doubtful] && Cell.IsAnnotatedNumber(doubtful)
            && IsFullRowOfNames(rows[first - 2]) && rows[first - 2].Cells is [var above] && !above.Contains(' '))
        {
            first--;
        }

        // Under the names there may be a row of units.
        int header = first - 1;
        if (first > 1 && typical.Cells.Length > 1 && IsFullRowOfNames(rows[first - 2]) && IsUnits(rows[first - 1]))
        {
            header--;
        }

        return layout with { FirstLine = rows[first].Line, Header = header < 0 ? [] : rows[header].Cells };

        bool IsFullRowOfNames(TextRow row) => row.Cells.Length == typical.Cells.Length && Array.TrueForAll(row.Cells, Cell.IsWord);
    }

    /// <summary>True for 0, 1, 2, ...: the names that pandas gives to unnamed columns.</summary>
    public static bool IsCounting(IEnumerable<string> cells) =>
        cells.Select((cell, i) => cell == i.ToString(CultureInfo.InvariantCulture)).All(counts => counts);

    /// <summary>True if the row has a number, and words only where the data have labels.</summary>
    public bool IsData(TextRow row) => StrayWords(row) == 0 && Numbers(row) > 0;

    private bool IsDamagedData(TextRow row) =>
        row.Cells is [""] || (row.Cells.Length == IsLabel.Length && Numbers(row) >= Math.Max(1, StrayWords(row)));

    private int StrayWords(TextRow row) => row.Cells.Where((cell, i) => Cell.IsWord(cell) && !IsLabel.ElementAtOrDefault(i)).Count();

    private static int Numbers(TextRow row) => row.Cells.Count(cell => cell.Length > 0 && !Cell.IsWord(cell));

    private static bool IsUnits(TextRow row) => Array.TrueForAll(row.Cells, cell => cell is [] or ['(', .., ')'] or ['[', .., ']']);
}
