using System.Xml.Linq;

namespace HandLab.Clinical.Agreement;

/// <summary>Each angle's differences against the mean of the two values, with the bias and the limits of agreement, as SVG.</summary>
internal static class BlandAltmanPlot
{
    private const double Width = 720,
        PanelHeight = 280,
        Left = 64,
        Right = 570,
        Top = 40,
        Bottom = 230;
    private const string Ink = "#16262e",
        Accent = "#0b7a75",
        Grid = "#dfe6e9";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static void Write(AgreementReport report, TextWriter output)
    {
        var height = PanelHeight * report.Angles.Count;
        var picture = Element(
            "svg",
            ("viewBox", $"0 0 {Width} {height}"),
            ("font-family", "sans-serif"),
            ("font-size", 12),
            ("fill", Ink)
        );
        picture.Add(Element("rect", ("width", Width), ("height", height), ("fill", "white")));
        foreach (var (index, angle) in report.Angles.Index())
        {
            var panel = Element("g", ("transform", $"translate(0 {index * PanelHeight})"));
            panel.Add(Panel(angle));
            picture.Add(panel);
        }

        output.Write(picture);
    }

    private static IEnumerable<XElement> Panel(AngleAgreement angle)
    {
        var points = angle
            .Pairs.Select(pair => (Mean: (pair.Value + pair.Reference) / 2, Difference: pair.Value - pair.Reference))
            .ToArray();
        var across = new AxisScale(points.Select(point => point.Mean), Left, Right);
        var up = new AxisScale(
            [.. points.Select(point => point.Difference), angle.LowerLimit, angle.UpperLimit],
            Bottom,
            Top
        );
        XElement Level(double value, string color, string dash) =>
            Element("path", ("d", $"M{Left} {up[value]:0.#}H{Right}"), ("stroke", color), ("stroke-dasharray", dash));

        return
        [
            Text($"{angle.Name}: RMS error {angle.Rms:0.0}°, {angle.Count} pairs", Left, 24, "start"),
            Text("Result minus reference, against the mean of the two", (Left + Right) / 2, Bottom + 36, "middle"),
            .. up.Ticks.SelectMany(tick =>
                new[] { Level(tick, Grid, "none"), Text($"{tick:0.##}°", Left - 6, up[tick] + 4, "end") }
            ),
            .. across.Ticks.Select(tick => Text($"{tick:0.##}°", across[tick], Bottom + 18, "middle")),
            .. points.Select(point =>
                Element(
                    "circle",
                    ("cx", Math.Round(across[point.Mean], 1)),
                    ("cy", Math.Round(up[point.Difference], 1)),
                    ("r", 2),
                    ("fill", Accent),
                    ("opacity", 0.35)
                )
            ),
            .. new[]
            {
                ("upper limit", angle.UpperLimit, -2),
                ("bias", angle.Bias, 4),
                ("lower limit", angle.LowerLimit, 10),
            }.SelectMany(line =>
                new[]
                {
                    Level(line.Item2, Ink, line.Item1 == "bias" ? "none" : "6 4"),
                    Text($"{line.Item1} {line.Item2:0.0}°", Right + 8, up[line.Item2] + line.Item3, "start"),
                }
            ),
        ];
    }

    private static XElement Text(string text, double x, double y, string anchor)
    {
        var element = Element("text", ("x", Math.Round(x, 1)), ("y", Math.Round(y, 1)), ("text-anchor", anchor));
        element.Add(text);
        return element;
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));
}
