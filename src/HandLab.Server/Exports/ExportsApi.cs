using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Exports.Pdf;
using HandLab.Server.History;
using HandLab.Server.Ingest;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace HandLab.Server.Exports;

/// <summary>Files are named by what they are and never by the patient, whose name would then lie in download histories.</summary>
internal static class ExportsApi
{
    private const string PlainText = "text/plain; charset=utf-8",
        Pdf = "application/pdf";

    public static RouteGroupBuilder MapExports(this RouteGroupBuilder api)
    {
        var patient = api.MapGroup("/patients/{id:guid}").WithTags("Exports");
        patient
            .MapGet(
                "/report.pdf",
                async (Guid id, string? side, HandLabDb db, TimeProvider time, CancellationToken cancellation) =>
                    TypedResults.Bytes(
                        PdfReport.Of(
                            await Report.OfPatientAsync(db, id, UserText.Side(side), time.GetUtcNow(), cancellation)
                        ),
                        Pdf,
                        "hand-report.pdf"
                    )
            )
            .WithSummary("Downloads a report of one or two pages on one hand");
        patient
            .MapGet(
                "/summary.txt",
                async (Guid id, string? side, HandLabDb db, TimeProvider time, CancellationToken cancellation) =>
                    TypedResults.Text(
                        TextSummary.Of(
                            await Report.OfPatientAsync(db, id, UserText.Side(side), time.GetUtcNow(), cancellation)
                        ),
                        PlainText
                    )
            )
            .WithSummary("Gets the same as text");
        patient
            .MapGet("/fhir.json", async (Guid id, HandLabDb db, TimeProvider time, CancellationToken cancellation) =>
                TypedResults.Text(
                    await PatientArchive.FhirAsync(
                        db,
                        await PatientHistory.LoadAsync(db, id, cancellation),
                        time.GetUtcNow(),
                        cancellation
                    ),
                    "application/fhir+json; charset=utf-8"
                )
            )
            .WithSummary("Gets the current measurements as a FHIR R4 bundle");
        patient
            .MapGet(
                "/archive.zip",
                async (
                    Guid id,
                    HttpContext context,
                    HandLabDb db,
                    RecordingStore recordings,
                    IOptions<JsonOptions> json,
                    TimeProvider time,
                    CancellationToken cancellation
                ) =>
                {
                    // ZipArchive writes a few bytes after each entry synchronously, even through its asynchronous methods.
                    context.Features.Get<IHttpBodyControlFeature>()?.AllowSynchronousIO = true;
                    var (history, archive) = (
                        await PatientHistory.LoadAsync(db, id, cancellation),
                        new PatientArchive(db, recordings, json.Value.SerializerOptions, time.GetUtcNow(), cancellation)
                    );
                    return TypedResults.Stream(
                        output => archive.WriteAsync(output, history),
                        "application/zip",
                        "patient-archive.zip"
                    );
                }
            )
            .WithSummary("Downloads everything held about the patient, recordings, old revisions and the bin included");

        var session = api.MapGroup("/sessions/{id:guid}").WithTags("Exports");
        session
            .MapGet("/report.pdf", async (Guid id, HandLabDb db, TimeProvider time, CancellationToken cancellation) =>
                TypedResults.Bytes(
                    PdfReport.Of(await Report.OfSessionAsync(db, id, time.GetUtcNow(), cancellation)),
                    Pdf,
                    "hand-report.pdf"
                )
            )
            .WithSummary("Downloads a report on one session, with the history up to it");
        session
            .MapGet("/summary.txt", async (Guid id, HandLabDb db, TimeProvider time, CancellationToken cancellation) =>
                TypedResults.Text(
                    TextSummary.Of(await Report.OfSessionAsync(db, id, time.GetUtcNow(), cancellation)),
                    PlainText
                )
            )
            .WithSummary("Gets the same as text");
        return api;
    }
}
