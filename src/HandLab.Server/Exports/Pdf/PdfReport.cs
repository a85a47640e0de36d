using HandLab.Server.Dashboard;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace HandLab.Server.Exports.Pdf;

/// <summary>The verdict, the main measures and their charts on the first page; the latest assessments on the second, unless they fit too.</summary>
internal static class PdfReport
{
    private const int MostRows = 10,
        MostCharts = 6;

    // About what one assessment's text needs, in points.
    private const double VisitHeight = 230;

    private static readonly XColor Warning = XColor.FromArgb(0x86, 0x1a, 0x14);
    private static readonly double[] MeasureEdges = [Sheet.Left, 150, 222, 324, 416, 462, 494, Sheet.Right],
        StatementEdges = [Sheet.Left, 190, 270, Sheet.Right],
        GroupEdges = [Sheet.Left, 130, Sheet.Right];
    private static readonly string[] Headings = ["Measure", "First", "Latest", "Change", "Other hand", "Goal", "Norm"];

    public static byte[] Of(Report report)
    {
        using var document = new PdfDocument();
        (document.Info.Title, document.Info.Creator) = ("HandLab report", "HandLab");
        using var first = new Sheet(document);
        Head(first, report);
        Measures(first, report);
        Charts(first, report);
        using var second =
            first.Top + VisitHeight * report.Visits.Length > Sheet.Bottom && report.Visits.Length > 0
                ? new Sheet(document)
                : null;
        second?.Paragraph(
            $"{report.History.Patient.Name} · {report.History.Patient.RecordNumber} · {Wording.Hand(report.Side)}".Replace(
                "·  ·",
                "·"
            ),
            Sheet.Font(9, true),
            Sheet.Muted,
            6,
            2
        );
        foreach (var visit in report.Visits)
            Visit(second ?? first, visit);
        foreach (var (number, sheet) in new[] { first, second }.OfType<Sheet>().Index())
            Foot(sheet, report, $"Page {number + 1} of {document.PageCount}");

        using var output = new MemoryStream();
        document.Save(output);
        return output.ToArray();
    }

    private static void Head(Sheet sheet, Report report)
    {
        var (_, answer, detail) = report.Outlook;
        sheet.Paragraph(
            $"Hand therapy report · {Wording.Hand(report.Side)} · {Wording.Date(report.MadeAt)}",
            Sheet.Font(8.5),
            Sheet.Muted
        );
        sheet.Paragraph(report.History.Patient.Name, Sheet.Font(16, true), Sheet.Ink, mostLines: 3);
        sheet.Paragraph(string.Join(" · ", report.Facts), Sheet.Font(8.5), Sheet.Muted, 8, 3);
        if (report.Simulation is { } simulation)
            sheet.Paragraph(simulation, Sheet.Font(8.5, true), Warning, 6);
        sheet.Paragraph(answer, Sheet.Font(11, true), Sheet.Ink, 0);
        sheet.Paragraph(detail, Sheet.Font(8.5), Sheet.Ink, 8, 4);
    }

