using System.IO.Compression;
using System.Text;
using System.Text.Json;
using HandLab.Kinematics;
using HandLab.Server.Assessments;
using HandLab.Server.Database;
using HandLab.Server.Exports.Pdf;
using HandLab.Server.History;
using HandLab.Server.Ingest;
using HandLab.Server.Privacy;
using HandLab.Server.Queries;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using Hl7.Fhir.Serialization;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Exports;

/// <summary>Everything that is held about one patient, as a ZIP file that is written as it is sent.</summary>
internal sealed class PatientArchive(
    HandLabDb db,
    RecordingStore recordings,
    JsonSerializerOptions json,
    DateTimeOffset now,
    CancellationToken cancellation
)
{
    private const int FormatVersion = 1;

    public static async Task<string> FhirAsync(
        HandLabDb db,
        PatientHistory history,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var revisions = await (
            from session in db.Sessions
            where session.PatientId == history.Patient.Id
            join assessment in db.Assessments on session.Id equals assessment.SessionId
            orderby assessment.Revision
            select new
            {
                assessment.SessionId,
                assessment.SignedAt,
                Caveats = Assessment.Worded(assessment.CaveatCodes, assessment.Caveats, assessment.Decisions),
            }
        ).ToListAsync(cancellation);
        var objections = await Hands.ProfileHistory.ObjectionsAsync(db, history.Patient.Id, cancellation);
        var sessions = revisions.ToLookup(
            row => row.SessionId,
            row => new FhirBundle.Revision(
                row.SignedAt is not null,
                objections.GetValueOrDefault(row.SessionId) is { } objection ? [objection, .. row.Caveats] : row.Caveats
            )
        );
        return FhirBundle.Of(history, sessions, now).ToJson();
    }

    public async Task WriteAsync(Stream output, PatientHistory history)
    {
        var patientId = history.Patient.Id;
        await using var zip = await ZipArchive.CreateAsync(
            output,
            ZipArchiveMode.Create,
            leaveOpen: true,
            null,
            cancellation
        );
        var (team, consents) = (
            await db.GetTeamAsync(patientId, cancellation),
            await db.GetConsentsAsync(patientId, cancellation)
        );
        await AddJsonAsync(
            zip,
            "patient.json",
            new
            {
                FormatVersion,
                MadeAt = now,
                history.Patient,
                history.Events,
                history.Goals,
                Team = team,
                Consents = consents,
            }
        );
        await AddAsync(zip, "measurements.csv", entry =>
            MeasurementCsv.WriteAsync(
                entry,
                db,
                new MeasurementFilter(patientId).Apply(db).OrderBy(found => found.Value.MeasuredAt),
                cancellation
            )
        );
        await AddAsync(zip, "fhir.json", async entry =>
            await entry.WriteAsync(
                Encoding.UTF8.GetBytes(await FhirAsync(db, history, now, cancellation)),
                cancellation
            )
        );
        foreach (var side in history.Sides)
        {
            await AddAsync(zip, $"report-{side.Name()}.pdf", async entry =>
                await entry.WriteAsync(
                    PdfReport.Of(await Report.OfPatientAsync(db, patientId, side, now, cancellation)),
                    cancellation
                )
            );
        }

        foreach (
            var session in await db
                .Sessions.AsNoTracking()
                .Where(session => session.PatientId == patientId)
                .OrderBy(session => session.StartedAt)
                .ToListAsync(cancellation)
        )
        {
            await AddAsync(zip, session);
        }
    }

    private async Task AddAsync(ZipArchive zip, Session session)
    {
        var folder = $"sessions/{session.StartedAt?.ToLocalTime():yyyy-MM-dd}_{session.Id}";
        var calibrations = await db
            .Calibrations.AsNoTracking()
            .Where(calibration => calibration.SessionId == session.Id)
            .ToListAsync(cancellation);
        await AddJsonAsync(
            zip,
            $"{folder}/session.json",
            new
            {
                Session = session.ToView(),
                Remarks = await Remark.OfAsync(db, session.Id, cancellation),
                Calibrations = calibrations.Select(calibration => calibration.ToView()),
            }
        );
        foreach (
            var revision in await db
                .Assessments.Where(assessment => assessment.SessionId == session.Id)
                .Select(assessment => assessment.Revision)
                .ToListAsync(cancellation)
        )
        {
            var assessment = await db.GetAssessmentAsync(session.Id, revision, cancellation);
            await AddJsonAsync(
                zip,
                $"{folder}/revision-{revision}.json",
                new { Assessment = assessment.ToView(), Series = await db.GetSeriesAsync(assessment.Id, cancellation) }
            );
        }

        foreach (var (path, name) in recordings.Raw(session.Id))
        {
            await using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );

            // A recording is mostly pictures, which do not shrink.
            await AddAsync(
                zip,
                $"{folder}/recording{Path.GetExtension(name)}",
                entry => file.CopyToAsync(entry, cancellation),
                CompressionLevel.NoCompression
            );
        }
    }

    private Task AddJsonAsync(ZipArchive zip, string name, object content) =>
        AddAsync(zip, name, entry => JsonSerializer.SerializeAsync(entry, content, json, cancellation));

    private async Task AddAsync(
        ZipArchive zip,
        string name,
        Func<Stream, Task> write,
        CompressionLevel level = CompressionLevel.Fastest
    )
    {
        await using var entry = await zip.CreateEntry(name, level).OpenAsync(cancellation);
        await write(entry);
    }
}
