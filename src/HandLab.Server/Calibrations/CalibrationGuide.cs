using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Dashboard;
using HandLab.Server.Live;
using HandLab.Tracking.Inertial.Calibration;

namespace HandLab.Server.Calibrations;

/// <summary>The live view of a calibration or an alignment: it counts the poses as they are held, and says what to do next.</summary>
internal sealed class CalibrationGuide(SourceInfo source, SessionPurpose purpose) : ILiveView
{
    private const double UpdateSeconds = 0.15;

    // Two spare poses, in case the final check rejects some.
    private const int PosesAsked = SensorCalibrator.PosesNeeded + 2,
        Faces = 6;

    private readonly Dictionary<string, (StreamClock Clock, StillPoses Finder)> _sensors =
        source.ImuPlaces.ToDictionary(StreamNames.Imu, _ => (new StreamClock(), new StillPoses()));
    private readonly Timeline _timeline = new();
    private double _updatedAt = double.NegativeInfinity;

    private int Asked => purpose == SessionPurpose.Alignment ? 2 : PosesAsked;

    public void CatchUp(IEnumerable<Packet> earlier)
    {
        foreach (var packet in earlier)
            Add(new(packet.Reading));
    }

    public LiveUpdate? Add(LiveItem item)
    {
        var reading = item.Reading;
        if (!_sensors.TryGetValue(reading.Stream, out var sensor))
            return null;
        if (sensor.Clock.Admit(reading.Time) is { } time && ImuSample.From(reading) is { IsPlausible: true } sample)
            sensor.Finder.Add(sample with { Time = time });
        var elapsed = _timeline.Elapsed(reading);
        if (elapsed - _updatedAt < UpdateSeconds)
            return null;
        _updatedAt = elapsed;

        var counts = _sensors
            .Select(entry =>
                (Place: StreamNames.PlaceOf(entry.Key).GetValueOrDefault(), Count: Count(entry.Value.Finder.Poses))
            )
            .ToArray();
        var isCounting =
            _sensors.Values.All(entry => entry.Finder.IsHolding)
            && _sensors.Values.Any(entry => entry.Finder.Current is null);
        return new()
        {
            Elapsed = elapsed,
            Quality =
            [
                .. counts.Select(count => new LiveQuality(
                    $"{Wording.Of(count.Place.Name())} sensor",
                    $"{count.Count} of {Asked} poses",
                    count.Count == Asked ? Levels.Good : Levels.Fair
                )),
            ],
            AdviceCode = Advise(counts.Min(count => count.Count), isCounting),
        };
    }

    private int Count(IReadOnlyList<StillPose> poses) =>
        purpose == SessionPurpose.Alignment
            ? SegmentAligner.FindPoses(poses) is null
                ? Math.Min(1, poses.Count)
                : 2
            : Math.Min(PosesAsked, SensorCalibrator.CountDistinct(poses));

    private Message Advise(int held, bool isCounting) =>
        held == Asked ? AdviceCodes.CalibrationDone
        : isCounting ? AdviceCodes.HoldStill
        : purpose == SessionPurpose.Alignment
            ? held == 0 ? AdviceCodes.LayArmFlat
                : AdviceCodes.PointArmUp
        : held < Faces ? AdviceCodes.NewFaceUp(held + 1, Asked)
        : AdviceCodes.NewSlant(held + 1, Asked);
}
