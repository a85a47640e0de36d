using HandLab.Clinical.Assessing;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Messages;
using HandLab.Recordings.Wire;
using HandLab.Server.Hands;
using HandLab.Server.Sessions;
using HandLab.Tracking;
using HandLab.Tracking.Anatomy.Profile;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Server.Assessments;

/// <summary>What a recording held.</summary>
/// <param name="Notes">What was missing from it, or inferred in reading it.</param>
/// <param name="Source">Null for a marker file.</param>
internal sealed record RecordingFacts(
    double Seconds,
    IReadOnlyDictionary<string, int> Counts,
    IReadOnlyList<Message> Notes,
    Recordings.Streams.SourceInfo? Source
);

/// <summary>Turns a session's outcome into what is stored.</summary>
internal static class AssessmentBuilder
{
    private static readonly string HandLabVersion = typeof(AssessmentBuilder).Assembly.GetName().Version?.ToString(3)
        ?? "";

    /// <param name="used">The profile that the trackers started from.</param>
    public static Assessment Scored(
        Session session,
        Outcome outcome,
        RecordingFacts recording,
        AnatomyBelief used,
        DateTimeOffset now
    )
    {
        var result = outcome.Result;
        return new()
        {
            SessionId = session.Id,
            Revision = session.Revision,
            Protocol = session.Plan.Protocol,
            Reason = session.RevisionReason,
            AnalysedAt = now,
            DurationSeconds = Math.Round(recording.Seconds, 3),
            FailureCode = outcome.Failure,
            CaveatCodes =
            [
                .. new[] { DescribeEnd(session.EndReason) }.OfType<Message>(),
                .. recording.Notes,
                .. outcome.Caveats,
            ],
            Provenance = new(
                HandLabVersion,
                session.Setup,
                session.ImuSettings,
                recording.Counts,
                result.Faults,
                [.. result.Wrist?.Palm?.Links.Select(Describe) ?? []]
            )
            {
                KnownHand = result.Hand is null ? null : HandSize.From(used.Hand?.Profile),
                KnownPalm = outcome.Palm is null ? null : PalmSize.From(used.Palm?.Profile),
                Plan = session.Plan,
                Camera = recording.Source?.Camera,
                Lens = recording.Source?.Lens,
            },
            Hand = HandSize.From(result.Hand?.Profile),
            Palm = PalmSize.From(outcome.Palm),
            SawOtherSide = result.Hand?.SawOtherSide == true,
            Episodes = outcome.Card.Episodes,
            Measurements = [.. outcome.Card.Findings.Select(finding => Measurement.Of(session, finding))],
            Series =
            [
                .. session
                    .Plan.Definition.Shows.Select(name => outcome.Motion[name])
                    .OfType<Signal>()
                    .Select(Series.Of),
            ],
            Replay = Replay.Of(result, session.Side),
        };
    }

    public static Assessment Typed(Session session, DateTimeOffset now) =>
        Untracked(
            session,
            null,
            [
                .. session.Readings.Select(reading => new Finding(
                    reading.Checked(),
                    reading.Value,
                    null,
                    0,
                    Method.Typed,
                    1
                )),
            ],
            now
        );

    public static Assessment Failed(Session session, Message failure, DateTimeOffset now) =>
        Untracked(session, failure, [], now);

    private static Assessment Untracked(Session session, Message? failure, Finding[] findings, DateTimeOffset now) =>
        new()
        {
            SessionId = session.Id,
            Revision = session.Revision,
            Protocol = session.Plan.Protocol,
            Reason = session.RevisionReason,
            AnalysedAt = now,
            FailureCode = failure,
            CaveatCodes = DescribeEnd(session.EndReason) is { } end ? [end] : [],
            Provenance = new(
                HandLabVersion,
                session.Setup,
                session.ImuSettings,
                new Dictionary<string, int>(),
                new(),
                []
            )
            {
                Plan = session.Plan,
            },
            Measurements = [.. findings.Select(finding => Measurement.Of(session, finding))],
        };

    private static PalmLink Describe((Sticker Sticker, double Length, double Angle) link) =>
        new(
            StickerSet.Names[(int)link.Sticker],
            Math.Round(link.Length * 1000, 1),
            Math.Round(double.RadiansToDegrees(link.Angle), 1) + 0.0
        );

    private static Message? DescribeEnd(EndReason? reason) =>
        reason switch
        {
            EndReason.SourceFailed => CautionCodes.CutShortByFault,
            EndReason.StationRestarted => CautionCodes.CutShortByStation,
            EndReason.LimitReached => CautionCodes.CutShortAtLimit,
            EndReason.StationLost => CautionCodes.DeliveryIncomplete,
            _ => null,
        };
}
