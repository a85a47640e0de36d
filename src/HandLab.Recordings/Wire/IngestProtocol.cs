using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using MessagePack;

namespace HandLab.Recordings.Wire;

/// <summary>The names of the ingest hub's methods. docs/api.md describes the conversation.</summary>
internal static class IngestProtocol
{
    public const int Version = 1;
    public const string PairingPath = "api/v1/stations/pair";
    public const string HubPath = "hubs/ingest";

    public const string Report = nameof(Report);
    public const string Preview = nameof(Preview);
    public const string Upload = nameof(Upload);
    public const string Finish = nameof(Finish);

    /// <summary>Answered with the server's time, in seconds since 1970.</summary>
    public const string Clock = nameof(Clock);

    /// <summary>Sent to the station: report now, because the assignment has changed.</summary>
    public const string Wake = nameof(Wake);
}

public sealed record PairingRequest(string Code, string Name);

/// <param name="Key">The station's bearer token. The server keeps only its hash.</param>
public sealed record PairingResult(Guid StationId, string Name, string Key);

/// <summary>A station's heartbeat. It is answered with the station's <see cref="Assignment"/>, if it has one.</summary>
[MessagePackObject]
public sealed record StationReport([property: Key(0)] int ProtocolVersion, [property: Key(1)] SourceInfo Source)
{
    [Key(2)]
    public StationHealth? Health { get; init; }
}

public enum StationTask
{
    /// <summary>Send pictures for setting up, or with an empty session id for the list of stations. They are not stored.</summary>
    Preview,
    Record,

    /// <summary>Stop recording, deliver the rest and finish.</summary>
    Stop,
}

public enum SessionPurpose
{
    /// <summary>Measures a patient.</summary>
    Assessment,

    /// <summary>Finds how the IMUs sit on a patient's hand.</summary>
    Alignment,

    /// <summary>Finds the errors of a station's IMUs. It has no patient.</summary>
    SensorCalibration,

    /// <summary>Finds a station's lens from a printed checkerboard. It has no patient.</summary>
    LensCalibration,
}

/// <param name="HasData">The server holds packets of this session, so a station that knows nothing of it must not start it again.</param>
[MessagePackObject]
public sealed record Assignment(
    [property: Key(0)] Guid SessionId,
    [property: Key(1)] StationTask Task,
    [property: Key(2)] Side Side,
    [property: Key(3)] bool HasData,
    [property: Key(4)] SessionPurpose Purpose
);

[MessagePackObject]
public sealed record Batch(
    [property: Key(0)] Guid SessionId,
    [property: Key(1)] SourceInfo Source,
    [property: Key(2)] IReadOnlyList<Packet> Packets
);

/// <summary>The acknowledgement of a batch.</summary>
/// <param name="Next">For each stream, every packet below this number is on the server's disk.</param>
/// <param name="Refusal">Set when the server will never take these packets. The station keeps them, and stops sending.</param>
[MessagePackObject]
public sealed record Receipt(
    [property: Key(0)] IReadOnlyDictionary<string, uint> Next,
    [property: Key(1)] string? Refusal = null
);

public enum EndReason
{
    Stopped,
    SourceEnded,
    SourceFailed,
    StationRestarted,
    LimitReached,

    /// <summary>A therapist ended the session while the station was away. Stations never send this.</summary>
    StationLost,
}
