using HandLab.Clinical.Measures;
using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using HandLab.Messages;
using HandLab.Server.Calibrations;
using HandLab.Server.Database;
using HandLab.Server.Hands;
using HandLab.Server.Sessions;
using HandLab.Tracking;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Assessments;

/// <summary>A sticker's distance from the wrist's, and its angle from the hand's long axis towards the thumb.</summary>
public sealed record PalmLink(string Sticker, double LengthMm, double AngleDeg);

/// <summary>What a result was made from and with, so that it can be made again.</summary>
/// <param name="Readings">How many of each stream the recording holds.</param>
/// <param name="Palm">The palm model that the sticker tracker measured, if it ran.</param>
public sealed record Provenance(
    string HandLabVersion,
    SensorSetup Setup,
    IReadOnlyList<ImuSetting> Imus,
    IReadOnlyDictionary<string, int> Readings,
    InputFaults Faults,
    IReadOnlyList<PalmLink> Palm
)
{
    /// <summary>The profile from which the finger tracker started; null for a typical hand.</summary>
    public HandSize? KnownHand { get; init; }

    /// <summary>The same for the sticker tracker.</summary>
    public PalmSize? KnownPalm { get; init; }

    public AssessmentPlan Plan { get; init; } = new();

    /// <summary>As its station named it.</summary>
    public string? Camera { get; init; }

    /// <summary>Null if a typical one was assumed.</summary>
    public Recordings.Streams.Lens? Lens { get; init; }
}

/// <param name="Failure">Why nothing could be measured, and what to do; null on success.</param>
/// <param name="Caveats">What a reader must know before trusting the numbers.</param>
public sealed record AssessmentView(
    Guid Id,
    Guid SessionId,
    int Revision,
    string Protocol,
    DateTimeOffset AnalysedAt,
    double DurationSeconds,
    string? Failure,
    IReadOnlyList<string> Caveats,
    IReadOnlyList<MeasurementView> Measurements,
    Provenance Provenance
)
{
    /// <summary>The hand as the finger tracker measured it in this recording, if it ran.</summary>
    public HandSize? Hand { get; init; }

    /// <summary>The same for the stickers.</summary>
    public PalmSize? Palm { get; init; }

    /// <summary>What the measurements mean together, such as a neutral-zero notation or a grade.</summary>
    public IReadOnlyList<Statement> Summary { get; init; } = [];

    public IReadOnlyList<Episode> Episodes { get; init; } = [];

    /// <summary>The caveats as codes. One that was stored before caveats had codes has the code "text".</summary>
    public IReadOnlyList<Message> CaveatCodes { get; init; } = [];

    public Message? FailureCode { get; init; }

    /// <summary>Why this revision superseded the one before.</summary>
    public string? Reason { get; init; }

    public string? SignedBy { get; init; }

    public DateTimeOffset? SignedAt { get; init; }

    /// <summary>Every decision of a therapist on the session's values up to this revision, oldest first.</summary>
    public IReadOnlyList<Decision> Decisions { get; init; } = [];

    /// <summary>The tracker's values that those decisions have taken out of the measurements.</summary>
    public IReadOnlyList<MeasurementView> Overruled { get; init; } = [];

    internal ReviewedValues Reviewed() =>
        new(
            Provenance.Plan,
            Measurements.Where(value => value.IsTracked).Concat(Overruled).Select(value => value.ToFinding()),
            Decisions
        );
}

/// <summary>
/// One analysis of a session; analysing again adds a revision. Until it is signed, therapists may overrule its values.
/// After that it never changes.
/// </summary>
internal sealed class Assessment
{
    public Guid Id { get; init; } = Guid.CreateVersion7();
    public Guid SessionId { get; init; }
    public int Revision { get; init; }
    public string Protocol { get; init; } = AssessmentPlan.Free;

    public string? Reason { get; init; }

    public string? SignedBy { get; set; }

    public DateTimeOffset? SignedAt { get; set; }
    public DateTimeOffset AnalysedAt { get; init; }
    public double DurationSeconds { get; init; }

    /// <summary>As worded when it was stored. What is shown comes from the codes, where there are any.</summary>
    public string? Failure
    {
        get => field ?? FailureCode?.ToString();
        init;
    }

