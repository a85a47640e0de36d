using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Fingertips;

/// <summary>
/// Ties a fingertip's IMU to what the camera alone makes of the last bone: <c>palmFromBone(t) = A · sensors(t + offset) · B</c>, where
/// A and B are how the two sensors sit. Once the digit has moved, the sensors say how it is bent when the camera cannot.
/// </summary>
/// <param name="cameraStart">When the first frame was taken, in case each clock counts from its own start.</param>
internal sealed class FingertipLink(FingertipImu imu, double cameraStart)
{
    private const double ViewEverySeconds = 0.06,
        SearchSeconds = 2;
    private const int MostViews = 350;

    // Radians: the root mean square of the movement that is needed, and of the error that the link itself adds.
    private const double LeastMovement = 0.1,
        LinkSd = 0.02;

    private readonly List<(double Time, Rotation PalmFromBone)> _views = [];
    private (double Offset, Rotation A, Rotation B)? _link;

    public Digit Digit => imu.Digit;

    public bool HasHelped { get; private set; }

    public bool WantsView(double time) => _views.Count == 0 || time - _views[^1].Time > ViewEverySeconds;

    public void AddView(double time, Rotation palmFromBone)
    {
        if (_views.Count == MostViews)
            _views.RemoveAt(0);
        _views.Add((time, palmFromBone));
    }

    /// <summary>The last bone in the palm's frame, by the sensors; null while they are not tied to the camera, or silent.</summary>
    public RotationBelief? Predict(double time) =>
        _link is var (offset, a, b) && imu.At(time + offset) is { } sensors
            ? new RotationBelief(a, default) * sensors * new RotationBelief(b, Mat3.Isotropic(LinkSd))
            : null;

    /// <summary>A sensor that disagrees with the camera, as when it is on another finger or has come loose, is left out.</summary>
    public void Learn()
    {
        if (_views.Count == 0 || imu.StartTime is not { } sensorStart)
            return;
        var centre = _views.Select(view => view.PalmFromBone).Mean();
        var movement = _views.Average(view => Math.Pow(centre.AngleTo(view.PalmFromBone), 2));
        if (movement < LeastMovement * LeastMovement)
            return;

        IEnumerable<double> Around(double middle, double reach, double step) =>
            Enumerable.Range(0, (int)(2 * reach / step) + 1).Select(index => middle - reach + index * step);
        double Misfit(double offset) =>
            TimingMisfit(offset) * (1 + 0.2 * Math.Min(Math.Abs(offset), Math.Abs(offset - sensorStart + cameraStart)));
        var rough = _link?.Offset
            ?? new[] { 0, Math.Round(sensorStart - cameraStart) }
                .Distinct()
                .SelectMany(middle => Around(middle, SearchSeconds, 0.05))
                .MinBy(Misfit);
        var best = Around(rough, 0.04, 0.008).MinBy(Misfit);
        var pairs = Pairs(best);
        var (a, b, typical) = (Rotation.Identity, Rotation.Identity, pairs);
        for (var round = 0; round < 12 && pairs.Length > 0; round++)
        {
            b = typical.Select(pair => (a * pair.Sensors).Inverse * pair.Seen).Mean();
            a = typical.Select(pair => pair.Seen * (pair.Sensors * b).Inverse).Mean();

            // The camera's worst moments are the ones to correct, not to learn from.
            typical =
                round < 4
                    ? pairs
                    :
                    [
                        .. pairs
                            .OrderBy(pair => pair.Seen.AngleTo(a * pair.Sensors * b))
                            .Take(1 + pairs.Length * 3 / 4),
                    ];
        }

        _link =
            pairs.Length > _views.Count / 2
            && pairs.Average(pair => Math.Pow(pair.Seen.AngleTo(a * pair.Sensors * b), 2)) < 0.4 * movement
                ? (best, a, b)
                : null;
        HasHelped |= _link is not null;
    }

    private (Rotation Seen, Rotation Sensors)[] Pairs(double offset) =>
        [
            .. from view in _views
            let sensors = imu.At(view.Time + offset)
            where sensors is not null
            select (view.PalmFromBone, sensors.Value.Mean),
        ];

    /// <summary>The size of a turn between two moments does not depend on how the sensors sit.</summary>
    private double TimingMisfit(double offset)
    {
        const int span = 4;
        var pairs = Pairs(offset);
        return pairs.Length <= Math.Max(span, _views.Count / 2)
            ? double.PositiveInfinity
            : pairs
                .Zip(pairs.Skip(span), (from, to) =>
                    Math.Pow(from.Seen.AngleTo(to.Seen) - from.Sensors.AngleTo(to.Sensors), 2)
                )
                .Average();
    }
}
