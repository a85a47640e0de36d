namespace HandLab.Recordings.Imus;

/// <summary>What a user says of an IMU's data. Each member overrides the file.</summary>
public sealed record ImuHints
{
    /// <summary>Such as g. A factor may stand before any of the units, for raw counts: 0.061deg/s.</summary>
    public string? AccelerationUnit { get; init; }

    public string? GyroscopeUnit { get; init; }

    public string? TimeUnit { get; init; }

    /// <summary>Samples a second, for a table without times.</summary>
    public double? Rate { get; init; }

    /// <summary>A header for a table that has none, separated by commas.</summary>
    public string? Columns { get; init; }

    internal string[]? Header =>
        string.IsNullOrWhiteSpace(Columns) ? null : Columns.Split(',', StringSplitOptions.TrimEntries);

    internal Unit? UnitOf(Quantity quantity) =>
        quantity switch
        {
            Quantity.Time => Unit.Typed(TimeUnit, quantity),
            Quantity.AngularVelocity => Unit.Typed(GyroscopeUnit, quantity),
            _ => Unit.Typed(AccelerationUnit, Quantity.Acceleration),
        };

    internal ImuHints Checked()
    {
        Array.ForEach([Quantity.Time, Quantity.Acceleration, Quantity.AngularVelocity], quantity => UnitOf(quantity));
        return Rate is null or (>= 5 and <= 10_000)
            ? this
            : throw new BadInputException("The rate must be from 5 to 10,000 samples a second.");
    }
}

/// <summary>What must be supplied before an export can be read.</summary>
[System.Text.Json.Serialization.JsonConverter(typeof(System.Text.Json.Serialization.JsonStringEnumConverter<ImuGap>))]
public enum ImuGap
{
    AccelerationUnit,
    GyroscopeUnit,
    TimeUnit,
    Rate,
    Columns,

    /// <summary>The accelerometer's or the gyroscope's.</summary>
    File,
}

/// <summary>The data does not say something, and it cannot be told soundly from the numbers.</summary>
/// <param name="cause">Names no command-line option, so that a page can show it.</param>
internal sealed class ImuQuestion(string source, ImuGap gap, string cause)
    : BadInputException($"{source}: {cause} {Advice(gap)}")
{
    public ImuGap Gap => gap;

    public string Question => $"{source}: {cause}";

    private static string Advice(ImuGap gap) =>
        gap switch
        {
            ImuGap.AccelerationUnit => "If you know the unit, give it, such as --acc-unit g.",
            ImuGap.GyroscopeUnit =>
                "Give --gyro-unit rad/s or --gyro-unit deg/s, or for raw counts one count's worth, such as 0.061deg/s.",
            ImuGap.TimeUnit => "Give its unit, such as --time-unit ms.",
            ImuGap.Rate => "Give the samples a second, such as --rate 100.",
            ImuGap.Columns => "Name the columns, such as --columns t_ms,ax,ay,az,gx,gy,gz.",
            _ => "Give that file too, or the folder that holds both.",
        };
}
