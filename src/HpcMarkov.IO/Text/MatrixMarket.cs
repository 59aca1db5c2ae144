using System.Globalization;

namespace HpcMarkov.IO;

/// <summary>Reads the dense ("array") form of the Matrix Market format.</summary>
internal static class MatrixMarket
{
    public const string Banner = "%%MatrixMarket";

    public static RealArray Read(string text, string name, CancellationToken cancellationToken)
    {
        bool symmetric = IsSymmetric(text, name);
        using IEnumerator<(int Line, string Cell)> cells = TextLines.Split(TextLines.WithoutComments(text, out _), ' ', name)
            .SelectMany(row => row.Cells.Select(cell => (row.Line, cell)))
            .GetEnumerator();
        int rows = NextExtent(), columns = NextExtent();
        if (symmetric && rows != columns)
        {
            throw new FileContentException(name, $"a symmetric matrix cannot be {rows} x {columns}");
        }

        // Each value takes a digit and a separator.
        long count = symmetric ? rows * (rows + 1L) / 2 : (long)rows * columns;
        double[] values = count <= text.Length / 2 ? RealArray.Allocate((long)rows * columns, name) : throw Truncated();
        for (int j = 0; j < columns; j++)
        {
            for (int i = symmetric ? j : 0; i < rows; i++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                string cell = cells.MoveNext() ? cells.Current.Cell : throw Truncated();
                values[(j * rows) + i] = !cell.Contains(',') && Cell.TryParse(cell, '.', out double value) && double.IsFinite(value)
                    ? value
                    : throw Here($"{FileContentException.Quote(cell)} is not a finite number");
                if (symmetric)
                {
                    values[(i * rows) + j] = value;
                }
            }
        }

        return cells.MoveNext()
            ? throw Here($"there are more than the {count} values declared")
            : new RealArray(values, rows, columns);

        int NextExtent() =>
            !cells.MoveNext() ? throw new FileContentException(name, $"it is truncated before the size of the matrix")
            : int.TryParse(cells.Current.Cell, NumberStyles.None, CultureInfo.InvariantCulture, out int extent) && extent > 0 ? extent
            : throw Here($"{FileContentException.Quote(cells.Current.Cell)} is not a size from 1 to {int.MaxValue}");

        FileContentException Here(FormattableString cause) => new($"{name}, line {cells.Current.Line}", cause);

        FileContentException Truncated() => new(name, $"it is truncated: it declares {count} values and holds fewer");
    }

    private static bool IsSymmetric(string text, string name)
    {
        using var reader = new StringReader(text.TrimStart());
        string[] words = reader.ReadLine()!.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words is [_, "matrix", "array", "real" or "double" or "integer", "general" or "symmetric"]
            ? words[^1] == "symmetric"
            : throw new FileContentException(
                $"{name}, line 1",
                $"it declares {FileContentException.Quote(string.Join(' ', words[1..]))}, where a real or integer array is needed");
    }
}
