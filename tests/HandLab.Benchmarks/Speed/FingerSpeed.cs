using BenchmarkDotNet.Attributes;
using HandLab.Benchmarks.Rendering;
using HandLab.Kinematics;
using HandLab.Tracking;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Fingers.Networks;
using HandLab.Tracking.Media;
using OpenCvSharp;

namespace HandLab.Benchmarks.Speed;

/// <summary>The cost of a decoded 640×480 frame on one core, beside that of the full landmark network on a crop that is ready.</summary>
public class FingerSpeed
{
    private const int FrameCount = 180;

    private readonly FingerScene _scene = new(111);
    private CameraFrame[] _frames = [];
    private Mat? _crop;

    [GlobalSetup]
    public void Render()
    {
        _frames =
        [
            .. _scene
                .Read()
                .Chunk(2)
                .Take(FrameCount)
                .Select(readings => CameraFrame.FromJpeg(readings[1].Time, readings[1].Payload, readings[0].Payload)),
        ];
        _crop = PalmDetector.Whole(_frames[0].Color!).Cut(_frames[0].Color!, Network.FullLandmarks.Side);
    }

    [GlobalCleanup]
    public void Release()
    {
        Array.ForEach(_frames, frame => frame.Dispose());
        _crop?.Dispose();
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = FrameCount)]
    public void FullNetwork() => Array.ForEach(_frames, _ => Network.FullLandmarks.Run(_crop!));

    [Benchmark(OperationsPerInvoke = FrameCount)]
    public void Live() => Track(PipelineMode.Live, withDepth: true);

    [Benchmark(OperationsPerInvoke = FrameCount)]
    public void LiveWithoutDepth() => Track(PipelineMode.Live, withDepth: false);

    [Benchmark(OperationsPerInvoke = FrameCount)]
    public void Final() => Track(PipelineMode.Final, withDepth: true);

    private void Track(PipelineMode mode, bool withDepth)
    {
        var tracker = new HandTracker(_scene.Info, new(Side.Right) { UseDepth = withDepth }, mode);
        foreach (var frame in _frames)
            tracker.Add(frame.Time, frame.Color!, withDepth ? frame.Depth : null);
        _ = tracker.Refined();
    }
}
