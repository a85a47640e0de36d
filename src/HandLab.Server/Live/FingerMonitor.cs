using HandLab.Kinematics;
using HandLab.Kinematics.Hand;
using HandLab.Tracking;
using HandLab.Tracking.Fingers;

namespace HandLab.Server.Live;

/// <summary>The finger tracker's part of a live update.</summary>
internal sealed class FingerMonitor
{
    private readonly AngleTrail[] _digits = [.. AngleKind.OfHand.Select(kind => new AngleTrail(kind))];
    private readonly AngleTrail[] _wrist;
    private bool _sawWrist;

    /// <param name="showsWrist">False if motion sensors measure the wrist.</param>
    public FingerMonitor(HandPipeline pipeline, bool showsWrist)
    {
        _wrist = showsWrist ? [.. AngleKind.OfWrist.Select(kind => new AngleTrail(kind))] : [];
        pipeline.Tracked += Add;
    }

    public HandSample? Latest { get; private set; }

    /// <summary>The wrist's rows appear once the forearm has been seen.</summary>
    public IEnumerable<AngleTrail> Trails => _sawWrist ? _digits.Concat(_wrist) : _digits;

    public static LivePoint[] Points(HandSample? sample) =>
        [.. sample?.Hand?.Pixels.Select((pixel, joint) => new LivePoint($"j{joint}", pixel.X, pixel.Y)) ?? []];

    public static double[]? Skeleton(HandSample? sample)
    {
        if (sample?.Hand is not { } hand)
            return null;
        var joints = Array.ConvertAll(hand.Joints, joint => hand.CameraFromHand.Inverse * joint * 1000);
        var radial = (joints[Digit.Index.Joint(0)].Y > 0 ? Side.Right : Side.Left).RadialSign();
        return
        [
            .. joints
                .SelectMany(joint => new[] { joint.X, radial * joint.Y, joint.Z })
                .Select(value => Math.Round(value, 1)),
        ];
    }

    /// <param name="sample">Null if none has come lately.</param>
    public static LiveQuality Verdict(HandSample? sample)
    {
        var (verdict, level) = sample switch
        {
            { Status: HandStatus.Tracked } => sample.Advice is null ? ("Good", Levels.Good) : ("Fair", Levels.Fair),
            { Status: HandStatus.Uncertain } => ("In part", Levels.Fair),
            { Status: HandStatus.Covered } => ("Hand covered", Levels.Poor),
            { Status: HandStatus.NoHand } => ("No hand found", Levels.Poor),
            _ => ("No signal", Levels.Poor),
        };
        return new("Tracking", verdict, level);
    }

    private void Add(HandSample sample)
    {
        if (sample.Status == HandStatus.BadTimestamp)
            return;
        Latest = sample;
        _sawWrist |= sample.Hand?.WristAngles.Any(angle => angle is not null) == true;
        foreach (var (index, trail) in _digits.Index())
            trail.Add(sample.Time, sample.Hand?.Trusted(index));
        foreach (var (index, trail) in _wrist.Index())
            trail.Add(sample.Time, sample.Hand?.WristAngles[index]);
    }
}
