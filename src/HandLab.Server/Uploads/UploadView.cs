using HandLab.Recordings.Imus;

namespace HandLab.Server.Uploads;

/// <param name="Place">Where its names say that it was worn: forearm, hand, thumb, index, middle, ring or little.</param>
public sealed record UploadedSensor(string Name, string? Place, double Seconds, double Rate);

/// <summary>What must be supplied before the IMU files can be read.</summary>
public sealed record UploadQuestion(ImuGap Gap, string Text);

/// <summary>Files that wait to be filed under a patient, as one session.</summary>
/// <param name="Streams">What they hold, unless it is a marker file. A sensor whose place is not known is not among them.</param>
/// <param name="Markers">Their names, if it is one.</param>
public sealed record UploadView(
    Guid Id,
    IReadOnlyList<string> Streams,
    IReadOnlyList<string> Markers,
    IReadOnlyList<string> Warnings
)
{
    public IReadOnlyList<string> Files { get; init; } = [];

    public IReadOnlyList<UploadedSensor> Sensors { get; init; } = [];

    public UploadQuestion? Question { get; init; }
}
