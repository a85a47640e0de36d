using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Kinematics;
using HandLab.Kinematics.Hand;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Assessments;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using HandLab.Tracking;

namespace HandLab.Server.Dashboard;

/// <summary>Stored values in a therapist's words. Times are shown in the server's zone, which is the clinic's.</summary>
internal static class Wording
{
    public static string Of(string key) => MeasureKind.Words(key);

    public static string Protocol(string name) =>
        Clinical.Protocols.Protocol.Find(name)?.Title ?? (name == TypedReading.Protocol ? "Typed readings" : Of(name));

    public static string Protocol(AssessmentPlan plan) => Passive(Protocol(plan.Protocol), plan.IsPassive);

    public static string Passive(string title, bool isPassive) => isPassive ? $"{title}, passive" : title;

    /// <summary>Under a heading that already names its protocol.</summary>
    public static string ShortTitle(MeasureKind kind) =>
        kind.Title.Split(": ") is [_, var rest] ? char.ToUpperInvariant(rest[0]) + rest[1..] : kind.Title;

    public static string? Bound(MeasurementView value) =>
        value.Uncertainty is { } bound ? $"± {value.Kind.FormatBound(bound)}" : null;

    public static string WithUncertainty(MeasurementView value) => $"{value.ToFinding()} {Bound(value)}".TrimEnd();

    public static string Difference(MeasureKind kind, Change change) =>
        (Math.Round(change.Difference, kind.Decimals, MidpointRounding.AwayFromZero) > 0 ? "+" : "")
        + kind.Format(change.Difference);

    public static string Verdict(Verdict verdict) =>
        verdict switch
        {
            Clinical.Measures.Verdict.WithinError => "Within error",
            Clinical.Measures.Verdict.NotJudged => "Not judged",
            _ => verdict.ToString(),
        };

    public static double WeeksSince(DateOnly day, DateTimeOffset moment) =>
        (moment.LocalDateTime - day.ToDateTime(TimeOnly.MinValue)).TotalDays / 7;

    public static string Clock(double seconds) => $"{Math.Floor(seconds / 60):0}:{Math.Floor(seconds % 60):00}";

    public static IEnumerable<string> Facts(PatientView patient) =>
        new[]
        {
            patient.RecordNumber,
            patient.BirthDate is { } born ? $"Born {Date(born)}" : null,
            patient.Diagnosis,
            patient.AffectedSide is { } side ? $"{Hand(side)} affected" : null,
            patient.OnsetDate is { } onset ? $"Onset {Date(onset)}" : null,
        }.OfType<string>();

    /// <summary>A digit, or for null the wrist and whatever the motion sensors measured.</summary>
    public static string Part(Digit? digit) => digit is { } named ? Of(named.Name()) : "Wrist";

    public static string WithinDigit(Tracking.AngleKind kind) =>
        Of(kind.Positive == "flexion" ? kind.Joint.Split('_')[^1] : kind.Positive);

    /// <summary>A digit's joint at its least flexion.</summary>
    public static string Straightest(Finding extension) =>
        (extension.IsLowerBound ? "≤ " : "") + Degrees(-extension.Value);

    public static string Hand(Side side) => $"{side} hand";

    public static string Date(DateOnly date) => $"{date:d MMM yyyy}";

    public static string Date(DateTimeOffset moment) => $"{moment.ToLocalTime():d MMM yyyy}";

    public static string Moment(DateTimeOffset moment) => $"{moment.ToLocalTime():d MMM yyyy, HH:mm}";

    public static string Degrees(double value) =>
        $"{Math.Round(value, MidpointRounding.AwayFromZero) + 0.0:0}°".Replace('-', '−');

    public static string Title(Tracking.AngleKind kind) =>
        kind.Positive switch
        {
            "flexion" => $"{Of(kind.Joint)} flexion and extension",
            "ulnar_deviation" => $"{Of(kind.Joint)} deviation",
            "pronation" => "Forearm rotation",
            _ => $"{Of(kind.Joint)} {kind.Positive}",
        };

    public static string Title(Session session) =>
        session.Purpose switch
        {
            SessionPurpose.Alignment => $"Aligning the sensors: {session.Side.Name()} hand",
            SessionPurpose.SensorCalibration => "Calibrating the sensors",
            SessionPurpose.LensCalibration => "Calibrating the lens",
            _ => $"{Protocol(session.Plan)}, {session.Side.Name()} hand",
        };

    public static string Method(string name)
    {
        var method = Tracking.Method.Named(name);
        var depth = method.LacksDepth ? "without depth" : "with depth";
        var technique = method.Technique switch
        {
            Technique.Stickers => $"stickers {depth}",
            Technique.Fingers => $"bare hand {depth}",
            Technique.Imu => method.Variant == Variant.Unaligned ? "motion sensors, not aligned" : "motion sensors",
            Technique.Markers => "a motion laboratory's markers",
            Technique.Drawn => "a goniometer drawn on the picture",
            _ => "typed in",
        };
        var fused = method.FusedWith switch
        {
            FusedWith.FingertipImus => $"{technique}, fused with fingertip sensors",
            FusedWith.WristImus => $"{technique}, fused with forearm and hand sensors",
            FusedWith.HandImu => $"{technique}, fused with a hand sensor",
            _ => technique,
        };
        var mixed = method.IsManual ? "typed and drawn values together" : $"{fused}, with a therapist's values";
        return method.IncludesManual ? mixed : fused;
    }

    /// <summary>Such as "Drawn by anna".</summary>
    public static string Decided(Decision decision) =>
        decision.Kind switch
        {
            DecisionKind.Accept => $"Accepted by {decision.Author}",
            DecisionKind.Reject => $"Rejected by {decision.Author}",
            DecisionKind.Type => $"Typed by {decision.Author}",
            DecisionKind.Draw => $"Drawn by {decision.Author}",
            _ => $"Undone by {decision.Author}",
        };

    public static string State(SessionState state) =>
        state switch
        {
            SessionState.Ready => "Ready to start",
            SessionState.Stopping => "Saving",
            _ => state.ToString(),
        };

    public static string? Origin(SourceKind? source) =>
        source switch
        {
            SourceKind.Simulator => "Simulated",
            SourceKind.Replay => "Replayed recording",
            SourceKind.Upload => "Uploaded",
            _ => null,
        };

    /// <summary>Null for typed readings.</summary>
    public static string? Sensors(SessionView session) =>
        session.Source == SourceKind.Typed ? null
        : session.Setup.Markers is null ? Sensors(session.Streams)
        : "Markers";

    public static string Sensors(IReadOnlyList<string> streams)
    {
        var places = streams.Select(StreamNames.PlaceOf).OfType<ImuPlace>().Select(place => place.Name()).ToArray();
        string?[] parts =
        [
            streams.Contains(StreamNames.Depth) ? "depth camera"
            : streams.Contains(StreamNames.Color) ? "camera"
            : null,
            places.Length > 0 ? $"motion sensors ({string.Join(", ", places)})" : null,
        ];
        return string.Join(" and ", parts.OfType<string>()) is { Length: > 0 } text
            ? Of(text)
            : "No sensors reported yet";
    }

    public static string Initials(string name) =>
        string.Concat(
                name.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Take(2)
                    .Select(word => System.Globalization.StringInfo.GetNextTextElement(word))
            )
            .ToUpperInvariant();
}
