using System.Text.Json;
using HandLab.Kinematics;
using HandLab.Kinematics.Hand;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Assessments.Early;
using HandLab.Server.Ingest;
using HandLab.Server.Sessions;
using HandLab.Simulation;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Anatomy.Profile;
using Microsoft.Extensions.Logging.Abstractions;

namespace HandLab.Tests.Assessments;

public sealed class EarlyAnalysisTests : IDisposable
{
    private static readonly SimulatedRecording Source = new(
        Scene.BareHand(Side.Right) with
        {
            Duration = 1.5,
            FrameRate = 8,
            HasDepth = false,
        }
    );
    private static readonly Packet[] Frames = [.. Source.Read().Select(new StreamCursors().Number)];
    private static readonly AnatomyBelief Unknown = new();

    private readonly ScratchFolder _folder = new();
    private readonly RecordingStore _recordings;
    private readonly EarlyAnalyses _analyses;

    public EarlyAnalysisTests()
    {
        _recordings = new(new(null, _folder.Path));
        _analyses = new(_recordings, NullLogger<EarlyAnalyses>.Instance) { MostAtOnce = 1 };
    }

    public void Dispose()
    {
        _analyses.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task WorkOnAGrowingRecordingGivesExactlyTheResultOfALaterAnalysis()
    {
        var session = Record(Frames[..3]);
        using var early = Begin(session);
        await TrackedAsync(early, frames: 3);
        Append(session, Frames[3..7]);
        await TrackedAsync(early, frames: 7);
        Append(session, Frames[7..]);

        var recording = _recordings.Open(session.Id)!;
        var frames = 0;
        var result = early.Complete(recording, count => frames = count, TestData.Cancellation);
        var later = SessionPipeline.Analyze(recording, session.TrackingOptions, smooth: true, TestData.Cancellation);
        Assert.True(later.Hand!.FoundHand);
        Assert.Equal(Frames.Length, frames);
        Assert.Equal(Describe(later), Describe(result!));
    }

    [Fact]
    public async Task WorkOnReadingsThatTheRecordingNoLongerHoldsIsNotUsed()
    {
        var session = Record(Frames[..2]);
        using var early = Begin(session);
        await TrackedAsync(early, frames: 2);
        _recordings.Delete(session.Id);
        Append(session, [Frames[0], Frames[1] with { Reading = Frames[2].Reading }]);
        Assert.Null(early.Complete(_recordings.Open(session.Id)!, null, TestData.Cancellation));
    }

    [Fact]
    public void WorkThatFailedGivesNothingAndThrowsNothing()
    {
        var session = Record(Frames[..1]);
        using var early = new EarlyAnalysis(_folder["missing.mcap"], session.TrackingOptions, NullLogger.Instance);
        Assert.Null(early.Complete(_recordings.Open(session.Id)!, null, TestData.Cancellation));
    }

    [Fact]
    public void ARedoSpoilsTheWorkUntilItIsBegunAgainButAFinishedStepDoesNot()
    {
        var session = Record(Frames[..1]);
        _analyses.Follow(session, Unknown);
        session.Discard(new(0, 1));
        Assert.Null(_analyses.Take(session, Unknown));

        _analyses.Follow(session, Unknown);
        session.Discard(new(2, 3));
        _analyses.Follow(session, Unknown);
        session.Follow(new([new(0, 1, WasTried: true), new(1)], Changes: 1));
        using var work = _analyses.Take(session, Unknown);
        Assert.NotNull(work);
        Assert.Null(_analyses.Take(session, Unknown));
    }

    [Fact]
    public void WorkFromAnotherProfileIsNotUsed()
    {
        var session = Record(Frames[..1]);
        _analyses.Follow(session, Unknown);
        double[] sds = [.. HandShape.Typical.Values.ToArray().Select(_ => 0.001)];
        Assert.Null(_analyses.Take(session, AnatomyBelief.Of(new(HandShape.Typical, sds, HasScale: true), null)));
    }

    [Fact]
    public void ASessionWaitsForRoom()
    {
        var first = Record(Frames[..1]);
        var second = Record(Frames[..1]);
        _analyses.Follow(first, Unknown);
        _analyses.Follow(second, Unknown);
        Assert.Equal([first.Id], _analyses.Sessions);
        _analyses.Drop(first.Id);
        _analyses.Follow(second, Unknown);
        Assert.Equal([second.Id], _analyses.Sessions);
    }

    /// <summary>Every number of every frame, unrounded.</summary>
    private static string Describe(SessionResult result) =>
        JsonSerializer.Serialize(
            result.Hand!.Samples.Select(sample => new
            {
                sample.Time,
                sample.Status,
                Joints = sample.Hand?.Joints.Select(joint => new[] { joint.X, joint.Y, joint.Z }),
                Angles = sample.Hand?.Angles.Select(angle => $"{angle?.Value:R} {angle?.Sd:R}"),
            })
        );

    private static async Task TrackedAsync(EarlyAnalysis early, int frames)
    {
        // The limit only ends a test that hangs.
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        while (early.FrameCount < frames)
            await Task.Delay(20, limit.Token);
    }

    private EarlyAnalysis Begin(Session session)
    {
        _analyses.Follow(session, Unknown);
        return _analyses.Take(session, Unknown)!;
    }

    private Session Record(Packet[] packets)
    {
        var session = new Session { Side = Side.Right, Streams = [StreamNames.Color] };
        session.Prepare(new("finger-rom"), new());
        session.Start(DateTimeOffset.UnixEpoch);
        Append(session, packets);
        return session;
    }

    private void Append(Session session, Packet[] packets)
    {
        using var writer = RecordingWriter.OpenOrCreate(_recordings.PathOf(session.Id), Source.Info);
        writer.Append(packets, DateTimeOffset.UnixEpoch);
    }
}
