using System.Globalization;

namespace HpcMarkov.Benchmarks;

/// <summary>The installed Python package beside SciPy, both timed inside one Python process.</summary>
internal sealed class PythonStudy : IStudy
{
    private const string Topic = "Python", Python = "artifacts/venv/bin/python";

    /// <summary>Most cases take microseconds, so this many seconds hold thousands of runs.</summary>
    private const string Budget = "0.3";

    public IEnumerable<Table> Run()
    {
        if (!Settings.Selects(Topic, "") || !File.Exists(Python))
        {
            return [];
        }

        int[] orders = Settings.Orders([8, 32, 128, 129, 160, 256, 512, 1 << 10, 1 << 11, 1 << 13], 1 << 16);
        string script = Path.Combine(AppContext.BaseDirectory, "Peers", "python_package.py");
        string output = ChildProcess.Run(new(Python, [script, Budget, .. orders.Select(order => $"{order}")]));
        string[] lines = output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        ILookup<string, Row> rows = lines.Select(Row.Parse).ToLookup(row => row.Cases);
        return
        [
            Tabulate(Topic, rows["usual"], BesideSciPy),
            Tabulate(Topic + "Hard", rows["hard"], BesideSciPy),
            Tabulate(Topic + "Overhead", rows["usual"], row => $"{Format.Time(row.OwnWork)} ({Format.Time(row.Outside)})"),
        ];
    }

    private static string BesideSciPy(Row row) => $"{Format.Time(row.Package)} ({Format.Number(row.SciPy / row.Package)}×)";

    private static Table Tabulate(string name, IEnumerable<Row> rows, Func<Row, string> cell)
    {
        IGrouping<int, Row>[] lines = [.. rows.GroupBy(row => row.Order)];
        var table = new Table(name, ["n", .. lines[0].Select(row => row.Work)]);
        table.Rows.AddRange(lines.Select(line => line.Select(cell).Prepend(Format.Order(line.Key)).ToArray()));
        return table;
    }

    private sealed record Row(string Cases, string Work, int Order, double Package, double SciPy, double OwnWork, double Outside)
    {
        public static Row Parse(string line)
        {
            string[] cells = line.Split('\t');
            double[] numbers = Array.ConvertAll(cells[2..], cell => double.Parse(cell, CultureInfo.InvariantCulture));
            return new(cells[0], cells[1], (int)numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]);
        }
    }
}
