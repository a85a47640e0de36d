using HandLab.Server.Dashboard;
using HandLab.Server.History;

namespace HandLab.Server.Exports;

/// <summary>A report as plain text, to paste into the patient's notes.</summary>
internal static class TextSummary
{
    public static string Of(Report report)
    {
        var (_, answer, detail) = report.Outlook;
        IEnumerable<string?>[] paragraphs =
        [
            [
                $"{report.History.Patient.Name}, {Wording.Hand(report.Side).ToLowerInvariant()}",
                string.Join("; ", report.Facts),
                report.Simulation,
            ],
            [$"{answer}. {detail}"],
            report.Main.Select(Line),
            .. report.Visits.Select(visit =>
                (IEnumerable<string?>)
                    [
                        $"{visit.Heading}. {visit.Signature}",
                        visit.Assessment.Failure,
                        .. visit.Assessment.Summary.Select(statement =>
                            $"- {statement.Label}: {statement.Value}. {statement.Remark}".TrimEnd()
                        ),
                        .. visit.Values.Select(line => $"- {line.Group}: {line.Text}."),
                        .. visit.Cautions.Select(caution => $"Caution: {caution}"),
                        .. visit.Notes.Select(note => $"Note by {note.Author}: {note.Text}"),
                    ]
            ),
            [.. report.Bases.Select(basis => $"Error figure: {basis}"), Report.Disclaimer],
        ];
        return string.Join(
                "\n\n",
                paragraphs
                    .Select(lines => string.Join('\n', lines.Where(line => !string.IsNullOrEmpty(line))))
                    .Where(paragraph => paragraph.Length > 0)
            ) + "\n";
    }

    private static string Line(Trend trend) =>
        string.Join(
            "; ",
            new[]
            {
                $"- {trend.Title}: {Wording.WithUncertainty(trend.Latest)} on {Wording.Date(trend.Latest.MeasuredAt)} ({trend.Lines[0].Kinship.Describe().ToLowerInvariant()})",
                trend.Overall is var (since, change)
                    ? $"{Wording.Difference(trend.Kind, change)} since {Wording.Date(since.MeasuredAt)}, {Wording.Verdict(change.Verdict).ToLowerInvariant()}"
                    : null,
                trend.Setback is var (peak, loss) && peak != trend.Overall?.Since
                    ? $"{Wording.Difference(trend.Kind, loss)} since {Wording.Date(peak.MeasuredAt)}, worse"
                    : null,
                trend.MethodChanges is [.., var boundary]
                    ? $"the method changed from version {boundary.FromVersion} to {boundary.ToVersion}, "
                        + "and no change is judged across that"
                    : null,
                trend.OtherHand is { } other
                    ? $"other hand {other.ToFinding()} on {Wording.Date(other.MeasuredAt)}"
                    : null,
                trend.Goal is { } goal ? $"goal {trend.Kind.Format(goal)}" : null,
            }.OfType<string>()
        );
}
