using HandLab.Kinematics.Filters;

namespace HandLab.Tracking.Fusion;

/// <summary>A segment at one moment of the camera's clock.</summary>
/// <param name="Orientation">In the frame of the camera's views; null when neither source knows it.</param>
/// <param name="GyroTime">The same moment on the gyroscope's clock; a guess while <paramref name="SegmentFromSensor"/> is null.</param>
/// <param name="SegmentFromSensor">Null until the movement has tied the gyroscope to the camera.</param>
internal readonly record struct FusedSegment(
    RotationBelief? Orientation,
    double GyroTime,
    RotationBelief? SegmentFromSensor
);

/// <summary>
/// Fuses any body segment that a camera sees and that wears an IMU, such as the hand by its stickers.
/// It needs only the segment's orientation in a fixed frame, with its covariance.
/// </summary>
internal sealed class SegmentFusion(GyroHistory gyro, bool isLive)
{
    // How far the two clocks may be from agreeing, or from having begun together.
    private const double LiveSearchSeconds = 2,
        FinalSearchSeconds = 10;

    private readonly CameraGyroLink _link = new(gyro, isLive ? LiveSearchSeconds : FinalSearchSeconds);
    private readonly SegmentFilter _filter = new(gyro);
    private readonly TimeSeries<(double GyroTime, RotationBelief? Sensor)> _anchors = new(
        isLive ? 2 : double.PositiveInfinity
    );

    /// <summary>The gyroscope's clock less the camera's, or a guess at it.</summary>
    public double Offset => _link.LikelyOffset;

    public FusedSegment Add(double time, RotationBelief? view)
    {
        _link.Add(time, view);
        if (_link.Offset is not { } offset)
            return new(view, time + _link.LikelyOffset, null);
        return Keep(
            new(_filter.Add(time + offset, _link.SegmentFromSensor, view), time + offset, _link.SegmentFromSensor),
            view is not null
        );
    }

    /// <summary>A whole recording: ties the two together over all of it, then filters in both directions.</summary>
    public FusedSegment[] Smooth(IReadOnlyList<(double Time, RotationBelief? View)> views)
    {
        var offsets = new double?[views.Count];
        for (var index = 0; index < views.Count; index++)
        {
            _link.Add(views[index].Time, views[index].View);
            offsets[index] = _link.Offset;
        }

        _link.Search(double.PositiveInfinity);
        if (_link.Offset is not { } lastOffset)
            return [.. views.Select(view => new FusedSegment(view.View, view.Time + _link.LikelyOffset, null))];

        // The offset's estimate lags its drift and starts rough, so each moment takes the one from a while later.
        var ahead = (int)(30 * views.Count / Math.Max(1e-3, views[^1].Time - views[0].Time));
        var firstKnown = Math.Max(0, Array.FindIndex(offsets, offset => offset is not null));
        double[] times =
        [
            .. views.Select(
                (view, index) =>
                    view.Time + (offsets.ElementAtOrDefault(Math.Max(index, firstKnown) + ahead) ?? lastOffset)
            ),
        ];

        var (backward, mounting) = (new SegmentFilter(gyro), _link.SegmentFromSensor);
        var later = new RotationBelief?[views.Count];
        for (var index = views.Count - 1; index >= 0; index--)
            later[index] = backward.Add(times[index], mounting, views[index].View);
        return
        [
            .. views.Select(
                (view, index) =>
                {
                    var earlier = _filter.Add(times[index], mounting, view.View);
                    return Keep(
                        new(
                            earlier is { } a && later[index] is { } b ? a.Fuse(b) : earlier ?? later[index],
                            times[index],
                            mounting
                        ),
                        view.View is not null
                    );
                }
            ),
        ];
    }

    /// <summary>The sensor's orientation at a time of its own clock, while the camera sees the segment; otherwise null.</summary>
    public RotationBelief? Anchor(double gyroTime) =>
        _anchors.Around(gyroTime) is ((var since, { } sensor), (_, not null), _)
        && gyro.Between(since, gyroTime) is var (turn, _, _)
            ? sensor * new RotationBelief(turn, default)
            : null;

    private FusedSegment Keep(FusedSegment segment, bool isSeen)
    {
        // A mounting that is still being learnt would move the anchor, and that would pass for a turn.
        const double worstMountingSd = 0.1;
        if (_anchors.Count == 0 || segment.GyroTime > _anchors[^1].Time)
        {
            _anchors.Add(
                segment.GyroTime,
                (
                    segment.GyroTime,
                    isSeen
                    && segment
                        is { Orientation: { } orientation, SegmentFromSensor: { Sd: < worstMountingSd } mounting }
                        ? orientation * mounting
                        : null
                )
            );
        }

        return segment;
    }
}
