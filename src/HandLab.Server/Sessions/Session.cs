using System.Linq.Expressions;
using HandLab.Clinical.Guidance;
using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using HandLab.Kinematics;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Api;
using HandLab.Server.Calibrations;
using HandLab.Server.Database;
using HandLab.Server.Hands;
using HandLab.Server.Patients;
using HandLab.Server.Stations;
using HandLab.Tracking;
using HandLab.Tracking.Optics;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Sessions;

public enum SessionState
{
    /// <summary>The station shows its picture; nothing is recorded yet.</summary>
    Ready,
    Recording,

    /// <summary>The station is delivering the last of its data.</summary>
    Stopping,
    Analysing,
    Completed,
}

public sealed record SessionView(
    Guid Id,
    SessionPurpose Purpose,
    Guid? PatientId,
    Guid? StationId,
    Side Side,
    SessionState State,
    DateTimeOffset? StartedAt,
    DateTimeOffset? EndedAt,
    EndReason? EndReason,
    SourceKind? Source,
    IReadOnlyList<string> Streams,
    SensorSetup Setup
)
{
    public AssessmentPlan Plan { get; init; } = new();

    /// <summary>The latest assessment's, or the one that is being made.</summary>
    public int Revision { get; init; }

    /// <summary>The last revision that was signed. It may since have been superseded.</summary>
    public int? SignedRevision { get; init; }

    /// <summary>When it was put in the bin.</summary>
    public DateTimeOffset? DeletedAt { get; init; }

    /// <summary>When the patient agreed, on a home link, to be recorded.</summary>
    public DateTimeOffset? ConsentedAt { get; init; }

    /// <summary>When its recording was deleted for age. Its results stay.</summary>
    public DateTimeOffset? VideoExpiredAt { get; init; }
}

/// <summary>One recording of one hand, or one set of typed readings. Its <see cref="State"/>, plan and revision change only through the methods here.</summary>
internal sealed class Session
{
    /// <summary>The states in which a session occupies its station.</summary>
    public static readonly Expression<Func<Session, bool>> IsOpen = session =>
        session.State == SessionState.Ready
        || session.State == SessionState.Recording
        || session.State == SessionState.Stopping;

    public Guid Id { get; init; } = Guid.CreateVersion7();

    public SessionPurpose Purpose { get; init; }

    /// <summary>Null only for a calibration of the lens or the sensors themselves.</summary>
    public Guid? PatientId { get; set; }

    public Patient? Patient { get; init; }

    public Guid? StationId { get; init; }

    public Station? Station { get; init; }

    public Side Side { get; set; }

    public SourceKind? Source { get; set; }

    public string[] Streams { get; set; } = [];

    public SensorSetup Setup { get; private set; } = new();

    public AssessmentPlan Plan { get; private set; } = new();

    /// <summary>How far the prompts have come.</summary>
    public GuideLog? GuideLog { get; private set; }

    /// <summary>What was typed in, which stands in for a recording.</summary>
    public IReadOnlyList<TypedReading> Readings { get; private set; } = [];

    /// <summary>The calibrations and the alignment that held when it started.</summary>
    public IReadOnlyList<ImuSetting> ImuSettings { get; set; } = [];

    /// <summary>The same for the lens.</summary>
    public LensFit? Lens { get; set; }

    public DateTimeOffset? ConsentedAt { get; set; }

    /// <summary>With <see cref="KnownPalm"/>, the profile when the session started, for its live view.</summary>
    public HandSize? KnownHand { get; set; }

    public PalmSize? KnownPalm { get; set; }

    /// <summary>A therapist has vouched for this hand, and the visits before it no longer count towards its profile.</summary>
    public bool RestartsProfile { get; set; }

    public SessionState State { get; private set; }

    public DateTimeOffset? StartedAt { get; private set; }

    public DateTimeOffset? EndedAt { get; private set; }

    public EndReason? EndReason { get; private set; }

    /// <summary>That of the latest assessment, or of the one that is being made.</summary>
    public int Revision { get; private set; }

    public string? RevisionReason { get; private set; }

    public int? SignedRevision { get; private set; }

    public DateTimeOffset? DeletedAt { get; private set; }

    public DateTimeOffset? VideoExpiredAt { get; set; }

    /// <summary>PostgreSQL's row version, so that two changes cannot overwrite each other.</summary>
    public uint Version { get; private set; }

