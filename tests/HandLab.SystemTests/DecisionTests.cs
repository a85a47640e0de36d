using System.IO.Compression;
using System.Net;
using System.Text.Json;
using HandLab.Kinematics;
using HandLab.Server.Access;
using HandLab.Server.Assessments;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using HandLab.SystemTests.Support;
using Microsoft.EntityFrameworkCore;
using static HandLab.SystemTests.Support.FingerVisit;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class DecisionTests(Clinic clinic)
{
    private const string Bent = "index_pip flexion";
    private const string Straight = "index_pip extension";
    private const string Rejected = "ring_dip flexion";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task DecisionsReachEveryExportAndSurviveReanalysisTheBinAndAMove()
    {
        var visit = await RecordAsync(clinic, "Last Word");
        var tracked = await visit.AssessmentAsync();
        await visit.DecideAsync(Bent, DecisionKind.Type, 97);
        await visit.DecideAsync(Rejected, DecisionKind.Reject);
        await visit.DecideAsync("little_mcp flexion", DecisionKind.Accept);
        var reviewed = await visit.SendAsync(await DrawAsync(visit, Straight, flexion: -12));
        Assert.Equal(Find(tracked.Measurements, Bent), Find(reviewed.Overruled, Bent));
        Assert.DoesNotContain(reviewed.Summary, statement =>
            statement.Label.StartsWith("Ring", StringComparison.Ordinal)
        );

        async Task AssertHistoryAsync()
        {
            Assert.True(await visit.InHistoryAsync(Bent) is { Value: 97, Method: "typed", Uncertainty: null });
            Assert.True(await visit.InHistoryAsync(Straight) is { Value: 12, Method: "drawn" });
            Assert.Equal(clinic.UserName, (await visit.InHistoryAsync(Straight))?.ReviewedBy);
            Assert.Equal("fingers+manual", (await visit.InHistoryAsync("index total_motion"))?.Method);
            Assert.Null(await visit.InHistoryAsync(Rejected));
            Assert.Null(await visit.InHistoryAsync("ring total_motion"));
        }

        await AssertHistoryAsync();
        Task<string> TextAsync(string route) => clinic.Http.GetStringAsync(route, Cancellation);
        var csv = await TextAsync($"measurements.csv?patientId={visit.PatientId}");
        Assert.Matches($"index_pip,flexion,97,deg,,False,False,typed,.*,{clinic.UserName}\r?\n", csv);
        Assert.DoesNotContain("ring_dip,flexion", csv);
        var fhir = await TextAsync($"patients/{visit.PatientId}/fhir.json");
        Assert.Contains("drawn on the picture", fhir);
        Assert.DoesNotContain("ring_dip_flexion", fhir);
        var summary = await TextAsync($"{visit.Route}/summary.txt");
        Assert.Contains("PIP −12° to 97°", summary);
        Assert.Contains($"Rejected by {clinic.UserName}: Ring DIP flexion", summary);
        Assert.DoesNotContain("Ring total motion", summary);
        Assert.NotEmpty(await clinic.Http.GetByteArrayAsync($"{visit.Route}/report.pdf", Cancellation));
        var archive = await clinic.Http.GetByteArrayAsync($"patients/{visit.PatientId}/archive.zip", Cancellation);
        using var zip = new ZipArchive(new MemoryStream(archive));
        using var archived = JsonDocument.Parse(zip.Entries.Single(entry => entry.Name == "revision-1.json").Open());
        Assert.Equal(4, archived.RootElement.GetProperty("assessment").GetProperty("decisions").GetArrayLength());

        await clinic.SendAsync<SessionView>(HttpMethod.Put, $"bin/{visit.SessionId}");
        Assert.Null(await visit.InHistoryAsync(Bent));
        Assert.Contains("in the bin", await visit.RefusalAsync(Input(reviewed, Bent, DecisionKind.Undo)));
        await clinic.PostAsync<SessionView>($"bin/{visit.SessionId}/restore");
        await AssertHistoryAsync();

        // A move analyses the recording again.
        var wrongFolder = visit;
        visit = visit with { PatientId = await clinic.AddPatientAsync(new("Last Word's Twin")) };
        await clinic.PostAsync<SessionView>($"{visit.Route}/move", new Move(visit.PatientId, "Misfiled"));
        Assert.Equal(2, (await visit.AssessmentAsync()).Revision);
        await AssertHistoryAsync();
        Assert.Null(await wrongFolder.InHistoryAsync(Bent));

        await visit.DecideAsync(Rejected, DecisionKind.Undo);
        Assert.Equal("fingers", (await visit.InHistoryAsync("ring total_motion"))?.Method);

        (await clinic.Http.DeleteAsync($"patients/{visit.PatientId}", Cancellation)).EnsureSuccessStatusCode();
        await using var db = clinic.OpenDatabase();
        Assert.False(await db.Measurements.AnyAsync(row => row.SessionId == visit.SessionId, Cancellation));
        Assert.False(await db.Assessments.AnyAsync(made => made.SessionId == visit.SessionId, Cancellation));
        var audited = await db.AuditLog.Where(entry => entry.SessionId == visit.SessionId).ToListAsync(Cancellation);
        Assert.Contains(audited, entry =>
            entry.What == "Drew a value (decision 4)" && entry.UserName == clinic.UserName
        );
    }

    [Fact]
    public async Task ASignedResultStaysAsItIsEvenAfterItsVideoHasExpired()
    {
        var visit = await RecordAsync(clinic, "Signed Once");
        var seen = await visit.DecideAsync(Bent, DecisionKind.Type, 88);
        var drawing = await DrawAsync(visit, Straight, flexion: 5);
        Assert.Contains(
            "reviewed meanwhile",
            await clinic.RefusalAsync(HttpMethod.Post, $"{visit.Route}/signature", new Signature(1, DecisionsSeen: 0))
        );
        await clinic.PostAsync<SessionView>($"{visit.Route}/signature", new Signature(1, DecisionsSeen: 1));
        Task<string> SignedAsync() => clinic.Http.GetStringAsync($"{visit.Route}/assessment?revision=1", Cancellation);
        var signed = await SignedAsync();

        await using var db = clinic.OpenDatabase();
        await db
            .Sessions.Where(session => session.Id == visit.SessionId)
            .ExecuteUpdateAsync(
                row => row.SetProperty(found => found.VideoExpiredAt, DateTimeOffset.UtcNow),
                Cancellation
            );
        Assert.Contains("video has expired", await visit.RefusalAsync(drawing with { Reason = "Late" }));
        var undo = Input(seen, Bent, DecisionKind.Undo);
        Assert.Contains("Enter a reason", await visit.RefusalAsync(undo));
        await visit.SendAsync(undo with { Reason = "Wrong finger" });
        var amended = await visit.SendAsync(undo with { Reason = "Wrong finger" });

        Assert.True(
            amended is { Revision: 2, SignedAt: null, Reason: "Wrong finger", Decisions.Count: 2, Overruled: [] }
        );
        Assert.Equal(signed, await SignedAsync());
        Assert.Equal(Find(seen.Overruled, Bent), await visit.InHistoryAsync(Bent));
        Assert.NotEmpty(await clinic.GetAsync<SeriesView[]>($"{visit.Route}/assessment/series"));
        Assert.NotEmpty(await clinic.GetAsync<ReplayFrame[]>($"{visit.Route}/assessment/replay"));
        Assert.Contains("newer revision", await visit.RefusalAsync(Input(seen, Straight, DecisionKind.Reject)));
    }

    [Fact]
    public async Task RacingDecisionsAndBadOnesChangeNothingUnnoticed()
    {
        var visit = await RecordAsync(clinic, "Two Opinions");
        var seen = await visit.AssessmentAsync();
        using var colleague = await Colleague.HireAsync(clinic, "second-opinion", Role.Therapist, visit.PatientId);
        using var stranger = await Colleague.HireAsync(clinic, "other-team", Role.Therapist);
        var route = $"{visit.Route}/decisions";
        var typed = Input(seen, Bent, DecisionKind.Type) with { Value = 80 };
        Assert.Equal(HttpStatusCode.NotFound, await stranger.StatusAsync(HttpMethod.Post, route, typed));

        // Of rival values one wins. Repeats count once, and other measures are not in the way.
        var rivals = Enumerable
            .Range(80, 4)
            .Select(value => colleague.StatusAsync(HttpMethod.Post, route, typed with { Value = value }))
            .ToArray();
        await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => visit.SendAsync(Input(seen, Rejected, DecisionKind.Reject)))
        );
        Assert.Equal([200, 409, 409, 409], (await Task.WhenAll(rivals)).Select(status => (int)status).Order());
        Assert.Contains("reviewed by second-opinion", await visit.RefusalAsync(typed));
        Assert.Contains(
            "reviewed meanwhile",
            await visit.RefusalAsync(Input(seen, "index total_motion", DecisionKind.Accept))
        );

        seen = await visit.AssessmentAsync();
        typed = Input(seen, Straight, DecisionKind.Type);
        var drawn = await DrawAsync(visit, Straight, flexion: 10);
        DecisionInput Through(params Pixel?[] points) =>
            drawn with
            {
                Drawing = drawn.Drawing! with { Points = points },
            };
        (object Input, string Reason)[] bad =
        [
            (typed, "Enter a value"),
            (typed with { Value = 400 }, "must be from"),
            (typed with { Value = -110 }, "beyond the other end"),
            (typed with { Value = 0, Joint = "wrist" }, "no such joint"),
            (typed with { Value = 0, Joint = null }, "no such joint"),
            (typed with { Value = 0, DecisionsSeen = 99 }, "decisionsSeen"),
            (Input(seen, "index total_motion", DecisionKind.Type) with { Value = 200 }, "cannot be typed"),
            (Input(seen, "index total_motion", DecisionKind.Draw), "can be drawn"),
            (Input(seen, "ring total_motion", DecisionKind.Accept), "no value"),
            (Input(seen, Straight, DecisionKind.Undo), "no decision"),
            (drawn with { Drawing = null }, "three points"),
            (drawn with { Drawing = drawn.Drawing! with { AtSeconds = 60 } }, "within the recording"),
            (Through(new(1, 1), null, new(50, 50)), "three points"),
            (Through(new(1, 1), new(20, 20), new(9000, 50)), "within the picture"),
            (Through(new(1, 1), new(1, 1), new(50, 50)), "too close"),
            (Through(new(10, 10), new(90, 10), new(10, 12)), "No joint reaches"),
            (new { joint = "index_pip", measure = "flexion" }, "required field"),
        ];
        foreach (var (input, reason) in bad)
            Assert.Contains(reason, await visit.RefusalAsync(input));
        Assert.Equal(2, (await visit.AssessmentAsync()).Decisions.Count);
    }

    [Fact]
    public async Task ASessionWithoutPicturesTakesTypedValuesAndTypedReadingsTakeNone()
    {
        var patientId = await clinic.AddPatientAsync(new("No Pictures"));
        var sensed = await clinic.ImportAsync(patientId, Recorded.TwoImus(3), "wrist-rom");
        var visit = new FingerVisit(clinic, patientId, sensed.SessionId);
        Assert.Contains(
            "no pictures",
            await clinic.RefusalAsync(HttpMethod.Get, $"{visit.Route}/goniometer?joint=ring_pip&measure=flexion")
        );
        await visit.DecideAsync("wrist flexion", DecisionKind.Type, 52);
        Assert.Equal(52, (await visit.InHistoryAsync("wrist flexion"))?.Value);

        visit = visit with
        {
            SessionId = await clinic.TypeAsync(patientId, 1, Side.Left, new TypedReading("wrist", "flexion", 30)),
        };
        var reject = Input(await visit.AssessmentAsync(), "wrist flexion", DecisionKind.Reject);
        Assert.Contains("were typed in", await visit.RefusalAsync(reject));
    }

    /// <summary>A drawing on the best frame that shows so many degrees of flexion.</summary>
    private async Task<DecisionInput> DrawAsync(FingerVisit visit, string name, double flexion)
    {
        var input = Input(await visit.AssessmentAsync(), name, DecisionKind.Draw);
        var view = await clinic.GetAsync<GoniometerView>(
            $"{visit.Route}/goniometer?joint={input.Joint}&measure={input.Measure}"
        );
        var frame = view.Frames.Single(frame => frame.Seconds == view.BestSeconds[0]);
        var (sine, cosine) = Math.SinCos(double.DegreesToRadians(frame.FlexesClockwise == true ? flexion : -flexion));
        Pixel[] points = [new(100, 100), new(150, 100), new(150 + 50 * cosine, 100 + 50 * sine)];
        return input with { Drawing = new(frame.Seconds, points) };
    }
}
