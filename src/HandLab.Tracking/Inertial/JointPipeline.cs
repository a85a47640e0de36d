using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Measures;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Inertial.Paper;

namespace HandLab.Tracking.Inertial;

/// <summary>Two sensors with a joint between them.</summary>
internal readonly record struct Joint(ImuPlace First, ImuPlace Second)
{
    public string Name => Second == ImuPlace.Hand ? "wrist" : Second.Name();

    /// <summary>The wrist if forearm and hand are worn, and each fingertip against the hand.</summary>
    public static IEnumerable<Joint> Among(IReadOnlyCollection<ImuPlace> places) =>
        places.Order()
            .Where(place => place != ImuPlace.Forearm)
            .Select(place => new Joint(place == ImuPlace.Hand ? ImuPlace.Forearm : ImuPlace.Hand, place))
            .Where(joint => places.Contains(joint.First));
}

/// <summary>The second sensor's orientation relative to the first. The values count only when tracked.</summary>
internal readonly record struct JointSample(
    double Time, JointStatus Status, Rotation FirstFromSecond, double Sd, double AngularVelocityMismatch, double AccelerationMismatch)
{
    /// <summary>The rotation from the starting pose, in the second sensor's axes.</summary>
    public Rotation? FromStart { get; init; }

    public Estimate? Bend => FromStart is { } rotation ? new(rotation.Angle, Math.Sqrt(2) * Sd) : null;
}

/// <summary>From two sensors' samples to their relative orientation.</summary>
internal sealed class JointPipeline
{
    private readonly RecoveringEkf _filter = new();
    private readonly JointZero _zero = new();
    private readonly SensorPair _pair;
    private readonly List<JointSample>? _history;

    public JointPipeline(Joint joint, bool keepsHistory) => (Joint, _pair, _history) = (joint, new(Track), keepsHistory ? [] : null);

    public event Action<JointSample>? Tracked;

    public Joint Joint { get; }

    public void Add(ImuPlace place, ImuSample sample, JointStatus status)
    {
        if (place == Joint.First)
            _pair.AddFirst(sample, status);
        else if (place == Joint.Second && status == JointStatus.Tracked)
            _pair.AddSecond(sample);
    }

    public JointTrack Finish()
    {
        _pair.Flush();
        return new(Joint, _history ?? []);
    }

    private void Track(JointStatus status, ImuSample first, ImuSample second)
    {
        var sample = new JointSample { Time = first.Time, Status = status };
        if (status == JointStatus.Tracked)
        {
            _filter.Add(first, second);
            var leader = _filter.Leader;
            sample = new(first.Time, status, leader.FirstFromSecond, leader.Sd, leader.AngularVelocityMismatch, leader.AccelerationMismatch)
            {
                FromStart = _zero.Add(first, second, leader.FirstFromSecond).Inverse * leader.FirstFromSecond,
            };
        }

        _history?.Add(sample);
        Tracked?.Invoke(sample);
    }
}
