using System.Globalization;
using System.Text.RegularExpressions;
using LmAdapt.Recipes;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace LmAdapt.Libraries;

/// <summary>Draws a report's charts as SVG. The papers' series are dashed or pale, in the colour of ours.</summary>
internal sealed class ChartRenderer : IChartRenderer
{
    private const int Width = 570, Height = 330, LongestLabel = 42;

    // Okabe and Ito's colours, which stay apart for colour-blind readers.
    private static readonly OxyColor[] Colours = [.. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000".Split(' ').Select(OxyColor.Parse)];

    public string Render(Chart chart, string id)
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            PlotAreaBorderColor = OxyColors.Gray
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            IsLegendVisible = chart.Series.Count > 1,
        });
        int height = Height;
        if (chart.Kind == "bar") height = AddBars(model, chart);
        else if (chart.Kind == "histogram") AddHistogram(model, chart);
        else AddLines(model, chart);
        string svg = SvgExporter.ExportToString(model, Width, height, isDocument: false, new WideText()).Replace("\r\n", "\n");
        svg = Regex.Replace(svg.Substring(svg.IndexOf("<svg", StringComparison.Ordinal)), "<[^>]+>", tag =>
            tag.Value.Replace("\"clipPath", $"\"{id}-").Replace("#clipPath", $"#{id}-"));
        return svg.Insert("<svg".Length, $" viewBox=\"0 0 {Width} {height}\"");
    }

    private static void AddLines(PlotModel model, Chart chart)
    {
        LinearAxis across = ValueAxis(chart.X, AxisPosition.Bottom);
        if (chart.Series.SelectMany(series => series.Points).All(point => point.X % 1 == 0)) across.MinimumMajorStep = 1;
        model.Axes.Add(across);
        model.Axes.Add(ValueAxis(chart.Y, AxisPosition.Left));
        foreach (ChartSeries series in chart.Series)
        {
            var line = new LineSeries
            {
                Title = Label(series.Name),
                Color = ColourOf(series),
                LineStyle = series.IsPaper ? LineStyle.Dash : LineStyle.Solid,
                MarkerType = MarkerType.Circle,
                MarkerStroke = ColourOf(series),
                MarkerFill = series.IsPaper ? OxyColors.White : ColourOf(series),
            };
            line.Points.AddRange(series.Points.Select(point => new DataPoint(point.X, point.Y)));
            model.Series.Add(line);
        }
    }

    // Bars lie on their sides, so that names stay level; the chart grows to hold them.
    private static int AddBars(PlotModel model, Chart chart)
    {
        var names = new CategoryAxis { Position = AxisPosition.Left, StartPosition = 1, EndPosition = 0, GapWidth = 0.6, TickStyle = TickStyle.None };
        names.Labels.AddRange(chart.Categories.Select(Label));
        model.Axes.Add(names);
        model.Axes.Add(ValueAxis(chart.Y, AxisPosition.Bottom));
        foreach (ChartSeries series in chart.Series)
        {
            var bars = new BarSeries { Title = Label(series.Name), FillColor = OxyColor.FromAColor(series.IsPaper ? (byte)90 : (byte)255, ColourOf(series)) };
            bars.Items.AddRange(series.Points.Select(point => new BarItem(point.Y, (int)point.X)));
            model.Series.Add(bars);
        }

        return 120 + (10 * chart.Series.Count) + (chart.Categories.Count * (12 + (7 * chart.Series.Count)));
    }

    private static void AddHistogram(PlotModel model, Chart chart)
    {
        model.Axes.Add(new LogarithmicAxis { Position = AxisPosition.Bottom, Title = "Perplexity", StringFormat = "0.###" });
        LinearAxis up = ValueAxis(chart.Y, AxisPosition.Left);
        up.Minimum = 0;
        model.Axes.Add(up);
        foreach (ChartSeries series in chart.Series)
        {
            var bars = new RectangleBarSeries
            {
                Title = Label(series.Name),
                FillColor = OxyColor.FromAColor(130, ColourOf(series)),
                StrokeColor = OxyColors.White
            };
            foreach (ChartPoint point in series.Points) bars.Items.Add(new(point.X, 0, point.End, point.Y));
            model.Series.Add(bars);
        }
    }

    private static LinearAxis ValueAxis(string column, AxisPosition position) => new()
    {
        Position = position,
        Title = Label(Columns.Heading(column)),
        StringFormat = Columns.IsShare(column) ? "0.##%" : null,
        MinimumPadding = 0.04,
        MaximumPadding = 0.04,
        MinorTickSize = 0,
        AxisTitleDistance = position == AxisPosition.Left ? 18 : 10,
        IntervalLength = position == AxisPosition.Left ? 40 : 70,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.FromRgb(232, 235, 238),
    };

    private static OxyColor ColourOf(ChartSeries series) => Colours[series.Colour % Colours.Length];

    // XML has no place for control characters or half a surrogate pair, and OxyPlot reads ^{ and _{ as markup.
    private static string Label(string text) =>
        Regex.Replace(text.Length > LongestLabel ? text.Substring(0, LongestLabel) + "…"
            : text, @"[\p{Cc}\uFFFE\uFFFF]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]", " ")
            .Replace("^{", "^\u200B{").Replace("_{", "_\u200B{");

    /// <summary>Measures text a fifth wider than Helvetica, since a browser that lacks that font may take a wider one.</summary>
    private sealed class WideText() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            OxySize size = base.MeasureText(text, fontFamily, fontSize, fontWeight);
            return new(size.Width * 1.2, size.Height);
        }
    }
}
