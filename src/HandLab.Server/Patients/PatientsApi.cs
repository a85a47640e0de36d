using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Patients.Import;
using Microsoft.AspNetCore.Http.Features;

namespace HandLab.Server.Patients;

internal static class PatientsApi
{
    public static RouteGroupBuilder MapPatients(this RouteGroupBuilder api)
    {
        var patients = api.MapGroup("/patients").WithTags("Patients");
        patients
            .MapGet(
                "",
                (string? search, [AsParameters] PageRequest page, HandLabDb db, CancellationToken cancellation) =>
                    page.OfAsync(db.SearchPatients(search), patient => patient.ToView(), cancellation)
            )
            .WithSummary("Lists patients by name");
        patients
            .MapGet(
                "/{id:guid}",
                async (Guid id, HttpResponse response, HandLabDb db, CancellationToken cancellation) =>
                    Tagged(await db.GetPatientAsync(id, cancellation), response)
            )
            .WithSummary("Gets a patient, with an ETag");
        patients
            .MapPost("", async (PatientInput input, HandLabDb db, TimeProvider time, CancellationToken cancellation) =>
            {
                var patient = await db.SavePatientAsync(null, null, input, time.GetUtcNow(), cancellation);
                return TypedResults.Created($"/api/v1/patients/{patient.Id}", patient.ToView());
            })
            .WithSummary("Adds a patient");
        patients
            .MapPut(
                "/{id:guid}",
                async (
                    Guid id,
                    PatientInput input,
                    HttpContext context,
                    HandLabDb db,
                    TimeProvider time,
                    CancellationToken cancellation
                ) =>
                    Tagged(
                        await db.SavePatientAsync(
                            id,
                            VersionSeen(context.Request),
                            input,
                            time.GetUtcNow(),
                            cancellation
                        ),
                        context.Response
                    )
            )
            .WithSummary("Replaces a patient's details; with If-Match, only if nobody has changed them since");
        patients
            .MapPost(
                "/import",
                async (
                    string? encoding,
                    string? dateOrder,
                    bool? store,
                    HttpContext context,
                    HandLabDb db,
                    TimeProvider time,
                    CancellationToken cancellation
                ) =>
                {
                    context
                        .Features.Get<IHttpMaxRequestBodySizeFeature>()
                        ?.MaxRequestBodySize = PatientImport.LargestBytes;
                    using var file = new MemoryStream();
                    await context.Request.Body.CopyToAsync(file, cancellation);
                    DateOrder? order = dateOrder switch
                    {
                        null => null,
                        "dayFirst" => DateOrder.DayFirst,
                        "monthFirst" => DateOrder.MonthFirst,
                        _ => throw RefusalException.Invalid("dateOrder is dayFirst or monthFirst."),
                    };
                    return await PatientImport.RunAsync(
                        db,
                        file.ToArray(),
                        encoding,
                        order,
                        store == true,
                        time.GetUtcNow(),
                        cancellation
                    );
                }
            )
            .WithSummary("Previews the CSV in the body, or with store=true adds its patients");
        return api;
    }

    private static PatientView Tagged(Patient patient, HttpResponse response)
    {
        response.Headers.ETag = $"\"{patient.Version}\"";
        return patient.ToView();
    }

    private static uint? VersionSeen(HttpRequest request) =>
        request.Headers.IfMatch.ToString() is not ("" or "*") and var tag
            ? uint.TryParse(tag.Trim('"'), out var version)
                ? version
                : throw RefusalException.Invalid("If-Match takes the ETag that came with the patient.")
            : null;
}
