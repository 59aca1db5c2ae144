using System.Text;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace HpcMarkov.Cli;

/// <summary>Draws error against degree. Only this class and its font touch ScottPlot, so no other command loads it.</summary>
internal static class ConvergencePlot
{
    /// <summary>The decades shown. An error past the top is drawn at the top.</summary>
    private const double Bottom = -17, Top = 1;

    /// <summary>ScottPlot keeps its fonts in static fields, and the jobs of a batch run side by side.</summary>
    private static readonly Lock Drawing = new();

    /// <summary>Draws rows of panels as one PNG or SVG picture. The last panel of a row carries its legend.</summary>
    public static void Write(Stream stream, IReadOnlyList<IReadOnlyList<Panel>> rows, bool vector)
    {
        int columns = rows.Max(row => row.Count);
        (int width, int height) = columns == 1 ? (800, 560) : (460, 440);
        var size = new SKImageInfo(width * columns, height * rows.Count);
        void Draw(SKCanvas canvas)
        {
            foreach ((int i, IReadOnlyList<Panel> row) in rows.Index())
            {
                foreach ((int j, Panel panel) in row.Index())
                {
                    using Plot plot = Create(panel, legend: j == row.Count - 1);
                    plot.RenderManager.ClearCanvasBeforeEachRender = false;
                    plot.Render(canvas, new PixelRect(j * width, (j + 1) * width, (i + 1) * height, i * height));
                }
            }
        }

        lock (Drawing)
        {
            if (Fonts.FontResolvers is not [BundledFont, ..])
            {
                Fonts.FontResolvers.Insert(0, new BundledFont());
                Fonts.Default = BundledFont.Name;
            }

            if (vector)
            {
                // An exception from the stream must not cross Skia's native frames.
                using var picture = new MemoryStream();
                using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(size.Width, size.Height), picture))
                {
                    Draw(canvas);
                }

                // The viewer may lack the font.
                string family = $"font-family=\"{BundledFont.Name}", text = Encoding.UTF8.GetString(picture.ToArray());
                stream.Write(Encoding.UTF8.GetBytes(text.Replace(family, family + ", sans-serif", StringComparison.Ordinal)));
            }
            else
            {
                using var surface = SKSurface.Create(size);
                Draw(surface.Canvas);
                using SKImage image = surface.Snapshot();
                using SKData encoded = image.Encode(SKEncodedImageFormat.Png, 100);
                stream.Write(encoded.AsSpan());
            }
        }
    }

    private static Plot Create(Panel panel, bool legend)
    {
        var plot = new Plot();
        foreach (IGrouping<bool, Curve> group in panel.Curves.GroupBy(curve => curve.Scaled))
        {
            IEnumerable<ConvergencePoint> bounded =
                group.MaxBy(curve => curve.Points.Count)!.Points.Where(point => point.APrioriBound < 10);
            Scatter bound = Line(plot, bounded, point => point.APrioriBound, group.Key ? Colors.Gray : Colors.Black);
            (bound.LinePattern, bound.LegendText) = (LinePattern.Dashed, group.Key ? "a priori bound, scaled" : "a priori bound");
        }

        foreach (Curve curve in panel.Curves)
        {
            (Color color, MarkerShape shape) = Style(curve);
            Line(plot, curve.Points, point => point.Error, color).LegendText = curve.Strategy + (curve.Scaled ? ", scaled" : "");
            Scatter marks = Line(plot, curve.Points.Where(point => point.Rejected), point => point.Error, color);
            (marks.LineWidth, marks.MarkerSize, marks.MarkerShape, marks.MarkerLineWidth) = (0, 8, shape, 1.5f);
        }

        int last = panel.Curves.Max(curve => curve.Points.Count);
        plot.Axes.SetLimits(0, last + 1, Bottom, Top + 0.5);
        plot.Axes.Bottom.TickGenerator = new NumericFixedInterval(last <= 12 ? 1 : last <= 24 ? 2 : 5 * (1 + (last / 60)));
        double[] decades = [.. Enumerable.Range(0, 9).Select(k => -2.0 * k)];
        plot.Axes.Left.TickGenerator = new NumericManual(decades, Array.ConvertAll(decades, k => k == 0 ? "1" : $"1e-{-k}"));
        plot.Title(panel.Title, 15);
        plot.XLabel("degree m (markers: rejected by the stopping rule)", 13);
        plot.YLabel("relative error", 13);
        (plot.Legend.IsVisible, plot.Legend.ShadowColor) = (legend, Colors.Transparent);
        plot.Legend.Alignment = panel.Curves.Any(curve => curve.Scaled) ? Alignment.UpperRight : Alignment.LowerLeft;
        return plot;
    }

    private static Scatter Line(Plot plot, IEnumerable<ConvergencePoint> points, Func<ConvergencePoint, double> value, Color color)
    {
        Coordinates At(ConvergencePoint point) => new(point.Degree, Math.Clamp(Math.Log10(value(point)), 2 * Bottom, Top));
        Scatter line = plot.Add.ScatterLine(points.Select(At).ToArray(), color);
        line.LineWidth = 1.6f;
        return line;
    }

    // Okabe and Ito's colours, which readers who are colour-blind can tell apart.
    private static (Color Color, MarkerShape Shape) Style(Curve curve) => (curve.Strategy, curve.Scaled) switch
    {
        ("loewner", false) => (Color.FromHex("#0072B2"), MarkerShape.OpenTriangleUp),
        ("loewner", true) => (Color.FromHex("#56B4E9"), MarkerShape.OpenTriangleDown),
        ("thiele", false) => (Color.FromHex("#D55E00"), MarkerShape.OpenCircle),
        ("thiele", true) => (Color.FromHex("#E69F00"), MarkerShape.OpenDiamond),
        ("barycentric", _) => (Color.FromHex("#009E73"), MarkerShape.Asterisk),
        _ => (Color.FromHex("#CC79A7"), MarkerShape.OpenSquare),
    };
}
