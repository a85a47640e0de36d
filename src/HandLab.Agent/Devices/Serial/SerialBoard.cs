using HandLab.Agent.Sources;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Streams;

namespace HandLab.Agent.Devices.Serial;

/// <summary>Turns what a board sends into readings. It listens for a second first, to learn its sensors, its units and its pace.</summary>
internal sealed class SerialBoard(SerialSetup setup, ImuHints hints, LineDecoder lines, Action<Quantity, string> tell)
{
    private const double ListenSeconds = 1;
    private const int FewestSamples = 5;

    private readonly FrameDecoder _frames = new();
    private readonly ClockBridge _bridge = new();
    private readonly List<(SerialSample Sample, double Arrival)> _heard = [];
    private Dictionary<int, SensorPace>? _sensors;
    private (double Time, double Acceleration, double Rotation) _scales = (1, 1, 1);
    private bool _sendsFrames;

    public List<Captured> Push(ReadOnlySpan<byte> bytes, double arrival)
    {
        var samples = _frames.Push(bytes);
        if (samples.Count > 0 && !_sendsFrames && _heard.Count > 0)
            throw new IOException($"{setup.Port} changed from lines to frames.");
        _sendsFrames |= samples.Count > 0;
        samples = _sendsFrames ? samples : lines.Push(bytes);
        if (_sensors is not null)
            return [.. samples.Select(sample => Convert(sample, arrival)).OfType<Captured>()];

        _heard.AddRange(samples.Select(sample => (sample, arrival)));
        if (_heard.Count >= FewestSamples && _heard[^1].Arrival - _heard[0].Arrival >= ListenSeconds)
            Settle();
        return [];
    }

    /// <summary>Sensors take their places in the order of their numbers. With one missing there is no telling which is which.</summary>
    private void Settle()
    {
        var sensors = _heard
            .GroupBy(entry => entry.Sample.Sensor)
            .Where(sensor => sensor.Count() >= FewestSamples)
            .OrderBy(sensor => sensor.Key)
            .Select(sensor => sensor.ToArray())
            .ToArray();
        if (sensors.Length != setup.Places.Count)
        {
            throw new IOException(
                $"{setup.Port} sends {sensors.Length} sensor{(sensors.Length == 1 ? "" : "s")}, where {setup.Places.Count} should be ({string.Join(", ", setup.Places.Select(place => place.Name()))}). "
                    + "Check their wiring, or say with --places where they are worn."
            );
        }

        // What had piled up before the port was opened arrives all at once.
        double Arriving((SerialSample Sample, double Arrival)[] heard) =>
            heard.SkipWhile(entry => entry.Arrival < heard[0].Arrival + 0.3 * ListenSeconds).ToArray()
                is [var first, .., var last] steady
                ? (last.Arrival - first.Arrival) / (steady.Length - 1)
                : ListenSeconds / heard.Length;
        double Stamped((SerialSample Sample, double Arrival)[] heard) =>
            SampleClock.UsualStep([.. heard.Select(entry => entry.Sample.Stamp ?? double.NaN)]);
        var hasStamps = sensors[0][0].Sample.Stamp is not null;
        if (!_sendsFrames)
        {
            _scales = (
                hasStamps
                    ? Scale(
                        Quantity.Time,
                        ImuGap.TimeUnit,
                        "time",
                        UnitEvidence.OfTime(0, Stamped(sensors[0]), 1 / Arriving(sensors[0]), isFine: false)
                    )
                    : 1,
                Scale(
                    Quantity.Acceleration,
                    ImuGap.AccelerationUnit,
                    "acceleration",
                    UnitEvidence.OfAcceleration(_heard.Select(entry => entry.Sample.Acceleration))
                ),
                Scale(Quantity.AngularVelocity, ImuGap.GyroscopeUnit, "gyroscope", null)
            );
        }

        _sensors = sensors
            .Index()
            .ToDictionary(
                sensor => sensor.Item[0].Sample.Sensor,
                sensor => new SensorPace(
                    setup.Places[sensor.Index],
                    hasStamps ? Stamped(sensor.Item) * _scales.Time : 1 / hints.Rate ?? Arriving(sensor.Item)
                )
            );
        foreach (var (sample, arrival) in _heard)
            Convert(sample, arrival);
    }

    private double Scale(Quantity quantity, ImuGap gap, string what, (Unit Unit, Messages.Message Reason)? evidence)
    {
        if ((hints.UnitOf(quantity) ?? lines.UnitOf(quantity)) is { } stated)
            return stated.Scale;
        var (unit, reason) = evidence
            ?? throw new ImuQuestion(setup.Port, gap, $"does not state the unit of its {what}.");
        tell(quantity, $"{setup.Port}: its {what} is read as {unit.Name}: {reason}.");
        return unit.Scale;
    }

    private Captured? Convert(SerialSample sample, double arrival)
    {
        if (
            !_sensors!.TryGetValue(sample.Sensor, out var sensor)
            || (sample.Stamp is { } stamp ? _bridge.ToStation(stamp * _scales.Time, arrival) : sensor.Smooth(arrival))
                is not { } time
        )
        {
            return null;
        }

        var reading = new ImuSample(
            time,
            sample.Acceleration * _scales.Acceleration,
            sample.AngularVelocity * _scales.Rotation
        ).ToReading(sensor.Place);
        return new(reading, sample.Stamp is null ? null : sensor.LostBefore(time, sample.Count));
    }
}
