using HandLab.Kinematics;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;

namespace HandLab.Server.Home;

/// <param name="Days">How long it works.</param>
public sealed record HomeLinkRequest(Side? Side, string? Protocol, int Days = 7, Subject Subject = Subject.Fingers);

/// <param name="Recordings">How many have been started through it.</param>
public sealed record HomeLinkView(
    Guid Id,
    Guid PatientId,
    Side Side,
    string Protocol,
    DateTimeOffset CreatedAt,
    string CreatedBy,
    DateTimeOffset ExpiresAt,
    DateTimeOffset? RevokedAt,
    int Recordings
);

/// <param name="Url">Shown this once: the server keeps only a hash of the key in it.</param>
public sealed record NewHomeLink(HomeLinkView Link, string Url);

/// <summary>Lets whoever holds it record one patient's hand by one protocol, for a time. Its key is its station's.</summary>
internal sealed class HomeLink
{
    public const int MostDays = 30,
        MostRecordings = 40;
    public const long LargestRecordingBytes = 600_000_000;

    public static readonly TimeSpan LongestRecording = TimeSpan.FromMinutes(5);

    public Guid Id { get; init; } = Guid.CreateVersion7();
    public Guid PatientId { get; init; }
    public Patient? Patient { get; init; }
    public Guid StationId { get; init; }
    public Station? Station { get; init; }
    public Side Side { get; init; }
    public required string Protocol { get; init; }
    public Subject Subject { get; init; }
    public DateTimeOffset CreatedAt { get; init; }
    public required string CreatedBy { get; init; }
    public DateTimeOffset ExpiresAt { get; init; }
    public DateTimeOffset? RevokedAt { get; set; }

    /// <summary>Those that a camera can serve and that guide the patient by themselves.</summary>
    public static bool Offers(string name) =>
        Clinical.Protocols.Protocol.Find(name)
            is { Steps.Count: > 0, Name: not Clinical.Protocols.HandCalibration.Id } protocol
        && protocol.CanUse([Recordings.Streams.StreamNames.Color]);

    public HomeLinkView ToView(int recordings) =>
        new(Id, PatientId, Side, Protocol, CreatedAt, CreatedBy, ExpiresAt, RevokedAt, recordings);
}
