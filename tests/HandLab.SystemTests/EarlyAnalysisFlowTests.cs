using System.Text.Json;
using HandLab.Kinematics;
using HandLab.Recordings.Wire;
using HandLab.Server.Assessments;
using HandLab.Server.Sessions;
using HandLab.Simulation;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.EntityFrameworkCore;

namespace HandLab.SystemTests;

public class EarlyAnalysisFlowTests
{
    private static readonly SimulatedRecording Source = new(
        Scene.BareHand(Side.Right) with
        {
            Duration = 2.8,
            FrameRate = 10,
            HasDepth = false,
        }
    );

    [Fact]
    public async Task AGuidedSessionIsTrackedWhileItRecordsAndAReanalysisGivesTheSame()
    {
        await using var clinic = new Clinic { Settings = { ["Logging__LogLevel__HandLab"] = "Debug" } };
        await clinic.InitializeAsync();
        var (hub, stationId) = await clinic.ConnectByHandAsync("By hand", Source.Info);
        await using var connection = hub;
        Packet[] frames = [.. Source.Read().Select(new StreamCursors().Number)];
        async Task<Guid> BeginAsync()
        {
            var request = new SessionRequest(await clinic.AddPatientAsync(new("Early")), Side.Right, stationId);
            var id = (await clinic.PostAsync<SessionView>("sessions", request with { Protocol = "finger-rom" })).Id;
            var report = new StationReport(IngestProtocol.Version, Source.Info);
            await hub.InvokeAsync<Assignment?>(IngestProtocol.Report, report, TestData.Cancellation);
            await clinic.PostAsync<SessionView>($"sessions/{id}/start");
            await UploadAsync(id, frames[..10]);
            await clinic.Server.ExpectAsync($"early analysis of session {id} has begun");
            return id;
        }

        Task UploadAsync(Guid id, Packet[] packets) =>
            hub.InvokeAsync<Receipt>(IngestProtocol.Upload, new Batch(id, Source.Info, packets), TestData.Cancellation);

        var sessionId = await BeginAsync();
        await UploadAsync(sessionId, frames[10..]);
        await hub.InvokeAsync(IngestProtocol.Finish, sessionId, EndReason.Stopped, TestData.Cancellation);
        var first = await clinic.AssessmentAsync(sessionId);
        await clinic.Server.ExpectAsync("frames that were tracked during the recording");

        await clinic.SendAsync<SessionView>(HttpMethod.Put, $"sessions/{sessionId}/setup", new SensorSetup());
        var second = await clinic.AssessmentAsync(sessionId);
        Assert.Equal((1, 2), (first.Revision, second.Revision));
        Assert.NotEmpty(first.Measurements);
        Assert.Equal(Describe(second), Describe(first));

        // The work on a session that is gone is dropped.
        var deletedId = await BeginAsync();
        await using var db = clinic.OpenDatabase();
        await db.Sessions.Where(session => session.Id == deletedId).ExecuteDeleteAsync(TestData.Cancellation);
        await clinic.Server.ExpectAsync($"early analysis of session {deletedId} was dropped");
    }

    private static string Describe(AssessmentView assessment) =>
        JsonSerializer.Serialize(
            new
            {
                Values = assessment
                    .Measurements.Select(value => $"{value.Joint} {value.Measure} {value.Value} {value.Uncertainty}")
                    .Order(),
                assessment.Caveats,
                assessment.Hand,
                assessment.Provenance,
            }
        );
}
