using System.Text.Json;
using HandLab.Clinical.Measures;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Database;
using HandLab.Server.Live;
using HandLab.Server.Sessions;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace HandLab.Server.Review;

internal static class ReviewApi
{
    public static RouteGroupBuilder MapReview(this RouteGroupBuilder api)
    {
        var session = api.MapGroup("/sessions/{id:guid}").WithTags("Review");
        session
            .MapPost(
                "/revisions",
                async (
                    Guid id,
                    JsonElement changes,
                    HandLabDb db,
                    ReviewDesk desk,
                    IOptions<JsonOptions> json,
                    CancellationToken cancellation
                ) =>
                {
                    var current = await db.GetSessionAsync(id, cancellation);
                    var unchanged = new Correction(Plan: current.Plan, Setup: current.Setup, BasedOn: current.Revision);
                    return await desk.CorrectAsync(
                        id,
                        PartialJson.Over(unchanged, changes, json.Value.SerializerOptions),
                        cancellation
                    );
                }
            )
            .Accepts<Correction>("application/json")
            .WithSummary("Trims, excludes, changes the protocol or corrects readings, as a new revision");
        session
            .MapPost("/signature", (Guid id, Signature signature, ReviewDesk desk, CancellationToken cancellation) =>
                desk.SignAsync(id, signature, cancellation)
            )
            .WithSummary("Signs the latest revision");
        session
            .MapPost("/decisions", (Guid id, DecisionInput input, DecisionDesk desk, CancellationToken cancellation) =>
                desk.DecideAsync(id, input, cancellation)
            )
            .WithSummary("Accepts, rejects, types or draws one value, or undoes such a decision");
        session
            .MapGet(
                "/goniometer",
                async (
                    Guid id,
                    string? joint,
                    string? measure,
                    HandLabDb db,
                    GoniometerFrames frames,
                    CancellationToken cancellation
                ) =>
                    await frames.LoadAsync(
                        db,
                        await db.GetSessionAsync(id, cancellation),
                        await db.GetAssessmentAsync(id, null, cancellation),
                        MeasureCatalog.Find(joint, measure),
                        cancellation
                    )
            )
            .WithSummary(
                "Lists how each frame shows a joint, and the best frames on which to draw one end of its range"
            );
        session
            .MapPost("/move", (Guid id, Move move, ReviewDesk desk, CancellationToken cancellation) =>
                desk.MoveAsync(id, move, cancellation)
            )
            .WithSummary("Files the session under another patient or hand");
        session
            .MapGet("/remarks", async (Guid id, HandLabDb db, CancellationToken cancellation) =>
                await Remark.OfAsync(db, (await db.GetSessionAsync(id, cancellation)).Id, cancellation)
            )
            .WithSummary("Lists notes, marks, prompts and filings, oldest first");
        session
            .MapPost("/remarks", (Guid id, RemarkInput input, ReviewDesk desk, CancellationToken cancellation) =>
                desk.RemarkAsync(id, input, cancellation)
            )
            .WithSummary("Adds a note, marks the present moment, or sends the patient a prompt");
        session
            .MapPost("/steps/next", (Guid id, StepControl control, CancellationToken cancellation) =>
                control.PassAsync(id, wasTried: true, cancellation)
            )
            .WithSummary("Passes the present step of a guided recording, which the patient has tried");
        session
            .MapPost("/steps/skip", (Guid id, StepControl control, CancellationToken cancellation) =>
                control.PassAsync(id, wasTried: false, cancellation)
            )
            .WithSummary("Passes the present step, and leaves its movement untested");
        session
            .MapPost(
                "/steps/{step:int}/redo",
                (Guid id, int step, StepControl control, CancellationToken cancellation) =>
                    control.RedoAsync(id, step, cancellation)
            )
            .WithSummary("Goes back to a step, counted from 0, and leaves its earlier attempt out");

        var bin = api.MapGroup("/bin").WithTags("Review");
        bin.MapGet("", ([AsParameters] PageRequest page, HandLabDb db, CancellationToken cancellation) =>
                page.OfAsync(db.Bin(), deleted => deleted.ToView(), cancellation)
            )
            .WithSummary("Lists the sessions in the bin");
        bin.MapPut("/{id:guid}", (Guid id, ReviewDesk desk, CancellationToken cancellation) =>
                desk.BinAsync(id, isDeleted: true, cancellation)
            )
            .WithSummary("Puts a session in the bin");
        bin.MapPost("/{id:guid}/restore", (Guid id, ReviewDesk desk, CancellationToken cancellation) =>
                desk.BinAsync(id, isDeleted: false, cancellation)
            )
            .WithSummary("Takes a session out of the bin");
        bin.MapDelete("/{id:guid}", (Guid id, ReviewDesk desk, CancellationToken cancellation) =>
                desk.PurgeAsync(id, cancellation).ThenNoContentAsync()
            )
            .WithSummary("Deletes a session in the bin for good, with its recording");
        return api;
    }
}
