using HandLab.Recordings.Imus;
using HandLab.Server.Sessions;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;

namespace HandLab.Server.Uploads;

internal static class UploadsApi
{
    public static RouteGroupBuilder MapUploads(this RouteGroupBuilder api)
    {
        static Created<SessionView> Created(SessionView session) =>
            TypedResults.Created($"/api/v1/sessions/{session.Id}", session);

        var group = api.MapGroup("").WithTags("Sessions");
        group
            .MapPost(
                "/uploads",
                (string? name, Guid? into, HttpContext context, UploadStore uploads, CancellationToken cancellation) =>
                {
                    context
                        .Features.Get<IHttpMaxRequestBodySizeFeature>()
                        ?.MaxRequestBodySize = UploadStore.LargestBytes;
                    name ??= context.Request.GetTypedHeaders().ContentDisposition is { } header
                        ? header.FileNameStar.Value ?? header.FileName.Value
                        : null;
                    return uploads.ReceiveAsync(
                        into,
                        name,
                        context.Request.Body,
                        context.Request.ContentLength,
                        cancellation
                    );
                }
            )
            .WithSummary(
                "Takes a video, an MCAP file, an IMU export or a marker file as the body, and says what it holds; with into, it joins an earlier upload"
            );
        group
            .MapPost(
                "/uploads/{id:guid}/reading",
                (Guid id, ImuHints hints, UploadStore uploads, CancellationToken cancellation) =>
                    uploads.ReadAsync(id, hints, upload => upload.Describe(), cancellation)
            )
            .WithSummary("Says what an upload holds, given the answers to its question");
        group
            .MapPost(
                "/patients/{id:guid}/imports",
                async (Guid id, ImportRequest request, SessionImport import, CancellationToken cancellation) =>
                    Created(await import.FromUploadAsync(id, request, cancellation))
            )
            .WithSummary("Files an upload as a session, and has it assessed");
        group
            .MapPost(
                "/patients/{id:guid}/readings",
                async (Guid id, ReadingsRequest request, SessionImport import, CancellationToken cancellation) =>
                    Created(await import.FromReadingsAsync(id, request, cancellation))
            )
            .WithSummary("Files goniometer readings, grip strength or scores as a session");
        return api;
    }
}
