using HandLab.Benchmarks;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Live;
using HandLab.Server.Sessions;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;

namespace HandLab.SystemTests;

/// <summary>Acknowledged means durable, and nothing is stored twice.</summary>
[Collection(typeof(SharedClinic))]
public class DeliveryTests(Clinic clinic)
{
    private static readonly SourceInfo OneCamera = new(SourceKind.Device, ["color"]);

    // Still at first, then flexed for good: a live view that took a later pose for zero would show no flexion.
    private static readonly ReadingList Flexed = HeldForMinutes(
        new(Movement.StillFor(1).Then(new(Flexion: 40), 0.5, hold: 1.5)) { FrameRate = 15, Imus = [ImuPlace.Hand] }
    );

    [Fact]
    public async Task AKilledServerAdoptsItsDatabaseLosesNothingAndKeepsTheZero()
    {
        var (agent, stationId) = await clinic.ConnectAsync(
            "Outage",
            "--replay",
            ReadingList.Save(clinic.Folder["outage.mcap"], Flexed)
        );
        await using var running = agent;
        var sessionId = await clinic.RecordAsync(stationId);
        await Wait.UntilAsync(
            () => clinic.StoredPackets(sessionId) > Flexed.Readings.Count(reading => reading.Time < 3),
            "the hand to be flexed"
        );
        var postgres = File.ReadLines(clinic.PostgresLockFile).First();
        clinic.Server.Kill();
        await clinic.RestartAsync();
        Assert.Equal(postgres, File.ReadLines(clinic.PostgresLockFile).First());

        await using var viewer = new HubConnectionBuilder()
            .WithUrl($"{clinic.Url}/hubs/live", http => http.Cookies = clinic.Cookies)
            .Build();
        await viewer.StartAsync(TestData.Cancellation);
        var live = viewer
            .StreamAsync<LiveUpdate>("Watch", sessionId, TestData.Cancellation)
            .SelectMany(update => update.Angles[0].Values.Zip(update.Angles[0].Times));
        Assert.Equal(
            40,
            (await live.FirstAsync(sample => sample is (not null, > 4), TestData.Cancellation)).First!.Value,
            2.0
        );
        await clinic.PostAsync<SessionView>($"sessions/{sessionId}/stop");

        Assert.Equal(1, (await clinic.AssessmentAsync(sessionId)).Revision);
        Recorded.AssertHolds(await clinic.DownloadAsync(sessionId), Flexed, whole: false);
        await agent.ExpectAsync("Session delivered");
        Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(clinic.Folder["Outage"], "spool")));
    }

    [Fact]
    public async Task WhatAKilledAgentHadSpooledArrivesLaterAsANewRevision()
    {
        var path = ReadingList.Save(clinic.Folder["killed.mcap"], Flexed);
        var (agent, stationId) = await clinic.ConnectAsync("Killed", "--replay", path);
        await using var killed = agent;
        var sessionId = await clinic.RecordAsync(stationId);
        await Wait.UntilAsync(() => clinic.StoredBytes(sessionId) > 300_000, "part of the recording");
        clinic.Server.Kill();
        long Spooled() =>
            new DirectoryInfo(clinic.Folder["Killed"])
                .GetFiles("*.spool", SearchOption.AllDirectories)
                .Sum(file => file.Length);
        await Wait.UntilAsync(() => Spooled() > clinic.StoredBytes(sessionId) + 500_000, "a backlog");
        agent.Kill();
        await clinic.RestartAsync();

        await clinic.PostAsync<SessionView>($"sessions/{sessionId}/end-without-station");
        var partial = await clinic.AssessmentAsync(sessionId);
        Assert.Contains(partial.Caveats, caveat => caveat.Contains("had not delivered everything"));

        await using var returned = (await clinic.ConnectAsync("Killed", "--replay", path)).Agent;
        await returned.ExpectAsync("Session delivered");
        var full = await clinic.AssessmentAsync(sessionId);
        Assert.True(full.Revision == 2 && full.DurationSeconds > partial.DurationSeconds);
        Assert.Contains(full.Caveats, caveat => caveat.Contains("agent stopped"));
        Recorded.AssertHolds(await clinic.DownloadAsync(sessionId), Flexed, whole: false);
        var patientId = (await clinic.GetAsync<SessionView>($"sessions/{sessionId}")).PatientId;
        Assert.Equal(
            full.Measurements,
            (await clinic.GetAsync<Page<MeasurementView>>($"patients/{patientId}/measurements")).Items
        );
    }

    [Fact]
    public async Task TheHubIgnoresRepeatsAndRefusesWhatIsNotTheStationsToSend()
    {
        var (own, stationId) = await clinic.ConnectByHandAsync("Own", OneCamera);
        await using var closing = own;
        await using var other = (await clinic.ConnectByHandAsync("Other", OneCamera)).Hub;
        var sessionId = await clinic.RecordAsync(stationId);
        Task<Receipt> UploadAsync(HubConnection hub, string stream, params uint[] numbers) =>
            hub.InvokeAsync<Receipt>(
                IngestProtocol.Upload,
                new Batch(
                    sessionId,
                    OneCamera,
                    [.. numbers.Select(number => new Packet(number, new(stream, number, [1])))]
                ),
                TestData.Cancellation
            );

        Assert.Equal(2u, (await UploadAsync(own, "color", 0, 1)).Next["color"]);
        Assert.Equal(3u, (await UploadAsync(own, "color", 0, 1, 2)).Next["color"]);
        Assert.NotNull((await UploadAsync(other, "color", 3)).Refusal);
        Assert.Contains(
            "stream of its source",
            (await Assert.ThrowsAsync<HubException>(() => UploadAsync(own, "depth", 0))).Message
        );
        await own.InvokeAsync(IngestProtocol.Finish, sessionId, EndReason.Stopped, TestData.Cancellation);
        await own.InvokeAsync(IngestProtocol.Finish, sessionId, EndReason.Stopped, TestData.Cancellation);
        Assert.NotNull((await UploadAsync(own, "color", 3)).Refusal);

        Assert.Equal(1, (await clinic.AssessmentAsync(sessionId)).Revision);
        Assert.Equal(
            [0u, 1, 2],
            (await clinic.DownloadAsync(sessionId)).ReadPackets().Select(packet => packet.Sequence)
        );
    }

    [Fact]
    public async Task CallsBeyondTheRateAreRefusedAndTheConnectionGoesOn()
    {
        var (clock, limit) = (new FrozenClock(), 0);
        var filter = new HubCallLimit(clock);
        var call = new HubInvocationContext(new IdleCaller(), null!, null!, null!, []);
        Task CallAsync() => filter.InvokeMethodAsync(call, _ => new(++limit)).AsTask();
        while (limit < HubCallLimit.CallsPerSecond)
            await CallAsync();
        Assert.Contains("500 calls a second", (await Assert.ThrowsAsync<HubException>(CallAsync)).Message);
        clock.Seconds++;
        await CallAsync();
        Assert.Equal(HubCallLimit.CallsPerSecond + 1, limit);
    }

    private sealed class FrozenClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long GetTimestamp() => Seconds * TimestampFrequency;
    }

    private sealed class IdleCaller : HubCallerContext
    {
        public override string ConnectionId => "";
        public override string? UserIdentifier => null;
        public override System.Security.Claims.ClaimsPrincipal? User => null;
        public override IDictionary<object, object?> Items { get; } = new Dictionary<object, object?>();
        public override Microsoft.AspNetCore.Http.Features.IFeatureCollection Features =>
            throw new NotSupportedException();
        public override CancellationToken ConnectionAborted => default;

        public override void Abort() => throw new NotSupportedException();
    }

    /// <summary>The scene with its last second over and over, so that it outlasts a restart however busy the machine is.</summary>
    private static ReadingList HeldForMinutes(Scene scene)
    {
        var once = new ReadingList(new SimulatedRecording(scene));
        Reading[] played = [.. once.Readings.Where(reading => reading.Time < scene.Duration - 1e-4)];
        var held =
            from second in Enumerable.Range(1, 150)
            from reading in played.Where(reading => reading.Time > scene.Duration - 1 - 1e-4)
            select Reading.At(reading.Time + second, reading.Stream, reading.Payload);
        return new(once.Info, [.. played, .. held]);
    }
}
