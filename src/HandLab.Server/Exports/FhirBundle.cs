using System.Security.Cryptography;
using System.Text;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Server.Assessments;
using HandLab.Server.History;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using Hl7.Fhir.Model;
using FhirPatient = Hl7.Fhir.Model.Patient;

namespace HandLab.Server.Exports;

/// <summary>
/// A patient's current measurements as FHIR R4. No standard code names a hand joint's motion, so each Observation has a HandLab
/// code, and beside it only standard codes that mean just what they are used for.
/// </summary>
internal static class FhirBundle
{
    /// <summary>The code system of /api/v1/measures. HandLab owns no web address, so it is named by a UUID.</summary>
    public const string Measures = "urn:uuid:6f0d5c1e-3b7a-4e52-9a41-8c27d94be6f3";

    private const string Snomed = "http://snomed.info/sct",
        Ucum = "http://unitsofmeasure.org",
        Categories = "http://terminology.hl7.org/CodeSystem/observation-category";
    private const string RangeOfJointMovement = "364564000",
        Left = "7771000",
        Right = "24028007";

    public sealed record Revision(bool IsSigned, string[] Caveats);

    /// <param name="sessions">Each one's revisions, oldest first.</param>
    public static Bundle Of(PatientHistory history, ILookup<Guid, Revision> sessions, DateTimeOffset now) =>
        new()
        {
            Type = Bundle.BundleType.Collection,
            Timestamp = now,
            Entry =
            [
                new() { FullUrl = Urn(history.Patient.Id), Resource = Describe(history.Patient) },
                .. history.Measurements.Select(value => new Bundle.EntryComponent
                {
                    FullUrl = Urn(IdOf(value)),
                    Resource = Describe(value, [.. sessions[value.SessionId]]),
                }),
            ],
        };

    private static string Urn(Guid id) => $"urn:uuid:{id}";

    /// <summary>The same at every export and revision, so that a receiver replaces a corrected value and does not add it.</summary>
    private static Guid IdOf(MeasurementView value)
    {
        var bytes = SHA256.HashData(Encoding.UTF8.GetBytes($"{value.SessionId} {value.Joint} {value.Measure}"))[..16];

        // RFC 9562's version 8, and its variant.
        (bytes[6], bytes[8]) = ((byte)(bytes[6] & 0x0F | 0x80), (byte)(bytes[8] & 0x3F | 0x80));
        return new(bytes, bigEndian: true);
    }

    private static FhirPatient Describe(PatientView patient) =>
        new()
        {
            Id = patient.Id.ToString(),
            Identifier = patient.RecordNumber is null
                ? []
                :
                [
                    new()
                    {
                        Type = new() { Text = "Record number" },
                        Value = patient.RecordNumber,
                    },
                ],
            Name = [new() { Text = patient.Name }],
            BirthDate = patient.BirthDate?.ToString("O"),
        };

    private static Observation Describe(MeasurementView value, Revision[] revisions)
    {
        var (kind, isLeft) = (value.Kind, value.Side == Kinematics.Side.Left);
        var isManual = value.ToFinding().Method.IsManual;
        string?[] notes =
        [
            value.Source.IsStandIn() ? "Simulated: this patient was not measured." : null,
            value.Uncertainty is { } bound ? $"95% uncertainty ±{kind.FormatBound(bound)}." : null,
            value.IsZeroDoubtful ? "The starting pose is unsure, so the value is withheld." : null,
            !isManual && value.ReviewedBy is { } reviewer ? $"Accepted by {reviewer}." : null,
            .. revisions[^1].Caveats,
        ];
        return new()
        {
            Id = IdOf(value).ToString(),
            Status =
                !revisions[^1].IsSigned ? ObservationStatus.Preliminary
                : revisions.Count(revision => revision.IsSigned) > 1 ? ObservationStatus.Amended
                : ObservationStatus.Final,
            Category = [new(Categories, kind.Joint is "quickdash" or "prwe" ? "survey" : "exam")],
            Code = new()
            {
                Coding =
                [
                    new(Measures, value.IsPassive ? $"{kind.Key}_passive" : kind.Key),
                    .. AngleMeasures.All.Contains(kind)
                        ? [new Coding(Snomed, RangeOfJointMovement)]
                        : Array.Empty<Coding>(),
                ],
                Text = Dashboard.Wording.Passive(kind.Title, value.IsPassive),
            },
            Subject = new(Urn(value.PatientId)),
            Performer = isManual && value.ReviewedBy is { } author ? [new() { Display = author }] : [],
            Effective = new FhirDateTime(value.MeasuredAt),
            Value = value.IsZeroDoubtful ? null : Amount(value),
            DataAbsentReason = value.IsZeroDoubtful ? new() { Text = "The starting pose is unsure" } : null,
            BodySite = new(Snomed, isLeft ? Left : Right) { Text = isLeft ? "Left hand" : "Right hand" },
            Method = new() { Text = Kinship.Of(value).Describe() },
            Note = [.. notes.OfType<string>().Select(note => new Annotation { Text = note })],
        };
    }

    /// <summary>HandLab's units are spelt as UCUM spells them, but for a plain number.</summary>
    private static Quantity Amount(MeasurementView value) =>
        new((decimal)value.Value, value.Unit == Units.None ? "1" : value.Unit, Ucum)
        {
            Comparator =
                !value.IsLowerBound ? null
                : value.Kind.Better == Better.Lower ? Quantity.QuantityComparator.LessOrEqual
                : Quantity.QuantityComparator.GreaterOrEqual,
        };
}
