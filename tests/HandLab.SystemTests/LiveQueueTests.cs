using HandLab.Recordings.Streams;
using HandLab.Server.Live;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;

namespace HandLab.SystemTests;

/// <summary>Live may skip, but only frames, never the first ones, and it says so.</summary>
[Quick]
public class LiveQueueTests
{
    [Fact]
    public void ASlowPipelineLosesOldFramesButNoImuSampleAndNotItsZero()
    {
        var inbox = new LiveInbox();
        inbox.Add(
            Enumerable
                .Range(0, 300)
                .SelectMany(frame =>
                    new[] { "depth", "color", "imu_hand" }.Select(stream => new Reading(stream, frame, []))
                )
        );
        var taken = new List<LiveItem>();
        while (taken is not [.., { IsLast: true }])
            taken.Add(inbox.Take()!.Value);

        var frames = taken.Where(item => item is { Reading.Stream: "color", IsSkipped: false }).ToArray();
        Assert.Equal(300, taken.Count(item => item.Reading.Stream == "imu_hand"));
        Assert.Equal(300, frames.Length + inbox.SkippedFrames);
        Assert.Equal(
            [.. Enumerable.Range(0, LiveInbox.ProtectedFrames), .. Enumerable.Range(292, 8)],
            frames.Select(item => (int)item.Reading.TimeNanoseconds)
        );
        Assert.All(frames, item => Assert.Equal(item.Reading.TimeNanoseconds, item.Depth?.TimeNanoseconds));
    }

    [Fact]
    public void SkippedFramesAreNoFaultOfTheInput()
    {
        var recording = new SimulatedRecording(new(Movement.StillFor(4)) { FrameRate = 20, HasDepth = false });
        var (inbox, view) = (new LiveInbox(), new LiveSession(recording.Info, new(Kinematics.Side.Right), guide: null));
        inbox.Add(recording.Read());
        var updates = Enumerable.Range(0, 80).Select(_ => view.Add(inbox.Take()!.Value)).OfType<LiveUpdate>().ToArray();
        Assert.Equal((32, new Tracking.InputFaults()), (inbox.SkippedFrames, updates[^1].Faults));
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(25, true)]
    public void ALongSkipWarnsThatTheRangeSoFarMayBeShort(int skipped, bool warns)
    {
        var recording = new SimulatedRecording(new(Movement.StillFor(4)) { FrameRate = 20 });
        var view = new LiveSession(recording.Info, new(Kinematics.Side.Right), guide: null);
        var frames = 0;
        var last = recording
            .Read()
            .Select(reading =>
                view.Add(
                    new(
                        reading,
                        IsSkipped: reading.Stream == StreamNames.Color && ++frames > 40 && frames <= 40 + skipped
                    )
                )
            )
            .OfType<LiveUpdate>()
            .ToArray()[^1];
        Assert.Equal(warns, last.Advice?.Contains("may be short", StringComparison.Ordinal) ?? false);
    }

    [Fact]
    public async Task ASlowViewerGetsTheLatestUpdatesAndCanTellWhatItMissed()
    {
        var (feed, sessionId) = (
            new LiveFeed(
                new(null, Microsoft.Extensions.Logging.Abstractions.NullLogger<Server.Replicas.Peers>.Instance),
                TimeProvider.System
            ),
            Guid.NewGuid()
        );
        feed.Publish(sessionId, new());
        await using var viewer = feed.WatchAsync(sessionId, TestData.Cancellation)
            .GetAsyncEnumerator(TestData.Cancellation);
        Assert.True(await viewer.MoveNextAsync());
        for (var update = 0; update < 99; update++)
            feed.Publish(sessionId, new());
        feed.Close(sessionId);

        var numbers = new List<long>();
        while (await viewer.MoveNextAsync())
            numbers.Add(viewer.Current.Number);
        Assert.Equal([93, 94, 95, 96, 97, 98, 99, 100], numbers);
    }
}
