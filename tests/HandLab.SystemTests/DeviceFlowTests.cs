using HandLab.Benchmarks;
using HandLab.Recordings.Streams;
using HandLab.Server.Api;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using HandLab.Tracking.Media;
using Microsoft.Playwright;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class DeviceFlowTests(Clinic clinic)
{
    private static readonly byte[] Picture = new SimulatedRecording(new(Movement.StillFor(1)))
        .Read()
        .First(reading => reading.Stream == StreamNames.Color)
        .Payload;

    [Fact]
    public async Task AWebcamAndASerialBoardAreShownRecordedThroughAPulledCableAndRemembered()
    {
        using var bench = new Bench(Picture);
        var (first, stationId) = await clinic.ConnectAsync("Bench", bench, ["--camera", "--serial", bench.Port]);
        await first.DisposeAsync();
        await using var agent = (await clinic.ConnectAsync("Bench", bench, [])).Agent;

        await using (var therapist = await Therapist.SignInAsync(clinic, "/stations"))
        {
            var card = therapist.Station("Bench");
            foreach (
                var shown in new[]
                {
                    "img",
                    "[data-stream=color]:has-text('a second')",
                    "[data-stream=imu_forearm]:has-text('none lost')",
                    "[data-stream=imu_hand]:has-text('10% lost')",
                    "[data-backlog]",
                    "[data-offset]",
                }
            )
            {
                await card.Locator(shown).WaitForAsync();
            }

            await therapist.AssertPageIsSoundAsync();
        }

        var (sessionId, began) = (await clinic.RecordAsync(stationId), DateTimeOffset.UtcNow);
        async Task RecordMoreAsync()
        {
            await HealthAsync("Bench", health =>
                health.Streams.All(stream => stream is { Problem: null, PerSecond: > 0 })
            );
            var stored = clinic.StoredBytes(sessionId);
            await Wait.UntilAsync(
                () => clinic.StoredBytes(sessionId) > stored + 30 * Picture.Length,
                "more of the recording"
            );
        }

        await RecordMoreAsync();
        bench.Unplug();
        await HealthAsync("Bench", health =>
            health.Streams.All(stream => stream.Problem?.Contains("not plugged in") == true)
        );
        bench.PlugIn();
        await RecordMoreAsync();
        await clinic.PostAsync<SessionView>($"sessions/{sessionId}/stop");

        Assert.Contains((await clinic.AssessmentAsync(sessionId)).Caveats, caveat =>
            caveat.Contains("missing from the recording")
        );
        var recording = await clinic.DownloadAsync(sessionId);
        Assert.Equal("Pretend Cam, 640×480", recording.Info.Camera);
        Assert.Equal(began.ToUnixTimeSeconds(), recording.Info.ZeroUnixSeconds!.Value, 60.0);
        Assert.All(recording.Read().Where(reading => reading.Stream == StreamNames.Color), frame =>
            Assert.Equal(Picture, frame.Payload)
        );
        Assert.All(recording.Info.Streams, stream =>
        {
            double[] times =
            [
                .. recording.Read().Where(reading => reading.Stream == stream).Select(reading => reading.Time),
            ];
            Assert.Contains(times.Zip(times.Skip(1)), pair => pair.Second - pair.First > 1);
            Assert.Equal(times.Order(), times);
        });
    }

    [Fact]
    public async Task AWebcamIsListedAndAnUncompressedOneIsConvertedAndTurned()
    {
        using var bench = new Bench(Picture);
        await using var list = new HandLabProcess(["agent", "--list-devices"], environment: bench.Environment);
        await list.ExpectAsync("1  Pretend Cam: 640x480@30 JPEG");

        var (agent, stationId) = await clinic.ConnectAsync(
            "Sideways",
            bench,
            ["--camera", "pretend", "--camera-mode", "320x240", "--rotate", "90"]
        );
        await using var running = agent;
        var answer = await Wait.UntilAsync(
            () => clinic.Http.GetAsync($"stations/{stationId}/picture"),
            response => response.IsSuccessStatusCode,
            "a picture"
        );
        using var frame = CameraFrame.FromJpeg(
            0,
            await answer.Content.ReadAsByteArrayAsync(TestData.Cancellation),
            null
        );
        Assert.Equal((240, 320), (frame.Color!.Width, frame.Color.Height));
        Assert.True(frame.Color.Mean() is { Val0: < 30, Val1: < 45, Val2: > 220 }, $"{frame.Color.Mean()}");
    }

    [Fact]
    public async Task OpenNisDummyCameraIsReadAndRecordedWithNoLensMadeUp()
    {
        // The dummy's two streams have no common clock, so whether any of their pictures pair up is luck. Each is checked on its own.
        Agent.Devices.Depth.OpenNi.Require();
        using (var device = new Agent.Devices.Depth.OniDevice(new("Dummy", IsRegistered: true)))
        {
            byte[] Next(Agent.Devices.Depth.OniSensor sensor) =>
                Enumerable.Range(0, 1000).Select(_ => device.Take()).First(picture => picture.Sensor == sensor).Payload;
            using var frame = CameraFrame.FromJpeg(
                0,
                Next(Agent.Devices.Depth.OniSensor.Color),
                Next(Agent.Devices.Depth.OniSensor.Depth)
            );
            Assert.Equal((320, 320), (frame.Color!.Width, frame.Depth!.Width));
            Assert.InRange(frame.Depth.CountNonZero(), 1, 320 * 240);
        }

        var (agent, stationId) = await clinic.ConnectAsync("Depth", "--depth-camera", "Dummy", "--depth-is-registered");
        await using var running = agent;
        await HealthAsync("Depth", health => health.Streams.Any(stream => stream.PerSecond > 0));
        var sessionId = await clinic.RecordAsync(stationId);
        await Wait.UntilAsync(() => clinic.StoredPackets(sessionId) >= 6, "some pictures");
        await clinic.PostAsync<SessionView>($"sessions/{sessionId}/stop");
        await clinic.AssessmentAsync(sessionId);
        var stored = await clinic.DownloadAsync(sessionId);
        Assert.Equal([StreamNames.Color, StreamNames.Depth], stored.Info.Streams);
        Assert.Null(stored.Info.Lens);
    }

    [Theory]
    [InlineData("", "No webcam was found")]
    [InlineData("--camera 2", "there is no webcam 2")]
    [InlineData("--mirrored", "--mirrored belongs with --camera")]
    [InlineData("--serial A --serial B", "two sensors are at one place")]
    [InlineData("--serial A --gyro-unit g", "not a unit of angular velocity")]
    public async Task ASetUpThatCannotWorkIsRefused(string options, string cause)
    {
        await using var agent = new HandLabProcess(
            ["agent", "--data", clinic.Folder["refused"], .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)],
            environment: new() { ["SDL_CAMERA_DRIVER"] = "dummy" }
        );
        Assert.Equal(2, await agent.ExitCodeAsync());
        Assert.Contains(cause, agent.Errors);
    }

    [Fact]
    public async Task ACalibratedLensIsUsedForThatCameraAndNoOther()
    {
        var views = BoardScene.Record(18);
        var (agent, stationId) = await clinic.ConnectAsync(
            "Lens",
            "--replay",
            ReadingList.Save(clinic.Folder["board.mcap"], views)
        );
        await using (agent)
        await using (var therapist = await Therapist.SignInAsync(clinic, "/stations"))
        {
            await therapist.Station("Lens").GetByRole(AriaRole.Button, new() { Name = "Calibrate lens" }).ClickAsync();
            await therapist.SeeAsync("Hold the board in front of the camera");
            await therapist.AssertPageIsSoundAsync();
            await therapist.ClickAsync("Begin");
            await therapist.SeeAsync(" of 15");
            await therapist.SeeAsync("The lens is calibrated");
            await therapist.AssertPageIsSoundAsync();
        }

        foreach (var (camera, focalLength) in new[] { (views.Info.Camera, BoardScene.Lens.Fx), ("Another camera", 0) })
        {
            var brief = ReadingList.Save(
                clinic.Folder[$"{focalLength}.mcap"],
                new Benchmarks.ReadingList(views.Info with { Camera = camera }, [views.Readings[0]])
            );
            await using var again = (await clinic.ConnectAsync("Lens", "--replay", brief)).Agent;
            Assert.Equal(
                focalLength,
                (await clinic.AssessmentAsync(await clinic.RecordAsync(stationId))).Provenance.Lens?.Fx ?? 0,
                3.0
            );
        }
    }

    private Task<StationView> HealthAsync(string name, Func<Recordings.Wire.StationHealth, bool> holds) =>
        Wait.UntilAsync(
            async () =>
                (await clinic.GetAsync<Page<StationView>>("stations")).Items.Single(station => station.Name == name),
            station => station.Health is { } health && holds(health),
            "the station's health"
        );
}
