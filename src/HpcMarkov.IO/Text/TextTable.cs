namespace HpcMarkov.IO;

/// <summary>The numbers of a text file. A bad cell is an error only once its column is asked for.</summary>
internal sealed class TextTable
{
    private readonly string _name;
    private readonly char _decimalMark;
    private readonly List<double> _values = [];
    private readonly List<int> _lines = [];
    private readonly (int Line, string Cell)?[] _firstFaults;
    private readonly bool[] _used;

    private TextTable(string name, int width, char decimalMark) =>
        (_name, _decimalMark, _firstFaults, _used) = (name, decimalMark, new (int, string)?[width], new bool[width]);

    private int Width => _used.Length;

    /// <summary>Reads a table; <paramref name="expectedRows"/>, where known, settles whether "0, 1, 2" is a header.</summary>
    public static NamedArray Read(string text, string name, ReadOptions options, int? expectedRows, CancellationToken token)
    {
        text = TextLines.WithoutComments(text, out string heading);
        char delimiter = options.Delimiter ?? TextDialect.Delimiter(text, name, options.DecimalMark);
        TextLayout layout = TextLayout.Find(TextLines.Split(text, delimiter, name), name);
        IEnumerable<TextRow> rows = TextLines.Split(text, delimiter, name).SkipWhile(row => row.Line < layout.FirstLine);

        string[] header = layout.Header;
        if (header.Length == 0 && (options.Header ?? StartsWithNumberedHeader(rows, name, expectedRows)))
        {
            (header, rows) = (rows.First().Cells, rows.Skip(1));
        }

        char decimalMark = options.DecimalMark ?? TextDialect.DecimalMark(rows, delimiter, name);
        var table = new TextTable(name, layout.IsLabel.Length, decimalMark);
        table.Fill(rows, layout, token);
        if (header.Length == 0 && TextLines.Split(heading, delimiter, name).FirstOrDefault().Cells is { } names)
        {
            header = names.Length == table.Width ? names : header;
        }

        return table.Select(header, layout, options.Column);
    }

    private static bool StartsWithNumberedHeader(IEnumerable<TextRow> rows, string name, int? expectedRows)
    {
        TextRow first = rows.First();
        if (first.Cells is ["", _, ..] && TextLayout.IsCounting(first.Cells.Skip(1)))
        {
            return true;
        }

        // pandas writes every float with a point or an exponent, so a bare 0 above such values may be a name.
        IEnumerable<TextRow> rest = rows.Skip(1);
        if (!TextLayout.IsCounting(first.Cells) || !rest.Any()
            || !rest.All(row => Array.TrueForAll(row.Cells, cell => cell.AsSpan().ContainsAny(".,e"))))
        {
            return false;
        }

        return expectedRows is { } expected ? rest.Count() == expected : throw new FileContentException(
            $"{name}, line {first.Line}", $"it may hold data, or the column numbers that pandas writes", nameof(ReadOptions.Header));
    }

    private void Fill(IEnumerable<TextRow> rows, TextLayout layout, CancellationToken cancellationToken)
    {
        TextRow? shortRow = null;
        bool ruledOff = false;
        foreach (TextRow row in rows)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (row.IsRule)
            {
                // A rule closes a table: the row above it may be short without being cut off, and notes may follow.
                (ruledOff, shortRow) = (_lines.Count > 0, null);
                continue;
            }

            if (ruledOff)
            {
                if (layout.IsData(row))
                {
                    throw new FileContentException($"{_name}, line {row.Line}", $"more numbers follow the table's closing rule");
                }

                continue;
            }

            if (shortRow is not null || row.Cells.Skip(Width).Any(cell => cell.Length > 0))
            {
                throw Ragged(shortRow ?? row);
            }

            if (Width > 1 && Cell.IsTotalLabel(row.Cells[0]))
            {
                throw new FileContentException(
                    $"{_name}, line {row.Line}",
                    $"{FileContentException.Quote(row.Cells[0])} marks a summary, not data; remove the row");
            }

            Add(row);
            shortRow = Array.LastIndexOf(_used, true) >= row.Cells.Length ? row : null;
        }

        if (shortRow is { } last)
        {
            throw Ragged(last);
        }
    }

    private void Add(TextRow row)
    {
        RequireRoomForRow();
        _lines.Add(row.Line);
        for (int j = 0; j < Width; j++)
        {
            string cell = j < row.Cells.Length ? row.Cells[j] : "";
            _used[j] |= cell.Length > 0;
            if (!Cell.TryParse(cell, _decimalMark, out double value) || !double.IsFinite(value))
            {
                _firstFaults[j] ??= (row.Line, cell);
            }

            _values.Add(value);
        }
    }

    private void RequireRoomForRow()
    {
        if (_values.Count + Width > _values.Capacity)
        {
            MemoryBudget.Require(2L * sizeof(double) * (_values.Count + Width), $"reading {_name}");
        }
    }

    private FileContentException Ragged(TextRow row) => new(
        $"{_name}, line {row.Line}", $"the number of cells is {row.Cells.Length}, where most rows have {Width}",
        nameof(ReadOptions.Delimiter));

    private NamedArray Select(string[] header, TextLayout layout, string? column)
    {
        // R's write.table gives its index column no name at all.
        if (header.Length == Width - 1 && header.Length > 0 && (layout.IsLabel[0] || FirstColumnCounts()))
        {
            header = ["", .. header];
        }

        // Delimiters at the start or the end of every line leave columns that hold nothing.
        int start = Array.IndexOf(_used, true), end = Array.LastIndexOf(_used, true) + 1;
        if (start < 0)
        {
            throw new FileContentException(_name, $"it holds a header and no numbers");
        }

        bool named = header.Length >= end && header[end - 1].Length > 0;
        if (named && end - start > 1 && header[start] is "" or "Unnamed: 0")
        {
            start++;
        }

        int[] columns = [.. Enumerable.Range(start, end - start)];
        string[] names = named ? header[start..end] : [];
        if (column is not null)
        {
            columns = [columns[NamedArray.FindColumn(column, names, columns.Length, _name)]];
        }

        RequireNumbers(columns, named ? header : null, layout);
        return new NamedArray(ToArray(columns), _name, names, _lines);
    }

    private bool FirstColumnCounts() =>
        _lines.Count > 1 && _values[0] is 0 or 1 && Enumerable.Range(0, _lines.Count).All(i => _values[i * Width] == _values[0] + i);

    private void RequireNumbers(int[] columns, string[]? header, TextLayout layout)
    {
        int j = columns.MinBy(c => _firstFaults[c]?.Line ?? int.MaxValue);
        if (_firstFaults[j] is var (line, cell))
        {
            string column = header is null ? $"{j + 1}" : FileContentException.Quote(header[j]);
            throw new FileContentException(
                Width > 1 ? $"{_name}, line {line}, column {column}" : $"{_name}, line {line}",
                $"{Cell.Fault(cell, _decimalMark)}",
                columns.Length > 1 && (layout.IsLabel[j] || header is not null) ? nameof(ReadOptions.Column) : null);
        }
    }

    private RealArray ToArray(int[] columns)
    {
        int rows = _lines.Count;
        double[] values = RealArray.Allocate((long)rows * columns.Length, _name);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns.Length; j++)
            {
                values[(j * rows) + i] = _values[(i * Width) + columns[j]];
            }
        }

        return rows == 1 || columns.Length == 1 ? new RealArray(values) : new RealArray(values, rows, columns.Length);
    }
}
