using System.Globalization;

namespace HpcMarkov.IO;

/// <summary>An array with what messages need: its file, and for text its column names and the line of each row.</summary>
internal sealed record NamedArray(RealArray Array, string File, string[] ColumnNames, IReadOnlyList<int>? Lines)
{
    private const int NamesShown = 14;

    // Entries computed one by one from a formula may differ in their last few bits.
    private const double ToeplitzTolerance = 1e-14;

    /// <summary>The index of a column given by name, or by number from 1.</summary>
    public static int FindColumn(string column, string[] names, int count, string file)
    {
        column = column.Trim();
        foreach (StringComparison comparison in (StringComparison[])[StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase])
        {
            int[] matches = [.. Enumerable.Range(0, names.Length).Where(j => names[j].Equals(column, comparison))];
            if (matches.Length > 0)
            {
                return matches.Length == 1 ? matches[0] : throw new FileContentException(
                    file, $"columns {matches[0] + 1} and {matches[1] + 1} have the same name; choose one by number");
            }
        }

        return int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= count
            ? number - 1
            : throw new FileContentException(
                file,
                $"it has no column {FileContentException.Quote(column)}, only 1 to {count}{List(names)}",
                nameof(ReadOptions.Column));
    }

    /// <summary>The values of a single row or column.</summary>
    public Memory<double> AsVector() => Array.Rows == 1 || Array.Columns == 1 ? Array.Values : throw new FileContentException(
        File,
        $"it has {Array.Columns} columns{List(ColumnNames)} of {Array.Rows} values, where one is needed",
        nameof(ReadOptions.Column));

    /// <summary>The values of a single row or column, or the first column of a whole symmetric Toeplitz matrix.</summary>
    public Memory<double> AsToeplitzColumn()
    {
        int n = Array.Rows;
        if (n != Array.Columns)
        {
            return AsVector();
        }

        double[] first = Array.Column(0).ToArray();
        double tolerance = ToeplitzTolerance * first.Max(Math.Abs);
        for (int j = 1; j < n; j++)
        {
            ReadOnlySpan<double> column = Array.Column(j).Span;
            for (int i = 0; i < n; i++)
            {
                int lag = Math.Abs(i - j);
                if (Math.Abs(column[i] - first[lag]) > tolerance)
                {
                    throw new FileContentException(
                        File,
                        $"the matrix is not symmetric Toeplitz: {Place(i, j)} is {column[i]}, but {Place(lag, 0)} is {first[lag]}");
                }
            }
        }

        return first;
    }

    private string Place(int row, int column) =>
        Lines is null ? $"entry [{row}, {column}]" : $"line {Lines[row]}, column {column + 1}";

    private static string List(string[] names) => names.Length == 0
        ? ""
        : $" ({string.Join(", ", names.Take(NamesShown).Select(FileContentException.Quote))}"
            + $"{(names.Length > NamesShown ? ", ..." : "")})";
}