    private static void Measures(Sheet sheet, Report report)
    {
        var shown = report.Main.Take(MostRows).ToArray();
        var methods = shown.Select(trend => trend.Lines[0].Kinship.Describe()).Distinct().ToList();
        sheet.Row(Headings, MeasureEdges, _ => (Sheet.Font(7), Sheet.Muted));
        foreach (var trend in shown)
        {
            string[] cells =
            [
                trend.Title + (methods.Count > 1 ? $" ({1 + methods.IndexOf(trend.Lines[0].Kinship.Describe())})" : ""),
                trend.Overall?.Since is { } first ? $"{first.ToFinding()}, {Day(first, report)}" : "–",
                $"{Wording.WithUncertainty(trend.Latest)}, {Day(trend.Latest, report)}",
                trend.Overall?.Change is { } change
                    ? $"{Wording.Difference(trend.Kind, change)}, {Wording.Verdict(change.Verdict).ToLowerInvariant()}"
                    : "–",
                trend.OtherHand?.ToFinding().ToString() ?? "–",
                trend.Goal is { } goal ? trend.Kind.Format(goal) : "–",
                trend.Kind.Norm is { } norm ? $"{trend.Kind.Format(norm.Value)} {norm.Source}" : "–",
            ];
            sheet.Row(cells, MeasureEdges, column => (Sheet.Font(7.5, column == 2), Sheet.Ink));
        }

        sheet.Top += 4;
        string?[] notes =
        [
            report.Main.Length > shown.Length
                ? $"{report.Main.Length - shown.Length} more main measures are in HandLab."
                : null,
            .. methods.Select((method, index) => methods.Count > 1 ? $"({index + 1}) {method}." : $"{method}."),
            "± is a 95% bound. ≥ and open circles: the end of the movement was not seen, so it may be better. Crosses: visits by another method. A change counts only beyond its error.",
            shown.Any(trend => trend.MethodChanges.Count > 0)
                ? "The method changed at the upright dashed line, and no change is judged across it."
                : null,
            .. report.Bases,
        ];
        sheet.Paragraph(string.Join(' ', notes.OfType<string>()), Sheet.Font(6.5), Sheet.Muted, 10, 12);
    }

    private static string Day(Assessments.MeasurementView value, Report report) =>
        value.MeasuredAt > report.MadeAt.AddMonths(-11)
            ? $"{value.MeasuredAt.ToLocalTime():d MMM}"
            : Wording.Date(value.MeasuredAt);

    private static void Charts(Sheet sheet, Report report)
    {
        const double width = (Sheet.Right - Sheet.Left) / 2;
        foreach (
            var row in report
                .Main.Take(MostCharts)
                .Chunk(2)
                .TakeWhile(_ => sheet.Top + TrendFigure.Height <= Sheet.Bottom)
        )
        {
            foreach (var (column, trend) in row.Index())
                TrendFigure.Draw(sheet, trend, report.History, Sheet.Left + column * width, width);
            sheet.Top += TrendFigure.Height;
        }
    }

    private static void Visit(Sheet sheet, ReportedVisit visit)
    {
        sheet.Top += 6;
        sheet.Paragraph(visit.Heading, Sheet.Font(10, true), Sheet.Ink, 0);
        sheet.Paragraph(visit.Signature, Sheet.Font(7.5), Sheet.Muted, 3);
        foreach (var caution in new[] { visit.Assessment.Failure }.OfType<string>().Concat(visit.Cautions))
            sheet.Paragraph($"Caution: {caution}", Sheet.Font(7.5), Warning);
        foreach (var statement in visit.Assessment.Summary)
        {
            sheet.Row([statement.Label, statement.Value, statement.Remark ?? ""], StatementEdges, column =>
                (Sheet.Font(7.5, column == 1), column == 2 ? Sheet.Muted : Sheet.Ink)
            );
        }

        foreach (var (group, values) in visit.Values)
            sheet.Row([group, values], GroupEdges, column => (Sheet.Font(7.5), column == 0 ? Sheet.Ink : Sheet.Muted));
        sheet.Top += 4;
        foreach (var note in visit.Notes)
            sheet.Paragraph($"Note by {note.Author}: {note.Text}", Sheet.Font(8), Sheet.Ink, mostLines: 10);
    }

    private static void Foot(Sheet sheet, Report report, string page)
    {
        if (sheet.HasOverflowed)
        {
            sheet.Text(
                "Not everything fitted on this page. The text summary has the rest.",
                Sheet.Font(7, true),
                Warning,
                Sheet.Left,
                Sheet.Bottom + 9
            );
        }

        sheet.Text(Report.Disclaimer, Sheet.Font(6), Sheet.Muted, Sheet.Left, Sheet.Bottom + 22);
        sheet.Text(
            report.Simulation is null ? page : $"With simulated data · {page}",
            Sheet.Font(6),
            Sheet.Muted,
            Sheet.Right,
            Sheet.Bottom + 31,
            anchor: 1
        );
    }
}
