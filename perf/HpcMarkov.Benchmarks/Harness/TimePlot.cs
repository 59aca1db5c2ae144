using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace HpcMarkov.Benchmarks;

/// <summary>Time against order, on logarithmic axes.</summary>
internal sealed class TimePlot(string title)
{
    /// <summary>Okabe and Ito's colours, which readers with any colour vision can tell apart.</summary>
    private static readonly string[] Palette = ["#0072B2", "#D55E00", "#E69F00", "#CC79A7", "#000000", "#009E73", "#56B4E9"];

    private readonly List<LineSeries> lines = [];

    /// <summary>Adds a point to the named line, unless its time is missing.</summary>
    public void Add(string name, int order, double seconds, bool dashed)
    {
        if (double.IsNaN(seconds))
        {
            return;
        }

        if (!lines.Exists(line => line.Title == name))
        {
            lines.Add(
                new() { Title = name, MarkerType = MarkerType.Circle, LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid });
        }

        lines.Find(line => line.Title == name)!.Points.Add(new(Math.Log2(order), seconds));
    }

    public string Svg()
    {
        var model =
            new PlotModel { Title = title, Background = OxyColors.White, DefaultFont = "sans-serif", Padding = new(12, 12, 36, 12) };
        model.DefaultColors = [.. Palette.Select(OxyColor.Parse)];
        model.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Title = "order n",
            MajorStep = 2,
            MinorStep = 1,
            MajorGridlineStyle = LineStyle.Dot,
            LabelFormatter = power => $"{Math.Pow(2, power):N0}",
        });
        model.Axes.Add(new LogarithmicAxis
        {
            Position = AxisPosition.Left,
            Title = "seconds",
            AxisTitleDistance = 16,
            MajorGridlineStyle = LineStyle.Dot,
            LabelFormatter = seconds => $"{seconds:0.######}",
        });

        // Text is measured without the reader's font, so the legend goes where it has room to spare.
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 32,
            LegendItemSpacing = 76,
            LegendLineSpacing = 8,
            LegendPadding = 24,
        });
        lines.ForEach(model.Series.Add);
        return SvgExporter.ExportToString(model, 820, 580, isDocument: true, useVerticalTextAlignmentWorkaround: true);
    }
}
