using System.Net;
using System.Net.Http.Json;
using HandLab.Benchmarks;
using HandLab.Kinematics;
using HandLab.Server.Hands;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using HandLab.Simulation;
using HandLab.SystemTests.Support;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class FingerFlowTests(Clinic clinic)
{
    [Fact]
    public async Task StiffFingersAreWatchedAssessedAndRememberedForTheNextVisit()
    {
        var stiff = Scene.BareHand(Side.Right, double.DegreesToRadians(25), double.DegreesToRadians(60)) with
        {
            Duration = 4.2,
            FrameRate = 15,
        };
        var (agent, stationId) = await clinic.ConnectAsync(
            "Bare",
            "--replay",
            ReadingList.Save(clinic.Folder["bare.mcap"], new SimulatedRecording(stiff))
        );
        await using var running = agent;
        await using var therapist = await Therapist.SignInAsync(clinic);
        var sessionId = await therapist.OpenSessionForNewPatientAsync("Stiff Fingers", "Bare", "finger-rom");
        await therapist.SeeElementAsync("[data-video][data-points='21']");
        await therapist.ClickAsync("Start recording");
        await therapist.SeeElementAsync("[data-digits] [data-angle=index_pip_flexion] .so-far:has-text('So far')");
        await therapist.SeeElementAsync("[data-angle=index_pip_flexion] .badge:has-text('short of straight')");
        await therapist.SeeAsync("Strickland: ");
        await therapist.SeeElementAsync(".replay [data-video][data-points='21']");
        await therapist.AssertPageIsSoundAsync();

        var first = await clinic.AssessmentAsync(sessionId);
        double Value(string measure) =>
            first
                .Measurements.Single(measurement => measurement.Joint == "index_pip" && measurement.Measure == measure)
                .Value;
        Assert.Equal(-25, Value("extension"), 6.0);
        Assert.Equal(60, Value("flexion"), 6.0);
        Assert.Equal(
            3 * 35,
            first.Measurements.Single(measurement => measurement is { Joint: "index", Measure: "total_motion" }).Value,
            12.0
        );
        Assert.Null(first.Provenance.KnownHand);

        await therapist.ClickAsync("Patient's history");
        await therapist.ClickAsync("Ring finger");
        await therapist.SeeAsync("Ring PIP extension");
        await therapist.SeeAsync("from one visit");
        await therapist.AssertPageIsSoundAsync();

        var patientId = therapist.IdInAddress;
        var profile = await clinic.GetAsync<HandSize>($"patients/{patientId}/hands/right");
        Assert.Equal(
            first.Hand!.Digits[2].Bones.Select(bone => bone.Value),
            profile.Digits[2].Bones.Select(bone => bone.Value)
        );
        Assert.Equal(
            HttpStatusCode.NotFound,
            (
                await clinic.Http.GetAsync($"patients/{patientId}/hands/left", TestContext.Current.CancellationToken)
            ).StatusCode
        );
        var next = await clinic.PostAsync<SessionView>(
            "sessions",
            new SessionRequest(patientId, Side.Right, stationId) { Subject = Subject.Fingers }
        );
        await clinic.PostAsync<SessionView>($"sessions/{next.Id}/start");
        Assert.Equivalent(profile, (await clinic.AssessmentAsync(next.Id)).Provenance.KnownHand, strict: true);
        var visits = (await clinic.GetAsync<ProfileView>($"patients/{patientId}/hands/right/profile")).Visits;
        Assert.True(
            visits is [{ Settled: { } once }, { Settled: { } twice, Objection: null }] && twice.Sd < 0.8 * once.Sd
        );
    }

    [Fact]
    public async Task FingersNeedACameraAndAHand()
    {
        var (agent, stationId) = await clinic.ConnectAsync("Wearables", "--simulate", "--no-camera");
        await using var wearables = agent;
        var patient = await clinic.PostAsync<PatientView>("patients", new PatientInput("No Camera"));
        using var refusal = await clinic.Http.PostAsJsonAsync(
            "sessions",
            new SessionRequest(patient.Id, Side.Right, stationId) { Subject = Subject.Fingers },
            Clinic.Json,
            TestContext.Current.CancellationToken
        );
        Assert.Contains(
            "needs a station with a camera",
            await refusal.Content.ReadAsStringAsync(TestContext.Current.CancellationToken)
        );

        var empty = Scene.BareHand(Side.Right) with { Duration = 0.5, FrameRate = 10, CameraShift = new(3, 0, 0) };
        (agent, stationId) = await clinic.ConnectAsync(
            "Empty",
            "--replay",
            ReadingList.Save(clinic.Folder["empty.mcap"], new SimulatedRecording(empty))
        );
        await using var camera = agent;
        var assessment = await clinic.AssessmentAsync(
            await clinic.RecordAsync(stationId, new() { Subject = Subject.Fingers })
        );
        Assert.True(assessment is { Measurements: [], Hand: null });
        Assert.StartsWith("No hand was found", assessment.Failure);
    }
}
