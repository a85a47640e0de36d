using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;

namespace HandLab.Tracking.Inertial.Calibration;

/// <summary>A spell in which a sensor was held still, with its mean readings.</summary>
internal readonly record struct StillPose(double From, double Until, Vec3 Acceleration, Vec3 AngularVelocity)
{
    public double AngleTo(StillPose other) => Rotation.Between(Acceleration, other.Acceleration).Angle;
}

/// <summary>Finds still poses as the samples come, allowing for a hand's tremor and an uncalibrated sensor's bias.</summary>
internal sealed class StillPoses
{
    public const double ShortestSeconds = 1.5;

    // m/s² and rad/s, for means over a block.
    private const double BlockSeconds = 0.1,
        LargestAccelerationChange = 0.25,
        LargestRateChange = 0.06,
        LargestRate = 0.2;

    // The ends of a spell still hold a little of the movement around it.
    private const int TrimmedBlocks = 2;
    private const int MostPoses = 200,
        MostBlocks = 300;

    private readonly List<ImuSample> _block = [],
        _spell = [];
    private readonly List<StillPose> _ended = [];

    /// <summary>Including the present one, once it has lasted long enough.</summary>
    public IReadOnlyList<StillPose> Poses => Current is { } current ? [.. _ended, current] : _ended;

    public bool IsHolding => _spell.Count > TrimmedBlocks;

    /// <summary>The present pose, once it has lasted long enough.</summary>
    public StillPose? Current
    {
        get
        {
            if (_spell.Count <= 2 * TrimmedBlocks || _spell[^1].Time - _spell[0].Time < ShortestSeconds)
                return null;
            var core = _spell[TrimmedBlocks..^TrimmedBlocks];
            var mean = Mean(core);
            return new(core[0].Time, core[^1].Time, mean.Acceleration, mean.AngularVelocity);
        }
    }

    public static IReadOnlyList<StillPose> In(IEnumerable<ImuSample> samples)
    {
        var finder = new StillPoses();
        foreach (var sample in samples)
            finder.Add(sample);
        return finder.Poses;
    }

    public void Add(ImuSample sample)
    {
        _block.Add(sample);
        if (sample.Time - _block[0].Time < BlockSeconds)
            return;
        var block = Mean(_block);
        _block.Clear();
        var usual = _spell.Count > 0 ? Mean(_spell) : block;
        if (
            (block.Acceleration - usual.Acceleration).Length > LargestAccelerationChange
            || (block.AngularVelocity - usual.AngularVelocity).Length > LargestRateChange
            || block.AngularVelocity.Length > LargestRate
        )
        {
            if (Current is { } pose && _ended.Count < MostPoses)
                _ended.Add(pose);
            _spell.Clear();
        }
        else if (_spell.Count < MostBlocks)
        {
            _spell.Add(block);
        }
    }

    private static ImuSample Mean(List<ImuSample> samples) =>
        new(
            samples.Average(sample => sample.Time),
            samples.Select(sample => sample.Acceleration).Mean(),
            samples.Select(sample => sample.AngularVelocity).Mean()
        );
}
