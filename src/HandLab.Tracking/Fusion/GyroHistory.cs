using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Inertial.Filter;
using HandLab.Tracking.Inertial.Input;

namespace HandLab.Tracking.Fusion;

/// <summary>A gyroscope's integral, from which its turn between any two moments on its own clock can be read.</summary>
internal sealed class GyroHistory(double keptSeconds)
{
    private readonly TimeSeries<Entry> _entries = new(keptSeconds);
    private ScreenedSample _last;

    public double? StartTime { get; private set; }
    public double? LastTime => StartTime is null ? null : _last.Sample.Time;

    public void Add(ScreenedSample screened)
    {
        var (sample, previous) = (screened.Sample, StartTime is null ? default : _entries[^1].Value);
        _entries.Add(
            sample.Time,
            StartTime is null
                ? previous with
                {
                    Rate = sample.AngularVelocity,
                }
                : new(
                    previous.Orientation * Rotation.Exp(Preintegrator.TurnBetween(_last.Sample, sample)),
                    sample.AngularVelocity,
                    previous.Doubt + screened.DoubtOver(sample.Time - _last.Sample.Time, _last.Sample.AngularVelocity)
                )
        );
        (StartTime, _last) = (StartTime ?? sample.Time, screened);
    }

    /// <summary>The turn in the sensor's frame with its bias left in, the change of rate, and the radians of doubt from drop-outs and saturation.</summary>
    public (Rotation Turn, Vec3 RateChange, double Doubt)? Between(double from, double until) =>
        At(from) is { } start && At(until) is { } end
            ? (start.Orientation.Inverse * end.Orientation, end.Rate - start.Rate, Math.Abs(end.Doubt - start.Doubt))
            : null;

    private Entry? At(double time) =>
        _entries.Around(time) is var (before, after, share)
            ? new(
                before.Orientation.Towards(after.Orientation, share),
                before.Rate + (after.Rate - before.Rate) * Math.Clamp(share, 0, 1),
                double.Lerp(before.Doubt, after.Doubt, share)
            )
            : null;

    private readonly record struct Entry(Rotation Orientation, Vec3 Rate, double Doubt);
}
