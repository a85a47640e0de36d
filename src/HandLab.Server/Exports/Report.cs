using HandLab.Clinical.Measures;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Dashboard;
using HandLab.Server.Database;
using HandLab.Server.Hands;
using HandLab.Server.History;
using HandLab.Server.Review;
using HandLab.Server.Sessions;

namespace HandLab.Server.Exports;

/// <summary>An assessment in a report.</summary>
/// <param name="Objection">Why the hand may not be this patient's.</param>
internal sealed record ReportedVisit(
    SessionView Session,
    AssessmentView Assessment,
    RemarkView[] Notes,
    string? Objection
)
{
    public string Heading =>
        $"{Wording.Protocol(Session.Plan)}, {Wording.Date(Session.StartedAt.GetValueOrDefault())}{(Session.Source.IsStandIn() ? $" ({Wording.Origin(Session.Source)?.ToLowerInvariant()})" : "")}";

    public string Signature =>
        (
            Assessment.SignedAt is { } signed
                ? $"Signed by {Assessment.SignedBy} on {Wording.Date(signed)}."
                : "Not signed."
        ) + (Assessment.Reason is { } reason ? $" Revision {Assessment.Revision}: {reason}" : "");

    public IEnumerable<string> Cautions => new[] { Objection }.OfType<string>().Concat(Assessment.Caveats);

    /// <summary>Every measurement, in a line for each group. A digit's joint reads from its straightest to its most bent.</summary>
    public IEnumerable<(string Group, string Text)> Values
    {
        get
        {
            var joints = AngleRangeView
                .Of(Assessment.Measurements)
                .Where(range => range is { Kind.Digit: not null, Negative: not null })
                .ToDictionary(range => range.Positive);
            static string Straightest(AngleRangeView range) => Wording.Straightest(range.Negative!.ToFinding());
            string Describe(MeasurementView value) =>
                joints.TryGetValue(value, out var range)
                    ? $"{Wording.WithinDigit(range.Kind)} {Straightest(range)} to {value.ToFinding()}"
                    : $"{Wording.ShortTitle(value.Kind)} {value.ToFinding()}{(value.IsZeroDoubtful ? " (zero unsure)" : "")}";
            return Assessment
                .Measurements.Except(joints.Values.Select(range => range.Negative!))
                .GroupBy(value => value.Kind.Group, Describe)
                .Select(group => (group.Key, string.Join("; ", group)))
                .Concat(Decisions);
        }
    }

    /// <summary>Who accepted, rejected, typed or drew which measures.</summary>
    private IEnumerable<(string Group, string Text)> Decisions
    {
        get
        {
            var values = Assessment.Reviewed();
            return from kind in values.Kinds
                let decision = values.DecisionOn(kind)
                where decision is not null
                group kind.Title by Wording.Decided(decision) into titles
                select (titles.Key, string.Join("; ", titles));
        }
    }
}

