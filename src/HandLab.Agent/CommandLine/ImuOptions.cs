using System.CommandLine;
using HandLab.Recordings.Imus;

namespace HandLab.Agent.CommandLine;

/// <summary>The options that say what an IMU's data does not.</summary>
internal static class ImuOptions
{
    private static readonly Option<string> Acceleration = new("--acc-unit")
    {
        Description = "The accelerometer's unit, such as m/s2 or g (default: as stated, or inferred)",
        HelpName = "UNIT",
    };
    private static readonly Option<string> Gyroscope = new("--gyro-unit")
    {
        Description = "rad/s, deg/s, or what one raw count is worth, such as 0.061deg/s",
        HelpName = "UNIT",
    };
    private static readonly Option<string> Time = new("--time-unit")
    {
        Description = "s, ms, us or ns",
        HelpName = "UNIT",
    };
    private static readonly Option<double?> Rate = new("--rate")
    {
        Description = "Samples a second, for an IMU table without times",
        HelpName = "HZ",
    };
    private static readonly Option<string> Columns = new("--columns")
    {
        Description = "The header for IMU data without one, such as t_ms,ax,ay,az,gx,gy,gz",
        HelpName = "A,B",
    };

    public static Option[] All { get; } = [Acceleration, Gyroscope, Time, Rate, Columns];

    public static ImuHints Hints(ParseResult parsed) =>
        new ImuHints
        {
            AccelerationUnit = parsed.GetValue(Acceleration),
            GyroscopeUnit = parsed.GetValue(Gyroscope),
            TimeUnit = parsed.GetValue(Time),
            Rate = parsed.GetValue(Rate),
            Columns = parsed.GetValue(Columns),
        }.Checked();
}
