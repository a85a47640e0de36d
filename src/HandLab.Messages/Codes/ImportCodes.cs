namespace HandLab.Messages;

/// <summary>What was inferred or left out while a file was read.</summary>
internal static class ImportCodes
{
    public static Message IphoneSign { get; } = new("iphone-sign");

    public static Message ClocksUnsure { get; } = new("clocks-unsure");

    public static Message MarkerFileNote(string note) => new("marker-file-note", ("note", note));

    public static Message TrySyncByTap(Message note) => new("try-sync-by-tap") { Parts = [note] };

    public static Message SensorOrder(string first, string second) =>
        new("sensor-order", ("first", first), ("second", second));

    public static Message PhotographUnreadable(string file, int mostPixels) =>
        new("photograph-unreadable", ("file", file), ("mostPixels", $"{mostPixels}"));

    public static Message PhotographOtherSide(string file, string seen) =>
        new("photograph-other-side", ("file", file), ("seen", seen));

    public static Message TimesFromCounter { get; } = new("times-from-counter");

    public static Message CounterSkips { get; } = new("counter-skips");

    public static Message TimeUnitInferred(string unit, Message reason) =>
        new("time-unit-inferred", ("unit", unit)) { Parts = [reason] };

    public static Message TimesSpreadEvenly { get; } = new("times-spread-evenly");

    public static Message TimesSpreadByCounter { get; } = new("times-spread-by-counter");

    public static Message TimedByOrderAtStatedRate(double hertz) =>
        new("timed-by-order-at-stated-rate", ("hertz", $"{hertz:0.###}"));

    public static Message TimedByOrderAtGivenRate(double hertz) =>
        new("timed-by-order-at-given-rate", ("hertz", $"{hertz:0.###}"));

    public static Message TimedByCounterAtStatedRate(double hertz) =>
        new("timed-by-counter-at-stated-rate", ("hertz", $"{hertz:0.###}"));

    public static Message TimedByCounterAtGivenRate(double hertz) =>
        new("timed-by-counter-at-given-rate", ("hertz", $"{hertz:0.###}"));

    public static Message GyroscopeUnitInferred(string unit, Message reason) =>
        new("gyroscope-unit-inferred", ("unit", unit)) { Parts = [reason] };

    public static Message AccelerationUnitInferred(string unit, Message reason) =>
        new("acceleration-unit-inferred", ("unit", unit)) { Parts = [reason] };

    public static Message GravityAdded { get; } = new("gravity-added");

    public static Message AccelerometerInterpolated(double accelerometerHertz, double gyroscopeHertz) =>
        new(
            "accelerometer-interpolated",
            ("accelerometerHertz", $"{accelerometerHertz:0}"),
            ("gyroscopeHertz", $"{gyroscopeHertz:0}")
        );

    public static Message IncompleteSamples(int count, int total) =>
        new("incomplete-samples", ("count", $"{count}"), ("total", $"{total}"));

    public static Message ClocksInStep { get; } = new("clocks-in-step");

    public static Message ClockMoved(double seconds) => new("clock-moved", ("seconds", $"{seconds:+0.00;-0.00}"));

    public static Message BecauseStepsMatchRate(double hertz) =>
        new("because-steps-match-rate", ("hertz", $"{hertz:0}"));

    public static Message BecauseDateIsRecent { get; } = new("because-date-is-recent");

    public static Message BecauseRateIsPlausible(double hertz) =>
        new("because-rate-is-plausible", ("hertz", $"{hertz:0}"));

    public static Message BecauseGravityShows { get; } = new("because-gravity-shows");

    public static Message BecauseTooFastForALimb { get; } = new("because-too-fast-for-a-limb");

    public static Message BecauseTurnsTooFar { get; } = new("because-turns-too-far");

    public static Message BecauseTurnsWithGravity { get; } = new("because-turns-with-gravity");

    public static Message BecauseHardlyTurns { get; } = new("because-hardly-turns");

    public static Message BecauseTooNoisy { get; } = new("because-too-noisy");

    public static Message BecauseTooQuiet { get; } = new("because-too-quiet");

    public static Message OfOneSensor(string sensor, Message note) =>
        new("of-one-sensor", ("sensor", sensor)) { Parts = [note] };
}
