using HandLab.Clinical.Measures;
using HandLab.Server.Dashboard;
using HandLab.Server.Live;

namespace HandLab.Server.History;

/// <summary>"Is it getting better?", in a sentence or two.</summary>
/// <param name="Level">One of <see cref="Levels"/>, or empty.</param>
internal sealed record Outlook(string Level, string Answer, string Detail)
{
    /// <param name="isDemo">The patient is invented, so that typed values are no more real than simulated ones.</param>
    public static Outlook Of(Trend[] main, bool isDemo)
    {
        // A simulated session says nothing about a patient who has real ones.
        main =
            !isDemo && main.Where(trend => !trend.Lines[0].Kinship.IsSimulated).ToArray() is [_, ..] real ? real : main;
        TrendLine[] judged =
        [
            .. main.Select(trend => trend.Judged)
                .OfType<TrendLine>()
                .Where(line => line.Overall?.Change.Verdict is Verdict.Better or Verdict.Worse or Verdict.WithinError),
        ];
        var falling = string.Join(
            "; ",
            main.Where(trend => trend.Setback is not null)
                .Select(trend => $"{trend.Title}, since {Wording.Date(trend.Setback!.Since.MeasuredAt)}")
        );
        if (judged.Length == 0 && falling is "")
        {
            return new(
                "",
                "Too early to tell",
                "A change is judged between two days' visits by the same method, for a measure whose error is known."
            );
        }

        var (last, better) = (
            main.Max(trend => trend.Latest.MeasuredAt),
            judged.Count(line => line.Overall?.Change.Verdict == Verdict.Better)
        );
        var stalled = string.Join("; ", main.Where(trend => trend.HasStalled).Select(trend => trend.Title));
        var isGaining = judged.Any(line =>
            line.IsCurrentAt(last) && (line.Recent ?? line.Overall)?.Change.Verdict == Verdict.Better
        );
        string?[] details =
        [
            judged.Length == 0
                ? null
                : $"Up to {Wording.Date(last)}, {better} of {judged.Length} main measures that can be judged gained more than their error.",
            falling is "" ? null : $"Worse beyond error: {falling}.",
            stalled is "" ? null : $"Hardly any gain in the last {Trend.RecentWeeks} weeks: {stalled}.",
        ];
        var (level, answer) =
            falling is not "" ? (Levels.Poor, better > 0 ? "Mixed" : "Worse")
            : better == 0 ? (Levels.Fair, "No real change yet")
            : isGaining ? (Levels.Good, "Getting better")
            : stalled is "" ? (Levels.Good, "Better, and steady")
            : (Levels.Fair, "Better, but stalled");
        return new(level, answer, string.Join(' ', details.OfType<string>()));
    }
}
