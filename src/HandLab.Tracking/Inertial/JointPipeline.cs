using HandLab.Kinematics.Geometry;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Inertial.Filter;
using HandLab.Tracking.Inertial.Input;
using HandLab.Tracking.Inertial.Paper;

namespace HandLab.Tracking.Inertial;

/// <summary>From two sensors' samples to their relative orientation, by either method.</summary>
internal sealed class JointPipeline
{
    private const double LiveLookAheadSeconds = 0.05;
    private static readonly double ObservableHeadingSd = double.DegreesToRadians(4);

    private readonly TrackingOptions _options;
    private readonly JointAids _aids;
    private readonly SensorPair _pair;
    private readonly IJointFilter? _liveFilter;
    private readonly BlockList<JointSample>? _results;
    private readonly BlockList<(ScreenedSample First, ScreenedSample Second)> _pairs = new();
    private readonly Queue<(double Time, JointStatus Status)> _unsmoothed = [];
    private double _lastPaired = double.NaN;

    public JointPipeline(Joint joint, TrackingOptions options, PipelineMode mode, JointAids aids)
    {
        (Joint, _options, _aids) = (joint, options, WithAnatomy(aids, joint, options));
        _pair = new(mode == PipelineMode.Final ? SensorPair.LongestGapSeconds : LiveLookAheadSeconds, Track);
        _liveFilter =
            options.Method == TrackingMethod.Paper ? new RecoveringEkf(options.PaperUpdates)
            : mode == PipelineMode.Final ? null
            : new JointFilter(_aids);
        _results = mode == PipelineMode.Live ? null : new();
    }

    /// <summary>Raised as the samples come, unless the result is to be smoothed.</summary>
    public event Action<JointSample>? Tracked;

    public Joint Joint { get; }
    public SensorGeometry Geometry => _liveFilter?.Geometry ?? default;

    /// <summary>What is wrong with the second sensor that shows only beside the first; otherwise null.</summary>
    public Message? Fault() => GravitySignCheck.IsOpposite(_pairs) ? SensorFaultCodes.OppositeGravity : null;

    public void Add(ImuPlace place, ScreenedSample sample, JointStatus status)
    {
        if (place == Joint.First)
            _pair.AddFirst(sample, status);
        else if (place == Joint.Second && status == JointStatus.Tracked)
            _pair.AddSecond(sample);
    }

    public JointTrack Finish()
    {
        _pair.Flush();
        var samples = _results ?? new();
        void AddRowsWithoutEstimate()
        {
            while (
                _unsmoothed.TryPeek(out var row)
                && new JointSample { Time = row.Time, Status = row.Status } is { HasEstimate: false } empty
            )
            {
                samples.Add(empty);
                _unsmoothed.Dequeue();
            }
        }

        AddRowsWithoutEstimate();
        var geometry =
            _liveFilter is not null || _pairs.Count == 0
                ? Geometry
                : JointSmoother.Run(_pairs, _aids, (first, second, estimate) =>
                {
                    samples.Add(Describe(_unsmoothed.Dequeue().Status, first.Sample, second.Sample, estimate));
                    AddRowsWithoutEstimate();
                });
        return new(Joint, samples, _options.Method, geometry);
    }

    private void Track(JointStatus status, ScreenedSample first, ScreenedSample second)
    {
        var time = first.Sample.Time;
        if (status == JointStatus.Tracked)
        {
            var isBridged = second.BridgedSeconds > 0 || first.FollowsGap(time - _lastPaired);
            (status, _lastPaired) = (
                first.IsSaturated || second.IsSaturated ? JointStatus.Saturated
                : isBridged ? JointStatus.Bridged
                : status,
                time
            );
        }

        var sample = new JointSample { Time = time, Status = status };
        if (sample.HasEstimate && (_liveFilter is null || _pairs.Count < GravitySignCheck.PairsUsed))
            _pairs.Add((first, second));
        if (_liveFilter is null)
        {
            _unsmoothed.Enqueue((time, status));
            return;
        }

        if (sample.HasEstimate)
            sample = Describe(status, first.Sample, second.Sample, _liveFilter.Add(first, second));
        _results?.Add(sample);
        Tracked?.Invoke(sample);
    }

    private static JointSample Describe(
        JointStatus status,
        in ImuSample first,
        in ImuSample second,
        in JointEstimate estimate
    ) =>
        new(
            first.Time,
            status == JointStatus.Tracked && estimate.HeadingSd > ObservableHeadingSd
                ? JointStatus.HeadingUnobservable
                : status,
            estimate,
            (first.AngularVelocity - estimate.FirstFromSecond.Mean * second.AngularVelocity).Length,
            (first.Acceleration - estimate.FirstFromSecond.Mean * second.Acceleration).Length
        );

    /// <summary>What an alignment adds. The thumb neither lies flat nor is a chain of parallel hinges.</summary>
    private static JointAids WithAnatomy(JointAids aids, Joint joint, TrackingOptions options) =>
        joint is { First: not ImuPlace.Thumb, Second: not ImuPlace.Thumb }
        && options.SegmentFromSensor.TryGetValue(joint.First, out var first)
        && options.SegmentFromSensor.TryGetValue(joint.Second, out var second)
            ? aids with
            {
                Straight = first.Inverse * second,
                Hinge = joint.First == ImuPlace.Hand ? (first.Inverse * Vec3.UnitY, second.Inverse * Vec3.UnitY) : null,
            }
            : aids;
}
