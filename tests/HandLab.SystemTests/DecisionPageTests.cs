using HandLab.Server.Access;
using HandLab.Server.Assessments;
using HandLab.Server.History;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;
using Microsoft.EntityFrameworkCore;
using Microsoft.Playwright;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class DecisionPageTests(Clinic clinic)
{
    [Fact]
    public async Task ATherapistDrawsAnEndThatWasNotSeenWithMouseTouchAndKeys()
    {
        var visit = await FingerVisit.RecordAsync(clinic, "Drawn By Hand");
        await visit.HideExtensionAsync("index");
        await using var therapist = await Therapist.SignInAsync(clinic, $"/{visit.Route}");
        var page = therapist.Page;
        await therapist.SeeElementAsync($"[data-angle=index_pip_flexion]:has-text(\"{FingerVisit.Advice}\")");
        var cell = page.Locator("[data-measure=index_pip_extension]");
        Assert.Contains("Not seen", await cell.InnerTextAsync());
        Assert.DoesNotContain("°", await cell.InnerTextAsync());
        await therapist.SeeElementAsync("[data-measure=index_pip_flexion] image[href*=frame]");
        await therapist.AssertPageIsSoundAsync();
        await therapist.AssertFitsAPhoneAsync();

        await therapist.ClickAsync("Review Index PIP extension");
        await therapist.ClickAsync("Draw on the picture");
        await therapist.SeeAsync("from side-on");
        await therapist.AssertPageIsSoundAsync();
        var moment = await page.Locator("[data-moment]").InnerTextAsync();
        await page.GetByLabel("Frame", new() { Exact = true }).PressAsync(moment == "0.00 s" ? "End" : "Home");
        await therapist.SeeElementAsync($"[data-moment]:not(:text-is('{moment}'))");
        await therapist.ClickAsync("Best frame");
        await therapist.SeeElementAsync($"[data-moment]:text-is('{moment}')");

        var tip = page.GetByLabel("Point on the bone nearer the fingertip");
        var reading = page.Locator("[data-reading]");
        async Task AssertMovesAsync(Func<float, float, Task> move)
        {
            var before = await reading.InnerTextAsync();
            var box = (await tip.BoundingBoxAsync())!;
            await move(box.X + box.Width / 2, box.Y + box.Height / 2);
            await therapist.SeeElementAsync($"[data-reading]:not(:text-is('{before}'))");
        }

        await AssertMovesAsync(
            async (x, y) =>
            {
                await page.Mouse.MoveAsync(x, y);
                await page.Mouse.DownAsync();
                await page.Mouse.MoveAsync(x + 25, y + 8);
                await page.Mouse.UpAsync();
            }
        );
        await AssertMovesAsync((x, y) => SwipeAsync(page, x, y, x - 30, y - 8));
        await AssertMovesAsync((_, _) => tip.PressAsync("Shift+ArrowRight"));

        // The server reads the same angle as the page, with the same sign.
        var shown = await reading.InnerTextAsync();
        var degrees = double.Parse(shown.Split('°')[0]) * (shown.Contains("past straight") ? 1 : -1);
        await page.GetByRole(AriaRole.Button, new() { Name = "Save drawn value" }).DblClickAsync();
        await therapist.SeeElementAsync("[data-measure=index_pip_extension]:has-text('Drawn by')");
        await therapist.SeeElementAsync("[data-measure=index_total_motion]:has-text('From the reviewed joints')");
        var assessment = await visit.AssessmentAsync();
        Assert.Equal(degrees, Assert.Single(assessment.Decisions).Value!.Value, 0.55);
        Assert.DoesNotContain(assessment.CaveatCodes, caveat => caveat.Code == "ends-not-seen");

        await therapist.ClickAsync("Review Index PIP extension");
        await therapist.ClickAsync("Undo the last decision");
        await therapist.SeeElementAsync("[data-measure=index_pip_extension]:has-text('Not seen')");
        await therapist.AssertPageIsSoundAsync();
    }

    [Fact]
    public async Task AColleaguesDecisionIsNotOverwrittenUnnoticedAndASignedResultAsksForAReason()
    {
        var visit = await FingerVisit.RecordAsync(clinic, "Looked At Twice");
        using var colleague = await Colleague.HireAsync(clinic, "page-colleague", Role.Therapist, visit.PatientId);
        await using var therapist = await Therapist.SignInAsync(clinic, $"/{visit.Route}", user: colleague);
        var page = therapist.Page;

        // Leaving midway saves nothing, and gives the focus back.
        await therapist.ClickAsync("Review Ring PIP extension");
        await page.GetByLabel("Or type a value").FillAsync("33");
        await page.Keyboard.PressAsync("Escape");
        await page.Locator("dialog").WaitForAsync(new() { State = WaitForSelectorState.Detached });
        await therapist.SeeElementAsync("[data-measure=ring_pip_extension] .review-value:focus");

        await therapist.ClickAsync("Review Ring PIP extension");
        await page.GetByLabel("Or type a value").FillAsync("20");
        await visit.DecideAsync("ring_pip extension", DecisionKind.Reject);
        await therapist.ClickAsync("Save typed value");
        await therapist.SeeAsync($"has meanwhile been reviewed by {clinic.UserName}");
        await therapist.SeeElementAsync(".decisions:has-text('Rejected by')");
        await therapist.AssertPageIsSoundAsync();
        await therapist.ClickAsync("Save typed value");
        await therapist.SeeElementAsync("[data-measure=ring_pip_extension]:has-text('Typed by page-colleague')");
        Assert.Equal(-20, (await visit.InHistoryAsync("ring_pip extension"))?.Value);

        await therapist.ClickAsync("Sign");
        await therapist.SeeAsync("Signed by page-colleague");
        await therapist.ClickAsync("Review Ring total motion");
        await therapist.ClickAsync("Accept");
        await therapist.SeeAsync("Enter a reason for changing it");
        await page.GetByLabel("Reason for the change").FillAsync("<b>Checked</b> again");
        await therapist.ClickAsync("Accept");
        await therapist.SeeElementAsync(".review-bar:has-text('Not signed'):has-text('<b>Checked</b> again')");
        await therapist.SeeElementAsync("[data-measure=ring_total_motion]:has-text('Accepted by page-colleague')");
        await therapist.AssertPageIsSoundAsync();

        using var observer = await Colleague.HireAsync(clinic, "page-observer", Role.Observer, visit.PatientId);
        await using var reader = await Therapist.SignInAsync(clinic, $"/{visit.Route}", user: observer);
        await reader.ClickAsync("Review Ring PIP extension");
        await reader.SeeElementAsync(".decisions:has-text('20° short of straight')");
        Assert.Equal(["Close"], await reader.Page.Locator("dialog button").AllInnerTextsAsync());
    }

    [Fact]
    public async Task AValueCanBeDrawnAndSignedWhereTheTrackerFoundNoHand()
    {
        var patientId = await clinic.AddPatientAsync(new("Never Found"));
        var empty = Scene.BareHand(Kinematics.Side.Right) with
        {
            Duration = 0.5,
            FrameRate = 10,
            CameraShift = new(3, 0, 0),
        };
        var failed = await clinic.ImportAsync(patientId, new SimulatedRecording(empty), "finger-rom");
        await using var therapist = await Therapist.SignInAsync(clinic, $"/sessions/{failed.SessionId}");
        async Task StartDrawingAsync()
        {
            await therapist.ClickAsync("Review Ring PIP flexion");
            await therapist.ClickAsync("Draw on the picture");
            await therapist.SeeAsync("No hand was tracked in this frame");
        }

        // Going back with the dialog open leaves nothing behind.
        await therapist.ClickAsync("Patient's history");
        await therapist.Page.Locator(".row-link").ClickAsync();
        await StartDrawingAsync();
        await therapist.Page.GoBackAsync();
        await therapist.Page.Locator(".row-link").ClickAsync();

        await StartDrawingAsync();
        await therapist.Page.GetByLabel("Point on the bone nearer the fingertip").PressAsync("Shift+ArrowLeft");
        await therapist.SeeElementAsync("[data-reading]:has-text('past straight')");
        await therapist.Page.GetByLabel("The joint bends the other way").CheckAsync();
        await therapist.SeeElementAsync("[data-reading]:has-text('of flexion')");
        await therapist.ClickAsync("Save drawn value");
        await therapist.SeeAsync("could not check that the view is side-on");
        await therapist.ClickAsync("Sign");
        await therapist.SeeAsync("Signed by");
        await therapist.AssertPageIsSoundAsync();
        var drawn = Assert.Single((await clinic.AssessmentAsync(failed.SessionId)).Measurements);
        Assert.True(drawn is { Method: "drawn", Value: > 0 });
    }

    [Fact]
    public async Task ATrendMarksWhereTheMethodChangedAndJudgesNothingAcrossIt()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var patientId = await clinic.AddPatientAsync(new("New Method"));
        await using var db = clinic.OpenDatabase();
        var film = new SimulatedRecording(
            new(Movement.StillFor(1).Then(new(Flexion: 40), 0.5, hold: 1)) { FrameRate = 8 }
        );
        var latest = Guid.Empty;
        foreach (var (daysAgo, version, flexion) in new[] { (30, 1, 80), (20, 1, 82), (10, 2, 40) })
        {
            latest = (await clinic.ImportAsync(patientId, film, "wrist-rom", daysAgo)).SessionId;
            await db
                .Measurements.Where(row => row.SessionId == latest && row.Measure == "flexion")
                .ExecuteUpdateAsync(
                    row =>
                        row.SetProperty(value => value.MethodVersion, version)
                            .SetProperty(value => value.Value, flexion),
                    cancellation
                );
        }

        var trends = await clinic.GetAsync<Trend[]>($"patients/{patientId}/trends");
        var trend = trends.Single(trend => trend.Measure == "flexion");
        Assert.True(trend is { MethodChanges: [{ FromVersion: 1, ToVersion: 2 }], Overall: null, Setback: null });
        Assert.InRange(trend.MethodChanges[0].At, trend.Lines[1].Values[^1].MeasuredAt, trend.Latest.MeasuredAt);
        Assert.Contains(
            "the method changed from version 1 to 2",
            await clinic.Http.GetStringAsync($"sessions/{latest}/summary.txt", cancellation)
        );

        await using var therapist = await Therapist.SignInAsync(clinic, $"/patients/{patientId}");
        await therapist.SeeElementAsync("[data-trend=wrist_flexion] .annotation:has-text('Method version 2')");
        Assert.Equal(3, await therapist.Page.Locator("[data-trend=wrist_flexion] .scatterlayer .point").CountAsync());
        await therapist.AssertPageIsSoundAsync();
    }

    private static async Task SwipeAsync(IPage page, float fromX, float fromY, float toX, float toY)
    {
        var browser = await page.Context.NewCDPSessionAsync(page);
        Task TouchAsync(string type, params object[] points) =>
            browser.SendAsync("Input.dispatchTouchEvent", new() { ["type"] = type, ["touchPoints"] = points });
        await TouchAsync("touchStart", new { x = fromX, y = fromY });
        await TouchAsync("touchMove", new { x = toX, y = toY });
        await TouchAsync("touchEnd");
    }
}
