using HandLab.Benchmarks;
using HandLab.Kinematics;
using HandLab.Server.Sessions;
using HandLab.Simulation;
using HandLab.SystemTests.Support;
using Microsoft.Playwright;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class HoldAndTurnFlowTests(Clinic clinic)
{
    [Fact]
    public async Task TheLivePageShowsTheSidesThatWereSeenAndOffersTheOptionalSteps()
    {
        var scene = Scene.TurningHand(Side.Right) with { FrameRate = 8, HasDepth = false };
        var endless = Benchmarks.Speed.Load.LoopedSource.Render(scene) with { Seconds = 120 };
        var clip = ReadingList.Save(clinic.Folder["turning.mcap"], endless);
        await using var agent = (await clinic.ConnectAsync("Turning", "--replay", clip)).Agent;
        await using var therapist = await Therapist.SignInAsync(clinic);
        var sessionId = await therapist.OpenSessionForNewPatientAsync("Turning Hand", "Turning", "finger-rom");
        await therapist.SeeAsync("Then slowly turn your hand");
        await therapist.ClickAsync("Start recording");
        await therapist.SeeElementAsync(".sides .seen:has-text('Little finger'):has-text(': seen')");
        await therapist.SeeElementAsync(".sides .wanted:has-text(': show this next')");

        // The steps go on while the therapist is on another page.
        await therapist.ClickAsync("Running now");
        await therapist.SeeElementAsync(".tile:has-text('Turning Hand') .badge:text-matches('of 2|All steps done')");
        await therapist.Page.GoBackAsync();
        await therapist.SeeAsync("All done");

        await therapist.Page.GetByRole(AriaRole.Button, new() { Name = "Hook fist" }).DblClickAsync();
        await therapist.SeeAsync("An extra step");
        await therapist.SeeAsync("Curl your fingers into a hook");
        await therapist.AssertPageIsSoundAsync();
        await therapist.AssertFitsAPhoneAsync();
        await therapist.ClickAsync("Stop recording");

        var assessment = await clinic.AssessmentAsync(sessionId);
        var plan = (await clinic.GetAsync<SessionView>($"sessions/{sessionId}")).Plan;
        Assert.Equal((2, 0), (plan.StepsDone, plan.Excluded.Count));
        Assert.DoesNotContain(assessment.Caveats, caveat => caveat.Contains("steps seen to be done"));
    }
}
