using BenchmarkDotNet.Attributes;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.Tracking;
using HandLab.Tracking.Media;
using HandLab.Tracking.Stickers;

namespace HandLab.Benchmarks.Speed;

/// <summary>The cost of a 640×480 frame on one core, beside that of decoding its JPEG and depth.</summary>
[MemoryDiagnoser]
public class StickerSpeed
{
    private const int FrameCount = 360;

    private readonly SimulatedRecording _recording = new(
        new(Movement.RangeOfMotion()) { Clutter = 6, Covers = [new(5, 6, new(0.05, 0, 0), 0.12)] }
    );

    private Reading[][] _encoded = [];
    private CameraFrame[] _frames = [];

    [GlobalSetup]
    public void Render()
    {
        _encoded = [.. _recording.Read().Chunk(2).Take(FrameCount)];
        _frames = [.. _encoded.Select(Decode)];
    }

    [GlobalCleanup]
    public void Release() => Array.ForEach(_frames, frame => frame.Dispose());

    [Benchmark(Baseline = true, OperationsPerInvoke = FrameCount)]
    public void DecodeOnly() => Array.ForEach(_encoded, readings => Decode(readings).Dispose());

    [Benchmark(OperationsPerInvoke = FrameCount)]
    public void Live() => Track(new(Side.Right), finish: false);

    [Benchmark(OperationsPerInvoke = FrameCount)]
    public void LiveAndFinalAnalysis() => Track(new(Side.Right), finish: true);

    [Benchmark(OperationsPerInvoke = FrameCount)]
    public void Paper() => Track(new(Side.Right) { Method = TrackingMethod.Paper }, finish: false);

    private static CameraFrame Decode(Reading[] readings) =>
        CameraFrame.FromJpeg(readings[1].Time, readings[1].Payload, readings[0].Payload);

    private void Track(TrackingOptions options, bool finish)
    {
        var pipeline = new StickerPipeline(_recording.Info, options, keepsHistory: finish);
        foreach (var frame in _frames)
            pipeline.Add(frame.Time, frame.Color!, frame.Depth);
        if (finish)
            pipeline.Finish(smooth: true);
    }
}
