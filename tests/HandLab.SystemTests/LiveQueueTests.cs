using HandLab.Recordings.Streams;
using HandLab.Server.Live;
using HandLab.Tests.Support;

namespace HandLab.SystemTests;

/// <summary>Live may skip, but only frames, never the first ones, and it says so.</summary>
public class LiveQueueTests
{
    [Fact]
    public void ASlowPipelineLosesOldFramesButNoImuSampleAndNotItsZero()
    {
        var inbox = new LiveInbox();
        inbox.Add(Enumerable.Range(0, 300).SelectMany(frame => new[] { "depth", "color", "imu_hand" }.Select(stream => new Reading(stream, frame, []))));
        var taken = new List<(Reading? Depth, Reading Reading, bool IsLast)>();
        while (taken is not [.., { IsLast: true }])
            taken.Add(inbox.Take()!.Value);

        var frames = taken.Where(item => item.Reading.Stream == "color").ToArray();
        Assert.Equal(300, taken.Count - frames.Length);
        Assert.Equal(300, frames.Length + inbox.SkippedFrames);
        Assert.Equal([.. Enumerable.Range(0, LiveInbox.ProtectedFrames), .. Enumerable.Range(292, 8)], frames.Select(item => (int)item.Reading.TimeNanoseconds));
        Assert.All(frames, item => Assert.Equal(item.Reading.TimeNanoseconds, item.Depth?.TimeNanoseconds));
    }

    [Fact]
    public async Task ASlowViewerGetsTheLatestUpdatesAndCanTellWhatItMissed()
    {
        var (feed, sessionId) = (new LiveFeed(), Guid.NewGuid());
        feed.Publish(sessionId, new());
        await using var viewer = feed.WatchAsync(sessionId, TestData.Cancellation).GetAsyncEnumerator(TestData.Cancellation);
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
