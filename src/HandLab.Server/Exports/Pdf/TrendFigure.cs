using HandLab.Clinical;
using HandLab.Server.Dashboard;
using HandLab.Server.History;
using PdfSharp.Drawing;

namespace HandLab.Server.Exports.Pdf;

/// <summary>One trend as a small chart. It reads the same in black and white: visits by another method are crosses, and are not joined.</summary>
internal static class TrendFigure
{
    public const double Height = 132;

    private static readonly XColor Accent = XColor.FromArgb(0x0b, 0x7a, 0x75);

    public static void Draw(Sheet sheet, Trend trend, PatientHistory history, double left, double width)
    {
        var (values, small) = (trend.Lines[0].Values, Sheet.Font(6.5));
        var all = trend.OwnLines.SelectMany(line => line.Values).ToArray();
        var origin = history.Patient.OnsetDate
            ?? DateOnly.FromDateTime(all.Min(value => value.MeasuredAt).LocalDateTime);
        (string Name, double? Value)[] levels =
        [
            ("Goal", trend.Goal),
            ("Other hand", trend.OtherHand?.Value),
            ($"Norm ({trend.Kind.Norm?.Source})", trend.Kind.Norm?.Value),
        ];
        var (top, bottom, start, end) = (sheet.Top + 18, sheet.Top + Height - 30, left + 26, left + width - 62);
        var across = new AxisScale(
            [0, 1, .. all.Select(value => Wording.WeeksSince(origin, value.MeasuredAt))],
            start,
            end
        );
        var up = new AxisScale(
            [
                0,
                .. levels.Select(level => level.Value).OfType<double>(),
                .. all.SelectMany(value =>
                    new[] { value.Value - (value.Uncertainty ?? 0), value.Value + (value.Uncertainty ?? 0) }
                ),
            ],
            bottom,
            top
        );

        sheet.Text(
            sheet.Wrap(
                $"{trend.Title}{(trend.Kind.Suffix is "" ? "" : $" ({trend.Kind.Suffix.Trim()})")}",
                Sheet.Font(8, true),
                width - 16,
                1
            )[0],
            Sheet.Font(8, true),
            Sheet.Ink,
            left,
            sheet.Top + 8
        );
        foreach (var tick in up.Ticks)
        {
            sheet.Graphics.DrawLine(new XPen(Sheet.Rule, 0.5), start, up[tick], end, up[tick]);
            sheet.Text($"{tick:0.##}", small, Sheet.Muted, start - 4, up[tick] + 2, anchor: 1);
        }

        foreach (var tick in across.Ticks)
            sheet.Text($"{tick:0.#}", small, Sheet.Muted, across[tick], bottom + 10, anchor: 0.5);
        sheet.Text(
            $"Weeks since {(history.Patient.OnsetDate is null ? "the first visit" : "onset")}",
            small,
            Sheet.Muted,
            (start + end) / 2,
            bottom + 19,
            anchor: 0.5
        );

        var labelled = double.NegativeInfinity;
        foreach (
            var (name, value) in levels.Where(level => level.Value is not null).OrderByDescending(level => level.Value)
        )
        {
            var y = up[value.GetValueOrDefault()];
            sheet.Graphics.DrawLine(
                new XPen(Sheet.Muted, 0.6) { DashStyle = name == "Goal" ? XDashStyle.Dash : XDashStyle.Dot },
                start,
                y,
                end,
                y
            );
            sheet.Text(name, small, Sheet.Muted, end + 3, labelled = Math.Max(y + 2, labelled + 7));
        }

        void Mark(string name, double weeks, XPen pen)
        {
            var x = across[weeks];
            if (x < start || x > end)
                return;
            sheet.Graphics.DrawLine(pen, x, top, x, bottom);
            var turned = sheet.Graphics.Save();
            sheet.Graphics.RotateAtTransform(-90, new(x, bottom));
            sheet.Text(sheet.Wrap(name, small, bottom - top - 8, 1)[0], small, Sheet.Muted, x + 2, bottom - 2);
            sheet.Graphics.Restore(turned);
        }

        foreach (var happening in history.Events)
            Mark(happening.Title, (happening.Date.DayNumber - origin.DayNumber) / 7.0, new(Sheet.Muted, 0.4));
        var dashed = new XPen(Sheet.Muted, 0.9) { DashStyle = XDashStyle.Dash };
        foreach (var change in trend.MethodChanges)
            Mark(change.Label, Wording.WeeksSince(origin, change.At), dashed);

        foreach (var other in all.Except(values))
        {
            sheet.Text(
                "×",
                Sheet.Font(8),
                Sheet.Muted,
                across[Wording.WeeksSince(origin, other.MeasuredAt)],
                up[other.Value] + 2.5,
                anchor: 0.5
            );
        }

        var points = values
            .Select(value => new XPoint(across[Wording.WeeksSince(origin, value.MeasuredAt)], up[value.Value]))
            .ToArray();
        if (points.Length > 1)
            sheet.Graphics.DrawLines(new XPen(Accent, 1.2), points);
        foreach (var (value, point) in values.Zip(points))
        {
            sheet.Graphics.DrawLine(
                new XPen(Accent, 0.6),
                point.X,
                up[value.Value - (value.Uncertainty ?? 0)],
                point.X,
                up[value.Value + (value.Uncertainty ?? 0)]
            );
            sheet.Graphics.DrawEllipse(
                new XPen(Accent, 0.8),
                value.IsLowerBound ? XBrushes.White : new XSolidBrush(Accent),
                point.X - 2,
                point.Y - 2,
                4,
                4
            );
        }
    }
}