    /// <summary>True from the start until the station says that it has sent everything, even if a therapist stopped waiting.</summary>
    public bool AwaitsData =>
        State != SessionState.Ready
        && VideoExpiredAt is null
        && EndReason is null or Recordings.Wire.EndReason.StationLost;

    public bool IsTyped => Source == SourceKind.Typed;

    public bool UsesCamera => Protocol.Find(Plan.Protocol)?.UsesCamera(Streams) == true;

    public TrackingOptions TrackingOptions =>
        ImuSetting.ApplyAll(
            ImuSettings,
            Setup.ToOptions(Side) with
            {
                UseCamera = UsesCamera,
                Profile = KnownHand?.ToProfile(),
                PalmProfile = KnownPalm?.ToProfile(),
                WristAtStart = Plan.WristAtStart,
                Counts = Plan.Counts,
            }
        );

    /// <summary>What its station says of itself, with what only the server knows. The recording keeps this, and so needs nothing else.</summary>
    public SourceInfo AsRecorded(SourceInfo source)
    {
        var lens = Lens is { } fit && fit.Camera == source.Camera ? fit.Lens : source.Lens;
        var isAtHome = Station?.Kind == StationKind.Home;
        return (source with { Lens = lens }).Noting(isAtHome ? [CautionCodes.RecordedAtHome] : null);
    }

    /// <summary>Sets what is measured and how. A protocol that only a bare hand can serve decides the subject.</summary>
    public void Prepare(AssessmentPlan plan, SensorSetup setup)
    {
        Require(
            State is not (SessionState.Recording or SessionState.Stopping),
            "The set-up cannot be changed during the recording."
        );
        Require(!IsTyped, "Typed readings have no set-up.");
        var protocol = plan.Checked().Definition;
        var subject =
            protocol.ServedBy == Sensing.BareHand ? Subject.Fingers
            : (protocol.ServedBy & Sensing.Camera) == 0 ? Subject.Wrist
            : setup.Subject ?? Setup.Subject;
        setup = setup.Checked() with
        {
            Subject = subject,
            Markers = Source == SourceKind.Upload && Streams.Length == 0 ? setup.Markers ?? Setup.Markers : null,
        };
        Require(
            !setup.IsFingers || Streams.Contains(StreamNames.Color),
            "Measuring the fingers needs a station with a camera."
        );
        Require(protocol.Accepts(Streams, hasMarkers: setup.Markers is not null), protocol.DescribeNeeds());
        (Plan, Setup) = (
            plan.Checked() with
            {
                StepsDone = protocol.Name == Plan.Protocol ? Plan.StepsDone : null,
            },
            setup
        );
    }

    public void Type(IReadOnlyList<TypedReading?>? readings, bool isPassive)
    {
        Require(IsTyped, "This session is a recording. Type readings in as a session of their own.");
        (Readings, Plan) = (TypedReading.Checked(readings), new(TypedReading.Protocol) { IsPassive = isPassive });
    }

    public void Start(DateTimeOffset now)
    {
        Require(State == SessionState.Ready, "This session has already been started.");
        (State, StartedAt) = (SessionState.Recording, now);
    }

    /// <summary>Leaves out an attempt at a step that is being done again.</summary>
    public void Discard(Interval attempt)
    {
        Require(State == SessionState.Recording, "This session is not recording.");
        Plan = (Plan with { Excluded = [.. Plan.Excluded, attempt] }).Checked();
    }

    /// <summary>Keeps which movements the guide has seen tried or skipped so far.</summary>
    public void Follow(GuideLog? log)
    {
        if (log is null || State != SessionState.Recording || log.Changes < GuideLog?.Changes)
            return;
        var tried = log.Tried(Plan.Definition.Steps)
            .Where(entry => Plan.Definition.Movements.Contains(entry.Key))
            .ToDictionary();
        (GuideLog, Plan) = (log, Plan with { Tried = tried, StepsDone = log.CountStepsDone(Plan.Definition.Steps) });
    }

    /// <summary>Does nothing to a session that has ended meanwhile, which is all that the caller wanted.</summary>
    public void Stop(DateTimeOffset now)
    {
        Require(State != SessionState.Ready, "This session has not been started.");
        if (State == SessionState.Recording)
            (State, EndedAt) = (SessionState.Stopping, now);
    }

