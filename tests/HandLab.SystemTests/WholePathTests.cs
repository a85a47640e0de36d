using HandLab.Benchmarks;
using HandLab.Benchmarks.Accuracy;
using HandLab.Server.Assessments;
using HandLab.Server.Sessions;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using HandLab.Tracking.Media;

namespace HandLab.SystemTests;

/// <summary>From sensor to therapist, with a real server, agent, PostgreSQL and Chromium.</summary>
[Collection(typeof(SharedClinic))]
public class WholePathTests(Clinic clinic)
{
    [Fact]
    public async Task TheSimulator()
    {
        var assessment = await RecordWatchAndFindAgainAsync("Simulated", ["--simulate"], async therapist =>
        {
            await therapist.SeeElementAsync("[data-video][data-points='6']");
            await therapist.SeeClockPassAsync(16);
            await therapist.ClickAsync("Stop recording");
        });
        AssertRanges(assessment, [50, 45, 28, 17, 35, 40]);
    }

    [Fact]
    public async Task ARealWristWithTwoImus()
    {
        var path = TestData.Shared("imu-wrist/wrist_right.csv");
        var assessment = await RecordWatchAndFindAgainAsync("Wearables", ["--replay", path], async therapist =>
        {
            await therapist.SeeAsync("rad/s");
            await therapist.SeeClockPassAsync(12);
            await therapist.ClickAsync("Stop recording");
        });
        Assert.Contains(assessment.Measurements, measurement =>
            measurement is { Joint: "wrist", Method: "imu-unaligned", Value: > 5 and < 90 }
        );
        Recorded.AssertHolds(
            await clinic.DownloadAsync(assessment.SessionId),
            RecordingSource.Open(path),
            whole: false
        );
    }

    [Fact]
    public async Task ThePhantomsRangeOfMotion()
    {
        var folder = TestData.Shared("phantom/wrist_rom");
        var assessment = await RecordWatchAndFindAgainAsync("Phantom", ["--replay", folder], _ => Task.CompletedTask);
        var truth = WristTruth.Read(folder);
        AssertRanges(
            assessment,
            [
                .. Enumerable
                    .Range(0, 3)
                    .SelectMany(axis =>
                        new[] { truth.Max(frame => frame.Angles[axis]), -truth.Min(frame => frame.Angles[axis]) }
                    ),
            ]
        );
    }

    [Fact]
    public async Task ARealClipStreamsShowsAndIsStoredWhole()
    {
        var path = TestData.Shared("video/human_hand_video.mp4");
        await using var agent = (await clinic.ConnectAsync("Clip", "--replay", path)).Agent;
        await using var therapist = await Therapist.SignInAsync(clinic);
        var sessionId = await therapist.OpenSessionForNewPatientAsync("Bare Hand", "Clip");
        await therapist.SeeAsync("Not found");
        await therapist.ClickAsync("Start anyway");
        await therapist.SeeAsync("No stickers found");
        await therapist.Page.WaitForFunctionAsync(
            "() => document.querySelector('[data-video][width=\"1280\"]')?.dataset.frames > 40"
        );
        await therapist.SeeAsync("Nothing could be measured");
        await therapist.SeeAsync("621 frames");
        Recorded.AssertHolds(await clinic.DownloadAsync(sessionId), RecordingSource.Open(path), whole: true);
    }

    [Fact]
    public async Task BadInputIsCountedAndShownAndTheSessionGoesOn()
    {
        var source = new ReadingList(
            new SimulatedRecording(
                new(Movement.RangeOfMotion())
                {
                    Duration = 8,
                    FrameRate = 15,
                    Imus = [Recordings.Streams.ImuPlace.Hand],
                }
            )
        );
        void Damage(string stream, int number, Func<Recordings.Streams.Reading, Recordings.Streams.Reading> how)
        {
            var (index, reading) = source
                .Readings.Index()
                .Where(entry => entry.Item.Stream == stream)
                .ElementAt(number);
            source.Readings[index] = how(reading);
        }

        Damage("color", 10, reading => reading with { Payload = reading.Payload[..999] });
        Damage("color", 12, reading => reading with { TimeNanoseconds = 0 });
        Damage("imu_hand", 50, reading =>
            reading with
            {
                Payload = [.. BitConverter.GetBytes(double.NaN), .. reading.Payload[8..]],
            }
        );
        await using var agent = (
            await clinic.ConnectAsync("Faulty", "--replay", ReadingList.Save(clinic.Folder["faulty.mcap"], source))
        ).Agent;
        await using var therapist = await Therapist.SignInAsync(clinic);
        var sessionId = await therapist.OpenSessionForNewPatientAsync("Bad Input", "Faulty");
        await therapist.ClickAsync("Start recording");

        await Task.WhenAll(new[] { "Corrupt frames", "Invalid samples", "Bad timestamps" }.Select(therapist.SeeAsync));
        await therapist.SeeAsync("Left out: 1 corrupt frame, 1 invalid sensor sample, 1 out-of-order timestamp.");
        Assert.Equal(50, (await clinic.AssessmentAsync(sessionId)).Measurements[0].Value, 2.0);
        Recorded.AssertHolds(await clinic.DownloadAsync(sessionId), source, whole: true);
    }

