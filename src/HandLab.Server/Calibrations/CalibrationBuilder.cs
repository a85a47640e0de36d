using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Sessions;
using HandLab.Tracking;
using HandLab.Tracking.Inertial.Calibration;
using HandLab.Tracking.Inertial.Input;

namespace HandLab.Server.Calibrations;

/// <summary>Turns the recording of a calibration or an alignment into what is stored.</summary>
internal static class CalibrationBuilder
{
    // Ten minutes at 200 Hz: several times what the poses take.
    private const int MostSamples = 120_000;

    /// <param name="recording">Null if nothing was recorded.</param>
    public static Calibration Analyse(Session session, IReadingSource? recording, CancellationToken cancellation)
    {
        var lens =
            session.Purpose == SessionPurpose.LensCalibration
                ? Tracking.Optics.LensCalibrator.Of(recording, cancellation)
                : null;
        CalibratedSensor[] sensors = lens is not null
            ? []
            :
            [
                .. session
                    .Streams.Select(StreamNames.PlaceOf)
                    .OfType<ImuPlace>()
                    .Select(place => Calibrate(session, place, recording?.Read() ?? [])),
            ];
        return new()
        {
            SessionId = session.Id,
            Revision = session.Revision,
            Kind = session.Purpose,
            MadeAt = session.EndedAt.GetValueOrDefault(),
            IsUsable = lens?.Lens is not null || (sensors.Length > 0 && sensors.All(sensor => sensor.Problem is null)),
            Lens = lens,
            Sensors = sensors,
        };
    }

    private static CalibratedSensor Calibrate(Session session, ImuPlace place, IEnumerable<Reading> readings)
    {
        var (stream, isAlignment, clock) = (
            StreamNames.Imu(place),
            session.Purpose == SessionPurpose.Alignment,
            new StreamClock()
        );
        var screen = new SensorScreen(
            isAlignment ? session.TrackingOptions.Calibrations.GetValueOrDefault(place) : null
        );
        ImuSample[] samples =
        [
            .. readings
                .Where(reading => reading.Stream == stream)
                .Take(MostSamples)
                .Select(reading =>
                    clock.Admit(reading.Time) is { } time
                        ? screen.Add(ImuSample.From(reading) with { Time = time })?.Sample
                        : null
                )
                .OfType<ImuSample>(),
        ];
        if (samples.Length == 0)
            return new(new(stream), null, "This sensor sent nothing. Check its connection.");
        if (screen.Check.Fault() is { } fault)
            return new(new(stream), null, SessionResult.DescribeFault(place, fault).ToString());

        if (isAlignment)
        {
            var (rotation, slant, refusal) = SegmentAligner.Fit(StillPoses.In(samples));
            return new(
                new(
                    stream,
                    SegmentFromSensor: refusal is null
                        ? [rotation.W, rotation.Vector.X, rotation.Vector.Y, rotation.Vector.Z]
                        : null
                ),
                slant,
                refusal
            );
        }

        var (calibration, residual, problem) = SensorCalibrator.Fit(samples);
        return new(new(stream, calibration is null ? null : ImuCorrection.From(calibration)), residual, problem);
    }
}
