using HandLab.Kinematics;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Hands;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;
using OpenCvSharp;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class ReviewFlowTests(Clinic clinic)
{
    private static readonly Scene Bends = new(
        Movement.StillFor(1).Then(new(Flexion: 30), 0.5, hold: 0.6).Then(new(Flexion: 55), 0.5, hold: 0.6)
    )
    {
        FrameRate = 10,
    };

    [Fact]
    public async Task ACorrectionChangesOnlyWhatItNamesAndNothingImpossible()
    {
        var sessionId = (
            await clinic.ImportAsync(
                await clinic.AddPatientAsync(new("In Part")),
                new SimulatedRecording(Bends),
                "wrist-rom"
            )
        ).SessionId;
        var route = $"sessions/{sessionId}/revisions";
        await clinic.PostAsync<SessionView>(route, new { plan = new { isPassive = true } });
        var plan = (
            await clinic.PostAsync<SessionView>(route, new { Plan = new { Trim = new { from = 0, until = 2 } } })
        ).Plan;
        Assert.Equal(("wrist-rom", true, 2), (plan.Protocol, plan.IsPassive, plan.Trim?.Until));
        Assert.Null(
            (await clinic.PostAsync<SessionView>(route, new { plan = new { trim = default(object) } })).Plan.Trim
        );

        Assert.Contains(
            "after the recording's end",
            await clinic.RefusalAsync(
                HttpMethod.Post,
                route,
                new { plan = new { trim = new { from = 500, until = 600 } } }
            )
        );
        Assert.Contains(
            "markers on the forearm",
            await clinic.RefusalAsync(HttpMethod.Post, route, new { setup = new { markers = new { } } })
        );
        Assert.Contains(
            "$.plan.trim",
            await clinic.RefusalAsync(HttpMethod.Post, route, new { plan = new { trim = "all" } })
        );

        await clinic.AssessmentAsync(sessionId);
        await using var therapist = await Therapist.SignInAsync(clinic, $"/sessions/{sessionId}");
        await therapist.SeeAsync("No clear attempt was seen at: extension");
        await therapist.ClickAsync("Trim or correct");
        await therapist.Page.GetByLabel("Was extension tried?").SelectOptionAsync("Not tested");
        await therapist.ClickAsync("Analyse again");
        await therapist.SeeAsync("Not tested: extension.");
        await therapist.AssertPageIsSoundAsync();
        Assert.DoesNotContain((await clinic.AssessmentAsync(sessionId)).Measurements, value =>
            value.Measure == "extension"
        );
    }

    [Fact]
    public async Task TheHandLooksTheSameWithAndWithoutAGraphicsCard()
    {
        // Chromium's emulated WebGL passes for a card.
        const string card = """
            const { getContext } = HTMLCanvasElement.prototype, { getParameter } = WebGL2RenderingContext.prototype;
            HTMLCanvasElement.prototype.getContext = function (kind, options) { return getContext.call(this, kind, { ...options, failIfMajorPerformanceCaveat: false }); };
            WebGL2RenderingContext.prototype.getParameter = function (name) { return name === 0x9246 ? "A card" : getParameter.call(this, name); };
            """;
        var sessionId = (
            await clinic.ImportAsync(
                await clinic.AddPatientAsync(new("Drawn Twice")),
                new SimulatedRecording(Bends),
                "wrist-rom"
            )
        ).SessionId;
        await using var therapist = await Therapist.SignInAsync(clinic, $"/sessions/{sessionId}");
        var hand = therapist.Page.Locator("[data-hand][data-rotation]");
        async Task<Mat> DrawAsync()
        {
            await therapist.SeeReplayAsync();
            await therapist.Page.WaitForLoadStateAsync(Microsoft.Playwright.LoadState.NetworkIdle);
            return Cv2.ImDecode(await hand.ScreenshotAsync(), ImreadModes.Grayscale);
        }

        using var plain = await DrawAsync();
        await therapist.Page.AddInitScriptAsync(card);
        await therapist.Page.ReloadAsync();
        using var accelerated = await DrawAsync();
        Assert.True(await hand.EvaluateAsync<bool>("canvas => canvas.getContext('webgl2') !== null"));
        Cv2.MeanStdDev(accelerated, out _, out var contrast);
        Assert.InRange(contrast.Val0, 20, 128);
        Assert.InRange(Cv2.Norm(plain, accelerated, NormTypes.L1) / plain.Total(), 0, 2);
    }

    [Fact]
    public async Task ASessionIsScrubbedSignedCorrectedMovedBinnedAndDeleted()
    {
        var (wrong, right) = (
            await clinic.AddPatientAsync(new("Wrong Folder")),
            await clinic.AddPatientAsync(new("Rightful Owner"))
        );
        var sessionId = (await clinic.ImportAsync(wrong, new SimulatedRecording(Bends), "wrist-rom")).SessionId;
        await using var therapist = await Therapist.SignInAsync(clinic, $"/sessions/{sessionId}");
        var page = therapist.Page;
        await therapist.SeeReplayAsync();

        // The number leads to its moment, in the video and on the model alike.
        var rotation = await page.Locator("[data-hand][data-rotation]").GetAttributeAsync("data-rotation");
        await page.Locator("[data-measure=wrist_flexion] .jump").ClickAsync();
        await page.WaitForFunctionAsync(
            "before => document.querySelector('[data-video]').dataset.seconds > 2.4 && document.querySelector('[data-hand]').dataset.rotation !== before",
            rotation
        );

        // It does so even if it is clicked before the replay has loaded.
        var asked = new TaskCompletionSource<Microsoft.Playwright.IRoute>();
        await page.RouteAsync("**/assessment/replay?*", asked.SetResult, new() { Times = 1 });
        await page.ReloadAsync();
        var held = await asked.Task.WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
        await page.Locator("[data-measure=wrist_flexion] .jump").ClickAsync();
        await held.ContinueAsync();
        await page.WaitForFunctionAsync("() => document.querySelector('[data-video]').dataset.seconds > 2.4");

        await page.GetByLabel("New note").FillAsync("Pain at the end\n<i>7 of 10</i>");
        await page.GetByLabel("About the moment").CheckAsync();
        await therapist.ClickAsync("Add note");
        await therapist.SeeElementAsync(".remarks li:has-text('0:0'):has-text('<i>7 of 10</i>')");
        await therapist.ClickAsync("Sign");
        await therapist.SeeAsync("Signed by admin");
        Assert.Contains(
            "reason",
            await clinic.RefusalAsync(HttpMethod.Post, $"sessions/{sessionId}/revisions", new Correction())
        );
        Assert.Contains(
            "reason",
            await clinic.RefusalAsync(HttpMethod.Put, $"sessions/{sessionId}/setup", new SensorSetup())
        );

        await therapist.ClickAsync("Trim or correct");
        await page.GetByLabel("Time in the recording").FillAsync("2.1");
        await therapist.ClickAsync("End here");
        await therapist.SeeAsync("Only 0.0 to 2.1 s");
        await page.GetByLabel("Reason").FillAsync("The therapist pushed");
        await therapist.AssertPageIsSoundAsync();
        await therapist.ClickAsync("Analyse again");
        await therapist.SeeElementAsync("[data-measure=wrist_flexion]:has-text('30°')");
        await therapist.SeeAsync("Not signed");
        await page.GetByLabel("Revision").SelectOptionAsync("1");
        await Task.WhenAll(
            therapist.SeeAsync("Superseded"),
            therapist.SeeAsync("Signed by admin"),
            therapist.SeeElementAsync("[data-measure=wrist_flexion]:has-text('55°')")
        );
        Assert.Contains(
            "changed meanwhile",
            await clinic.RefusalAsync(HttpMethod.Post, $"sessions/{sessionId}/signature", new Signature(1))
        );
        Assert.Contains(
            "Someone else",
            await clinic.RefusalAsync(
                HttpMethod.Post,
                $"sessions/{sessionId}/revisions",
                new Correction("Late", BasedOn: 1)
            )
        );

        await page.GetByLabel("Revision").SelectOptionAsync("2");
        await therapist.ChooseAsync("Filing", "Move to another patient or hand");
        await page.GetByPlaceholder("Search name").FillAsync("rightful");
        await page.GetByLabel("Rightful Owner").CheckAsync();
        await page.GetByLabel("Reason").FillAsync("Same surname");
        await therapist.AssertPageIsSoundAsync();
        await therapist.ClickAsync("Move session");
        await therapist.SeeElementAsync(".remarks :text('Moved from another patient: Same surname')");
        Assert.Equal((0, 6), (await CountAsync(wrong), await CountAsync(right)));
        Assert.Null((await clinic.GetAsync<ProfileView>($"patients/{wrong}/hands/right/profile")).Palm);

        await therapist.ChooseAsync("Filing", "Put in the bin");
        await therapist.SeeAsync("Put in the bin.");
        Assert.Equal(0, await CountAsync(right));
        await therapist.ClickAsync("Restore");
        await therapist.SeeAsync("Restored from the bin.");
        Assert.Equal(6, await CountAsync(right));
        Assert.Contains("in the bin", await clinic.RefusalAsync(HttpMethod.Delete, $"bin/{sessionId}"));

        await clinic.SendAsync<SessionView>(HttpMethod.Put, $"bin/{sessionId}");
        await therapist.ClickAsync("Patients");
        await therapist.ChooseAsync("More", "Open the bin");
        await therapist.ClickAsync("Delete for good");
        await therapist.AssertPageIsSoundAsync();
        await therapist.ClickAsync("Yes, delete it and its recording");
        await therapist.SeeAsync("The bin is empty");
        Assert.Equal(0, clinic.StoredBytes(sessionId));
    }

    [Fact]
    public async Task AStoredRecordingIsScoredByAnotherProtocolAndARepetitionExcluded()
    {
        var reaches = new SimulatedRecording(
            new(Movement.Reaches(pushes: 2, seconds: 1)) { FrameRate = 15, Distance = 0.7 }
        );
        var sessionId = (
            await clinic.ImportAsync(await clinic.AddPatientAsync(new("Reaching")), reaches, "free")
        ).SessionId;
        await using var therapist = await Therapist.SignInAsync(clinic, $"/sessions/{sessionId}");
        await therapist.ClickAsync("Trim or correct");
        await therapist.Page.GetByLabel("Score it as").SelectOptionAsync("reach-grasp");
        await therapist.ClickAsync("Analyse again");
        await therapist.SeeElementAsync("[data-measure=reach_count] strong:text-is('3')");
        await therapist.SeeElementAsync("[data-measure=reach_movement_units] strong:text-is('2.0')");
        await therapist.ClickAsync("Trim or correct");
        await therapist.Page.GetByLabel("Repetition 2").UncheckAsync();
        await therapist.ClickAsync("Analyse again");
        await therapist.SeeElementAsync("[data-measure=reach_count] strong:text-is('2')");
        await therapist.AssertPageIsSoundAsync();
    }

    [Fact]
    public async Task AVisitOfAnotherHandIsFlaggedAndNotAbsorbedUntilItIsVouchedFor()
    {
        var patientId = await clinic.AddPatientAsync(new("Growing Child"));
        async Task<ProfileView> ProfileAsync() =>
            await clinic.GetAsync<ProfileView>($"patients/{patientId}/hands/right/profile");
        Assert.Null(
            (
                await clinic.ImportAsync(
                    patientId,
                    new SimulatedRecording(Bends with { HandSize = 0.8 }),
                    "calibration",
                    daysAgo: 20
                )
            ).Failure
        );
        Assert.NotNull(
            (
                await clinic.ImportAsync(
                    patientId,
                    new SimulatedRecording(Bends with { HandSize = 0.8, Seed = 2 }),
                    "wrist-rom",
                    daysAgo: 10
                )
            )
                .Provenance
                .KnownPalm
        );
        var before = await ProfileAsync();
        var stranger = await clinic.ImportAsync(patientId, new SimulatedRecording(Bends), "wrist-rom");
        Assert.Null(stranger.Provenance.KnownPalm);
        Assert.Equivalent(before.Palm, (await ProfileAsync()).Palm, strict: true);

        await using var therapist = await Therapist.SignInAsync(clinic, $"/patients/{patientId}");
        await therapist.SeeAsync("from 2 visits");
        await therapist.SeeElementAsync(".profile .scatterlayer .point");
        await therapist.AssertPageIsSoundAsync();
        await therapist.ClickAsync("Check that session");
        await therapist.SeeAsync("larger than in this patient's profile");
        await therapist.ClickAsync("It is right: start the profile afresh");
        await therapist.SeeAsync("started the hand's profile afresh");
        Assert.Equal(
            [stranger.SessionId],
            (await ProfileAsync()).Visits.Where(visit => visit.Objection is null).Select(visit => visit.SessionId)
        );
    }

    [Theory]
    [InlineData("newPlot")]
    [InlineData("react")]
    public async Task AChartThatIsReplacedWhileItIsDrawnRaisesNoError(string draw)
    {
        var patientId = await clinic.AddPatientAsync(new("Quick Clicks"));
        var recording = new SimulatedRecording(Bends with { Duration = 1 });
        var sessionId = (await clinic.ImportAsync(patientId, recording, "free")).SessionId;
        await using var therapist = await Therapist.SignInAsync(clinic, $"/sessions/{sessionId}");
        await therapist.SeeElementAsync(".js-plotly-plot");

        // A busy browser receives both of the server's calls at once.
        await therapist.Page.EvaluateAsync(
            """
            async (draw) => {
              const chart = document.querySelector(".js-plotly-plot");
              Plotly[draw](chart.id, [{ y: [1] }, { y: [2] }], { showlegend: true });
              Plotly.purge(chart.id);
              await new Promise((resolve) => setTimeout(resolve, 200));
            }
            """,
            draw
        );
        await therapist.SeeElementAsync(".chart:not(:has(svg))");
        await therapist.AssertPageIsSoundAsync();
    }

    [Theory]
    [InlineData("**/assets/review.js")]
    [InlineData("**/assessment/replay*")]
    [InlineData("**/plotly-basic*")]
    public async Task LeavingWhileTheReplayLoadsDoesNotBreakTheNextPage(string slow)
    {
        var sessionId = (
            await clinic.ImportAsync(
                await clinic.AddPatientAsync(new("In A Hurry")),
                new SimulatedRecording(Bends with { Duration = 1 }),
                "free"
            )
        ).SessionId;
        await using var therapist = await Therapist.SignInAsync(clinic);
        var held = new TaskCompletionSource<Microsoft.Playwright.IRoute>();
        await therapist.Page.RouteAsync(slow, route => held.TrySetResult(route));
        await therapist.Page.GotoAsync($"{clinic.Url}/sessions/{sessionId}");
        var request = await held.Task;
        await therapist.ClickAsync("Queries");
        await therapist.SeeAsync("Recovery curve");
        await therapist.Page.RunAndWaitForResponseAsync(() => request.ContinueAsync(), slow);
        await therapist.ClickAsync("Find measurements");
        await therapist.SeeAsync("Download CSV");
        await therapist.AssertPageIsSoundAsync();
    }

    [Fact]
    public async Task StartingAnglesMoveTheZero()
    {
        var assessment = await clinic.ImportAsync(
            await clinic.AddPatientAsync(new("Contracture")),
            new SimulatedRecording(Bends),
            "wrist-rom"
        );
        await clinic.PostAsync<SessionView>(
            $"sessions/{assessment.SessionId}/revisions",
            new Correction(
                Plan: new("wrist-rom")
                {
                    Start = new(Flexion: 20),
                    IsPassive = true,
                    Tried = new Dictionary<string, bool> { ["extension"] = true },
                }
            )
        );
        var corrected = await clinic.AssessmentAsync(assessment.SessionId);
        Assert.Matches("^0-(19|20)-7[456]$", corrected.Summary[0].Value);
        Assert.All(corrected.Measurements, value =>
            Assert.True(value is { IsPassive: true, Side: Side.Right, Uncertainty: > 7 })
        );
    }

    private async Task<int> CountAsync(Guid patientId) =>
        (await clinic.GetAsync<Page<MeasurementView>>($"patients/{patientId}/measurements")).Total;
}