    [Fact]
    public async Task AClickPicksTheColourAndTheSessionIsAnalysedAgain()
    {
        var recording = new SimulatedRecording(
            new(Movement.RangeOfMotion())
            {
                Duration = 3,
                FrameRate = 15,
                StickerColor = new(35, 165, 80),
            }
        );
        var (agent, stationId) = await clinic.ConnectAsync(
            "Green",
            "--replay",
            ReadingList.Save(clinic.Folder["green.mcap"], recording)
        );
        await using var running = agent;
        var sessionId = await clinic.RecordAsync(stationId, new(StickerColor: "#1e50be"));
        await using var therapist = await Therapist.SignInAsync(clinic, $"/sessions/{sessionId}");
        await therapist.SeeAsync("Nothing could be measured");

        await therapist.ClickAsync("Sticker set-up");
        var picture = therapist.Page.Locator(".picker img");
        await picture.ClickAsync(
            new()
            {
                Position = new() { X = 5, Y = 5 },
            }
        );
        await therapist.SeeAsync("That spot has no strong colour");
        var scale = (await picture.BoundingBoxAsync())!.Width / Scene.Width;
        foreach (var (index, sticker) in recording.Arm.Stickers.Index())
        {
            var pixel = Scene.Lens.ToCamera().Project(recording.CameraFromHand(0) * sticker) * scale;
            await picture.ClickAsync(
                new()
                {
                    Position = new() { X = (float)pixel.X, Y = (float)pixel.Y },
                }
            );
            await therapist.Page.Locator(".mark").Nth(index).WaitForAsync();
        }

        await therapist.AssertPageIsSoundAsync();
        await therapist.ClickAsync("Analyse again");
        await therapist.SeeAsync(", revision 2");
        var assessment = await clinic.AssessmentAsync(sessionId);
        Assert.Equal(6, assessment.Provenance.Setup.Clicks?.Count);
        Assert.Equal(50, assessment.Measurements[0].Value, 2.0);
        Assert.NotNull((await clinic.GetAsync<AssessmentView>($"sessions/{sessionId}/assessment?revision=1")).Failure);
    }

    private static void AssertRanges(AssessmentView assessment, double[] expected)
    {
        Assert.Equal(
            ["flexion", "extension", "ulnar_deviation", "radial_deviation", "pronation", "supination"],
            assessment.Measurements.Select(measurement => measurement.Measure)
        );
        Assert.All(expected.Zip(assessment.Measurements), pair => Assert.Equal(pair.First, pair.Second.Value, 2.0));
    }

    private async Task<AssessmentView> RecordWatchAndFindAgainAsync(
        string station,
        string[] source,
        Func<Therapist, Task> end
    )
    {
        var patient = $"Zoë <b>{station}</b> O'Neill";
        await using var agent = (await clinic.ConnectAsync(station, source)).Agent;
        await using var first = await Therapist.SignInAsync(clinic);
        var sessionId = await first.OpenSessionForNewPatientAsync(patient, station);
        await using (var second = await Therapist.SignInAsync(clinic, $"/sessions/{sessionId}"))
        {
            await Task.WhenAll(
                first.SeeElementAsync("[data-quality] .good"),
                second.SeeElementAsync("[data-quality] .good")
            );
            await first.AssertPageIsSoundAsync();
            await first.ClickAsync("Start recording");
            await Task.WhenAll(first.WatchMovementAsync(), second.WatchMovementAsync());
            await end(first);
            await Task.WhenAll(first.SeeElementAsync(".range"), second.SeeElementAsync(".range"));
        }

        await first.Page.GotoAsync("about:blank");
        await clinic.RestartAsync();
        await first.Page.GotoAsync(clinic.Url);
        await first.Page.GetByLabel("Search patients").FillAsync(patient);
        await first.ClickAsync(patient);
        await first.SeeElementAsync(".trend .scatterlayer .point");
        await first.AssertPageIsSoundAsync();
        await first.Page.Locator(".row-link").ClickAsync();
        await first.SeeElementAsync(".range");
        await first.SeeReplayAsync();
        await first.AssertPageIsSoundAsync();

        var assessment = await clinic.AssessmentAsync(sessionId);
        foreach (var measurement in assessment.Measurements)
        {
            Assert.Contains(
                $"{Math.Abs(measurement.Value):0}°",
                await first
                    .Page.Locator($"[data-measure={measurement.Joint}_{measurement.Measure}] strong")
                    .TextContentAsync()
            );
        }

        Assert.Equal(
            SessionState.Completed,
            (await clinic.GetAsync<SessionView>($"sessions/{first.IdInAddress}")).State
        );
        return assessment;
    }
}
