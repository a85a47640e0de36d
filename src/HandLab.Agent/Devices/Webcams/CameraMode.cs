using HandLab.Recordings.Images;

namespace HandLab.Agent.Devices.Webcams;

/// <param name="IsJpeg">The camera compresses its pictures itself.</param>
internal sealed record CameraMode(int Width, int Height, double Rate, bool IsJpeg)
{
    private static readonly CameraMode Usual = new(640, 480, 30, IsJpeg: true);

    /// <summary>Unless a size was asked for, a full frame rate comes first, and then the camera's own JPEG.</summary>
    public static CameraMode? Choose(IEnumerable<CameraMode> offered, CameraMode? asked)
    {
        var wanted = asked ?? Usual;
        double Distance(CameraMode mode) =>
            Math.Abs(Math.Log((double)mode.Width / wanted.Width))
            + Math.Abs(Math.Log((double)mode.Height / wanted.Height));
        return offered
            .Where(mode => ImageHeader.IsWithinLimit(mode.Width, mode.Height))
            .OrderBy(mode => asked is null ? 0 : Distance(mode))
            .ThenByDescending(mode => mode.Rate >= 0.8 * wanted.Rate)
            .ThenByDescending(mode => mode.IsJpeg)
            .ThenBy(Distance)
            .ThenBy(mode => Math.Abs(mode.Rate - wanted.Rate))
            .FirstOrDefault();
    }

    public override string ToString() => $"{Width}x{Height}@{Rate:0}{(IsJpeg ? " JPEG" : "")}";
}