    public Message? FailureCode { get; init; }

    /// <inheritdoc cref="Failure"/>
    public string[] Caveats
    {
        get => field ?? [.. (CaveatCodes ?? []).Select(caveat => caveat.ToString())];
        init;
    }

    /// <summary>Null in an assessment that was stored before caveats had codes.</summary>
    public IReadOnlyList<Message>? CaveatCodes { get; init; }

    public required Provenance Provenance { get; set; }
    public HandSize? Hand { get; init; }

    public PalmSize? Palm { get; init; }

    /// <summary>The pictures showed the other hand than was declared.</summary>
    public bool SawOtherSide { get; init; }

    public IReadOnlyList<Episode> Episodes { get; init; } = [];

    /// <summary>Oldest first, and only ever added to. Null if there are none.</summary>
    public IReadOnlyList<Decision>? Decisions { get; set; }

    public Replay? Replay { get; init; }

    public List<Measurement> Measurements { get; init; } = [];
    public List<Series> Series { get; init; } = [];

    public static string[] Worded(IReadOnlyList<Message>? codes, string[] stored, IReadOnlyList<Decision>? decisions) =>
        [.. ReviewedCaveats.Of(Message.Stored(codes, stored), decisions).Select(caveat => caveat.ToString())];

    public AssessmentView ToView()
    {
        // A therapist's value takes the place of the tracker's in the order.
        var rows = Measurements
            .OrderBy(row => row.Id)
            .GroupBy(row => (row.Joint, row.Measure))
            .SelectMany(measure => measure)
            .ToLookup(row => row.IsOverruled, row => row.ToView());
        return new(
            Id,
            SessionId,
            Revision,
            Protocol,
            AnalysedAt,
            DurationSeconds,
            FailureCode?.ToString() ?? Failure,
            Worded(CaveatCodes, Caveats, Decisions),
            [.. rows[false]],
            Provenance
        )
        {
            CaveatCodes = ReviewedCaveats.Of(Message.Stored(CaveatCodes, Caveats), Decisions),
            FailureCode = FailureCode ?? (Failure is null ? null : Message.Verbatim(Failure)),
            Hand = Hand,
            Palm = Palm,
            Summary = [.. Interpret([.. rows[false].Select(value => value.ToFinding())])],
            Episodes = Episodes,
            Reason = Reason,
            SignedBy = SignedBy,
            SignedAt = SignedAt,
            Decisions = Decisions ?? [],
            Overruled = [.. rows[true]],
        };
    }

    private IEnumerable<Statement> Interpret(Finding[] findings)
    {
        // An end whose zero is doubtful makes an arc only with another that is offset in the same way.
        var typed = findings.Where(finding => finding.Method.IsManual).Select(finding => finding.Kind.Signal);
        Finding[] usable = [.. findings.Where(end => !(end.IsZeroDoubtful && typed.Contains(end.Kind.Signal)))];
        return Clinical.Protocols.Protocol.Find(Protocol)?.Interpret(usable, Provenance.Plan.IsPassive) ?? [];
    }
}

internal sealed class AssessmentTable : IEntityTypeConfiguration<Assessment>
{
    public void Configure(EntityTypeBuilder<Assessment> builder)
    {
        builder.HasOne<Session>().WithMany().HasForeignKey(assessment => assessment.SessionId);
        builder.HasIndex(assessment => new { assessment.SessionId, assessment.Revision }).IsUnique();
        builder.Property(assessment => assessment.Provenance).AsJson();
        builder.Property(assessment => assessment.Hand).AsJson();
        builder.Property(assessment => assessment.Palm).AsJson();
        builder.Property(assessment => assessment.Episodes).AsJson();
        builder.Property(assessment => assessment.CaveatCodes).AsJson();
        builder.Property(assessment => assessment.FailureCode).AsJson();
        builder.Property(assessment => assessment.Decisions).AsJson();

        // The sentences follow from the codes, so their getters must be used when they are saved.
        builder.Property(assessment => assessment.Caveats).UsePropertyAccessMode(PropertyAccessMode.Property);
        builder.Property(assessment => assessment.Failure).UsePropertyAccessMode(PropertyAccessMode.Property);
    }
}