/// <summary>What the PDF and the text summary say of one hand.</summary>
/// <param name="Visits">The latest assessment by each protocol, and those with the latest typed values. Those behind the main measures lead, since a page may not hold all.</param>
internal sealed record Report(
    PatientHistory History,
    Side Side,
    Trend[] Trends,
    ReportedVisit[] Visits,
    DateTimeOffset MadeAt
)
{
    public const string Disclaimer =
        "HandLab is not a certified medical device, and has not been validated on patients. Confirm a result clinically before acting on it.";

    public Trend[] Main => PatientHistory.Main(Trends);

    public Outlook Outlook => Outlook.Of(Main, History.Patient.IsDemo);

    /// <summary>A warning, if any value is simulated.</summary>
    public string? Simulation =>
        !History.Measurements.Any(value => value.Source.IsStandIn()) ? null
        : History.Patient.IsDemo || History.Measurements.All(value => value.Source.IsStandIn())
            ? "Simulated data: this patient was not measured."
        : "Some values are simulated, and are marked so. They are not this patient's.";

    public IEnumerable<string> Facts =>
        Wording
            .Facts(History.Patient)
            .Concat(History.Events.Select(happening => $"{happening.Title} {Wording.Date(happening.Date)}"));

    /// <summary>Where each error figure that was used comes from.</summary>
    public IEnumerable<string> Bases =>
        Main.Select(trend => trend.Overall?.Change)
            .Where(change => change is { Least: not null, Verdict: not Verdict.NotJudged })
            .Select(change => change!.Basis)
            .Distinct();

    public static async Task<Report> OfPatientAsync(
        HandLabDb db,
        Guid patientId,
        Side? side,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var history = await PatientHistory.LoadAsync(db, patientId, cancellation);
        var hand = side ?? history.MainSide;
        var latest = history
            .Measurements.Where(value => value.Side == hand)
            .Reverse()
            .DistinctBy(value =>
                (value.Protocol, value.IsPassive, value.Source == SourceKind.Typed ? value.Kind.Key : null)
            )
            .Select(value => value.SessionId);
        var trends = history.Trends(hand);
        var visits = PatientHistory.Main(trends).Select(trend => trend.Latest.SessionId).Union(latest);
        return new(history, hand, trends, await DescribeAsync(db, patientId, visits, cancellation), now);
    }

    /// <summary>One session's measures, with their history up to it.</summary>
    public static async Task<Report> OfSessionAsync(
        HandLabDb db,
        Guid sessionId,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        if (
            await db.GetSessionAsync(sessionId, cancellation)
            is not { PatientId: { } patientId, State: SessionState.Completed, DeletedAt: null } session
        )
        {
            throw RefusalException.Conflict("Only a finished session that is not in the bin has a report.");
        }

        var whole = await PatientHistory.LoadAsync(db, patientId, cancellation);
        var own = whole
            .Measurements.Where(value => value.SessionId == sessionId)
            .ToDictionary(value => value.Kind.Key, Kinship.Of);

        // Earlier days' values by another version of the method stay in the chart, beyond a boundary.
        bool IsKin(MeasurementView value)
        {
            var kinship = Kinship.Of(value);
            var isEarlierDay = value.MeasuredAt.LocalDateTime.Date < session.StartedAt?.LocalDateTime.Date;
            return own.TryGetValue(value.Kind.Key, out var wanted)
                && wanted == (isEarlierDay ? kinship with { MethodVersion = wanted.MethodVersion } : kinship);
        }

        var last = Array.FindLastIndex(whole.Measurements, value => value.SessionId == sessionId);
        var history = whole with
        {
            Measurements =
            [
                .. whole.Measurements.Where(
                    (value, index) =>
                        IsKin(value)
                        && (
                            value.Side == session.Side
                                ? index <= last
                                : value.MeasuredAt.LocalDateTime.Date <= session.StartedAt?.LocalDateTime.Date
                        )
                ),
            ],
        };
        Trend[] trends = [.. history.Trends(session.Side).Where(trend => trend.Latest.SessionId == sessionId)];
        return new(history, session.Side, trends, await DescribeAsync(db, patientId, [sessionId], cancellation), now);
    }

    private static async Task<ReportedVisit[]> DescribeAsync(
        HandLabDb db,
        Guid patientId,
        IEnumerable<Guid> sessionIds,
        CancellationToken cancellation
    )
    {
        List<ReportedVisit> visits = [];
        var objections = await ProfileHistory.ObjectionsAsync(db, patientId, cancellation);
        foreach (var id in sessionIds)
        {
            visits.Add(
                new(
                    (await db.GetSessionAsync(id, cancellation)).ToView(),
                    (await db.GetAssessmentAsync(id, null, cancellation)).ToView(),
                    [.. (await Remark.OfAsync(db, id, cancellation)).Where(remark => remark.Kind == RemarkKind.Note)],
                    objections.GetValueOrDefault(id)
                )
            );
        }

        return [.. visits];
    }
}
