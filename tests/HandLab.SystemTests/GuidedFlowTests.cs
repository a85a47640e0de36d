using HandLab.Benchmarks;
using HandLab.Clinical.Signals;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class GuidedFlowTests(Clinic clinic)
{
    [Fact]
    public async Task AGuidedSessionIsJoinedMidwayPromptedMarkedAndPartlyRedone()
    {
        // The first flexion goes too far, as if the elbow had helped. It is held until the therapist has surely seen it.
        var exercise = Movement
            .StillFor(2)
            .Then(new(Flexion: 58), 1, hold: 4)
            .Then(default, 0.5, hold: 6)
            .Then(new(Flexion: 40), 1, hold: 3)
            .Then(new(Flexion: -30), 1, hold: 600);
        var recording = new SimulatedRecording(new(exercise) { FrameRate = 10, Duration = 45 });
        await using var agent = (
            await clinic.ConnectAsync("Guide", "--replay", ReadingList.Save(clinic.Folder["guided.mcap"], recording))
        ).Agent;
        await using var near = await Therapist.SignInAsync(clinic);
        await using var far = await Therapist.SignInAsync(clinic, "/live");
        var sessionId = await near.OpenSessionForNewPatientAsync("Guided Wrist", "Guide", "wrist-rom");
        await near.SeeAsync("Elbow at the side");
        await Task.WhenAll(
            new[] { "Light", "Distance", "Stickers" }.Select(check =>
                near.SeeElementAsync($"[data-quality] div:has(dt:text-is('{check}')) .good")
            )
        );
        await near.SeeAsync("What you will be asked to do: 2 of 7");
        Assert.True(
            await near
                .Page.Locator("[data-prompt]")
                .EvaluateAsync<double>("prompt => parseFloat(getComputedStyle(prompt).fontSize)") >= 48
        );
        await near.AssertPageIsSoundAsync();

        await near.ClickAsync("Start recording");
        await near.SeeAsync("Bend your wrist back, and hold");
        await near.SeeClockPassAsync(6);
        await near.ClickAsync("Redo Flexion");
        await far.SeeAsync("of 7");
        await far.Page.Locator(".tile").ClickAsync();
        await far.Page.WaitForFunctionAsync("() => document.querySelector('[data-course]')?.dataset.course < 0.5");
        await far.Page.GetByLabel("Look back at a moment").FillAsync("4");
        await far.SeeElementAsync("[data-earlier][data-seconds='4.00']:not(.lost)");
        await far.Page.GetByLabel("Words for the patient's screen").FillAsync("Keep your <b>elbow</b> in");
        await far.ClickAsync("Send");
        await far.ClickAsync("Mark this moment");
        await near.SeeElementAsync("[data-prompt]:text-is('Keep your <b>elbow</b> in')");
        await near.SeeElementAsync("[data-course][data-marks='1']");
        await near.SeeElementAsync(".step-list [aria-current]:has-text('Ulnar')");
        await near.ClickAsync("Next step");
        await far.SeeElementAsync(".step-list [aria-current]:has-text('Radial')");
        await far.AssertPageIsSoundAsync();
        await far.ClickAsync("Do not test this");
        await near.SeeElementAsync(".step-list .skipped:has-text('Radial')");
        await near.SeeElementAsync(".step-list [aria-current]:has-text('Pronation')");
        await near.ClickAsync("Stop recording");

        await far.SeeAsync("Sent to the patient: Keep your <b>elbow</b> in");
        var assessment = await clinic.AssessmentAsync(sessionId);
        Assert.Equal(40, assessment.Measurements[0].Value, 2.0);
        Assert.Equal(30, assessment.Measurements[1].Value, 2.0);
        Assert.Equal(
            [("ulnar_deviation", false), ("pronation", true), ("supination", true)],
            assessment.Measurements.Skip(2).Select(value => (value.Measure, value.IsLowerBound))
        );
        Assert.Equal(
            [RemarkKind.Prompt, RemarkKind.Mark],
            (await clinic.GetAsync<RemarkView[]>($"sessions/{sessionId}/remarks"))
                .Where(remark => remark.AtSeconds > 6)
                .Select(remark => remark.Kind)
        );
    }

    [Fact]
    public async Task ADroppedViewerCatchesUpAndAStalledFeedLooksStalled()
    {
        var (agent, stationId) = await clinic.ConnectAsync("Unsteady", "--simulate", "--no-camera");
        await using var running = agent;
        await using var therapist = await Therapist.SignInAsync(clinic);
        var (isDown, sockets) = (
            false,
            new System.Collections.Concurrent.ConcurrentQueue<Microsoft.Playwright.IWebSocketRoute>()
        );
        await therapist.Page.RouteAsync("**/hubs/live/**", route =>
            isDown ? route.AbortAsync() : route.ContinueAsync()
        );
        await therapist.Page.RouteWebSocketAsync("**/hubs/live*", socket =>
        {
            socket.ConnectToServer();
            sockets.Enqueue(socket);
        });
        var sessionId = await clinic.RecordAsync(stationId);
        await therapist.Page.GotoAsync($"{clinic.Url}/sessions/{sessionId}");
        await therapist.SeeClockPassAsync(2);

        isDown = true;
        await sockets.Last().CloseAsync();
        await therapist.SeeAsync("What you see is not current");
        isDown = false;
        await therapist.SeeElementAsync(".live:not(.stalled)");
        await therapist.SeeClockPassAsync(8);
        Assert.InRange(
            double.Parse(
                (await therapist.Page.Locator("[data-course]").GetAttributeAsync("data-longest-gap"))!,
                System.Globalization.CultureInfo.InvariantCulture
            ),
            0,
            1
        );

        await therapist.ClickAsync("Running now");
        agent.Kill();
        await therapist.SeeAsync("Stalled: no live data");
        await therapist.AssertPageIsSoundAsync();
        await clinic.PostAsync<SessionView>($"sessions/{sessionId}/end-without-station");
    }

    [Fact]
    public async Task AProtocolThatUsesNoCameraStillShowsTheStationsPicture()
    {
        var (agent, _) = await clinic.ConnectAsync("Cup", "--simulate", "--places", "hand,index");
        await using var running = agent;
        await using var therapist = await Therapist.SignInAsync(clinic);
        var sessionId = await therapist.OpenSessionForNewPatientAsync("Sipping", "Cup", "drinking");
        await therapist.SeeElementAsync("[data-video][data-frames]");
        Assert.Equal(0, await therapist.Page.Locator("[data-hand]").CountAsync());

        await therapist.ClickAsync("Stations");
        await therapist.Page.WaitForFunctionAsync(
            "id => document.querySelector(`img[src*='${id}']`)?.naturalWidth > 0",
            $"{sessionId}"
        );
        (
            await clinic.Http.DeleteAsync($"sessions/{sessionId}", TestContext.Current.CancellationToken)
        ).EnsureSuccessStatusCode();
    }

    [Fact]
    public async Task EachProtocolIsOfferedAsItWasLastMeasured()
    {
        var patientId = await clinic.AddPatientAsync(new("Two Methods"));
        await clinic.ImportAsync(
            patientId,
            new SimulatedRecording(new(Movement.StillFor(1)) { FrameRate = 5 }),
            "wrist-rom",
            daysAgo: 2
        );
        await clinic.ImportAsync(
            patientId,
            new SimulatedRecording(new(Movement.StillFor(1)) { FrameRate = 5 }),
            "finger-rom",
            daysAgo: 1
        );
        await using var agent = (await clinic.ConnectAsync("Strapped on", "--simulate", "--no-camera")).Agent;
        await using var therapist = await Therapist.SignInAsync(clinic, $"/patients/{patientId}/sessions/new");
        await therapist.Page.Locator("[name=protocol][value=wrist-rom]").CheckAsync();
        await therapist.SeeElementAsync("label:has(:checked):has-text('Stickers or sensors')");

        // One that is new to this patient follows the last visit.
        await therapist.Page.Locator("[name=protocol][value=free]").CheckAsync();
        await therapist.SeeElementAsync(
            "label:has(:disabled):has-text('Strapped on'):has-text('no camera for a bare hand')"
        );
    }

    [Fact]
    public async Task AStationThatCannotServeAProtocolIsRefusedWithWhatItNeeds()
    {
        var (agent, stationId) = await clinic.ConnectAsync("Wrist only", "--simulate", "--no-camera");
        await using var running = agent;
        var request = new SessionRequest(await clinic.AddPatientAsync(new("Thirsty")), Kinematics.Side.Left, stationId);
        Assert.Contains(
            "the hand and a fingertip",
            await clinic.RefusalAsync(HttpMethod.Post, "sessions", request with { Protocol = "drinking" })
        );
        Assert.Contains(
            AssessmentPlan.Free,
            await clinic.RefusalAsync(HttpMethod.Post, "sessions", request with { Protocol = "juggling" })
        );
    }
}
