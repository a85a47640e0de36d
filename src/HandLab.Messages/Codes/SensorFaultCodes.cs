namespace HandLab.Messages;

/// <summary>Why a motion sensor's data cannot be right. Each completes a sentence that names the sensor.</summary>
internal static class SensorFaultCodes
{
    public static Message OppositeGravity { get; } = new("opposite-gravity");

    public static Message GyroscopeInDegrees { get; } = new("gyroscope-in-degrees");

    public static Message AccelerationZero { get; } = new("acceleration-zero");

    public static Message AllZero { get; } = new("all-zero");

    public static Message GyroscopeFrozen { get; } = new("gyroscope-frozen");

    public static Message SamplesFarApart(double seconds) => new("samples-far-apart", ("seconds", $"{seconds:0.##}"));

    public static Message ColumnsSwapped { get; } = new("columns-swapped");

    public static Message AccelerationInG { get; } = new("acceleration-in-g");

    public static Message NoGravity { get; } = new("no-gravity");

    public static Message AccelerationTooLarge(double size) => new("acceleration-too-large", ("size", $"{size:0}"));

    public static Message GyroscopeTooSmall { get; } = new("gyroscope-too-small");

    public static Message AxesMismatch(string x, string y, string z) =>
        new("axes-mismatch", ("x", x), ("y", y), ("z", z));
}