    public void End(EndReason reason, DateTimeOffset now)
    {
        Require(AwaitsData, "This session is not recording.");
        (EndReason, EndedAt) = (reason, EndedAt ?? now);
        RequestAnalysis(Revision == 0 ? null : "The station delivered the rest of the recording.");
    }

    /// <summary>Asks for a new revision. Once one has been signed, that takes a reason.</summary>
    public void Revise(string? reason)
    {
        Require(State >= SessionState.Analysing, "This session has not ended yet.");
        Require(DeletedAt is null, "This session is in the bin. Restore it first.");
        Require(
            VideoExpiredAt is null,
            "This session's video has expired, so it cannot be analysed again. If its result is wrong, put it in the bin."
        );
        reason = UserText.Optional(reason, "reason", 300);
        RequestAnalysis(
            reason
                ?? (
                    SignedRevision is null && !IsTyped
                        ? null
                        : throw RefusalException.Invalid("Enter a reason for the correction.")
                )
        );
    }

    /// <summary>Refuses unless a therapist may now decide on its values.</summary>
    public void RequireReviewable()
    {
        Require(Purpose == SessionPurpose.Assessment, "A calibration has no values to review.");
        Require(!IsTyped, "These readings were typed in. Change them by correcting the session.");
        Require(
            State == SessionState.Completed,
            "This session is still being recorded or analysed. Wait for its result."
        );
        Require(DeletedAt is null, "This session is in the bin. Restore it first.");
    }

    /// <summary>Starts a new revision that is not analysed again, so that the signed one stays as it is.</summary>
    public void Amend(string? reason)
    {
        RequireReviewable();
        RevisionReason = UserText.Optional(reason, "reason", 300)
            ?? throw RefusalException.Invalid("This result has been signed. Enter a reason for changing it.");
        Revision++;
    }

    public void Complete() => State = SessionState.Completed;

    /// <param name="revision">The one that the therapist saw.</param>
    public void Sign(int revision)
    {
        Require(
            State == SessionState.Completed && revision == Revision,
            "The result has changed meanwhile. Look at the new one before signing."
        );
        Require(
            SignedRevision != revision && DeletedAt is null,
            "This result has already been signed, or is in the bin."
        );
        SignedRevision = revision;
    }

    /// <param name="now">Null takes it out again.</param>
    public void PutInBin(DateTimeOffset? now)
    {
        Require(
            State == SessionState.Completed && Purpose == SessionPurpose.Assessment,
            "Only a finished assessment can be put in the bin or taken out."
        );
        DeletedAt = now;
    }

    public SessionView ToView() =>
        new(Id, Purpose, PatientId, StationId, Side, State, StartedAt, EndedAt, EndReason, Source, Streams, Setup)
        {
            Plan = Plan,
            Revision = Revision,
            SignedRevision = SignedRevision,
            DeletedAt = DeletedAt,
            ConsentedAt = ConsentedAt,
            VideoExpiredAt = VideoExpiredAt,
        };

    private void RequestAnalysis(string? reason) =>
        (State, Revision, RevisionReason) = (SessionState.Analysing, Revision + 1, reason);

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
            throw RefusalException.Conflict(otherwise);
    }
}

internal sealed class SessionTable : IEntityTypeConfiguration<Session>
{
    public void Configure(EntityTypeBuilder<Session> builder)
    {
        builder.HasIndex(session => new { session.PatientId, session.StartedAt });
        builder.HasIndex(session => session.State).HasFilter("state <> 'Completed'");
        builder
            .HasIndex(session => session.StationId)
            .IsUnique()
            .HasFilter("state IN ('Ready', 'Recording', 'Stopping')");
        builder.Property(session => session.Setup).AsJson();
        builder.Property(session => session.Plan).AsJson();
        builder.Property(session => session.GuideLog).AsJson();
        builder.Property(session => session.Readings).AsJson();
        builder.Property(session => session.ImuSettings).AsJson();
        builder.Property(session => session.Lens).AsJson();
        builder.Property(session => session.KnownHand).AsJson();
        builder.Property(session => session.KnownPalm).AsJson();
        builder.HasOne(session => session.Patient).WithMany().OnDelete(DeleteBehavior.Cascade);
        builder.Property(session => session.Version).IsRowVersion();
    }
}
