using HandLab.Agent.Sources;
using HandLab.Recordings.Streams;

namespace HandLab.Agent.Devices.Depth;

/// <summary>A colour and depth camera behind OpenNI2, such as the wrist paper's Asus Xtion.</summary>
internal sealed class DepthCamera : IDevice
{
    private readonly DepthCameraSetup _setup;

    public DepthCamera(DepthCameraSetup setup)
    {
        OpenNi.Require();
        _setup = setup;
    }

    public string Name => "The depth camera";

    public SourceInfo Info { get; private set; } = new(SourceKind.Device, [StreamNames.Color, StreamNames.Depth]);

    /// <summary>Each colour picture, with the depth taken within half a frame of it if there is one.</summary>
    public static IEnumerable<(OniPicture Color, OniPicture? Depth)> Pair(IEnumerable<OniPicture> pictures, double rate)
    {
        OniPicture? color = null,
            depth = null;
        foreach (var picture in pictures)
        {
            if (picture.Sensor == OniSensor.Color && color is not null)
                yield return (color, null);
            (color, depth) = picture.Sensor == OniSensor.Color ? (picture, depth) : (color, picture);
            if (color is not null && depth is not null && Math.Abs(color.Seconds - depth.Seconds) <= 0.55 / rate)
            {
                yield return (color, depth);
                (color, depth) = (null, null);
            }
        }
    }

    public IEnumerable<Captured> Read(CancellationToken stop)
    {
        using var device = new OniDevice(_setup);
        Info = Info with { Lens = device.Lens, Camera = $"{device.Name}, {device.Mode.Width}×{device.Mode.Height}" };
        var (bridge, numbers) = (new ClockBridge(), new Dictionary<OniSensor, int>());
        Captured Numbered(OniPicture picture, double time, string stream)
        {
            var lost = picture.Number - numbers.GetValueOrDefault(picture.Sensor, picture.Number) - 1;
            numbers[picture.Sensor] = picture.Number;
            return new(Reading.At(time, stream, picture.Payload), Math.Max(0, lost));
        }

        foreach (
            var (color, depth) in Pair(
                Enumerable
                    .InfiniteSequence(0L, 1)
                    .TakeWhile(_ => !stop.IsCancellationRequested)
                    .Select(_ => device.Take()),
                device.Mode.Rate
            )
        )
        {
            if (bridge.ToStation(color.Seconds, color.Arrival) is not { } time)
                continue;
            if (depth is not null)
                yield return Numbered(depth, time, StreamNames.Depth);
            yield return Numbered(color, time, StreamNames.Color);
        }
    }
}
