using HandLab.Agent.Sources;
using HandLab.Recordings.Streams;

namespace HandLab.Agent.Devices.Webcams;

internal sealed class Webcam(WebcamSetup setup) : IDevice
{
    private const double SilentSeconds = 5;

    public string Name => setup.Name;

    public SourceInfo Info { get; private set; } = new(SourceKind.Device, [StreamNames.Color]);

    public static string[] Names()
    {
        using var sdl = new SdlCamera();
        return NamesIn(sdl);
    }

    /// <summary>Each one's name, with the mode that it would be used in, and its others.</summary>
    public static string[] Describe()
    {
        using var sdl = new SdlCamera();
        return
        [
            .. NamesIn(sdl)
                .Zip(sdl.Ids, (name, id) =>
                    SdlCamera.ModesOf(id).Select(offer => offer.Mode).ToArray() is var modes
                    && CameraMode.Choose(modes, null) is { } usual
                        ? $"{name}: {usual}; it offers {string.Join(", ", modes.GroupBy(mode => (mode.Width, mode.Height)).Select(size => size.MaxBy(mode => (mode.Rate, mode.IsJpeg))))}"
                        : name
                ),
        ];
    }

    public static string? Match(string[] names, string part) =>
        names.FirstOrDefault(name => name == part)
        ?? names.FirstOrDefault(name => name.Contains(part, StringComparison.OrdinalIgnoreCase));

    public IEnumerable<Captured> Read(CancellationToken stop)
    {
        using var sdl = new SdlCamera();
        var names = NamesIn(sdl);
        var name = Match(names, setup.Name) ?? throw new IOException($"The camera \"{setup.Name}\" is not plugged in.");
        var (id, bridge) = (sdl.Ids[Array.IndexOf(names, name)], new ClockBridge());
        var offered = SdlCamera.ModesOf(id);
        var mode = CameraMode.Choose(offered.Select(offer => offer.Mode), setup.Mode)
            ?? throw new IOException($"{name} offers no picture that can be used.");
        sdl.Open(id, offered.First(offer => offer.Mode == mode).Spec);
        Info = Info with
        {
            Camera =
                $"{name}, {mode.Width}×{mode.Height}{(setup.IsMirrored ? ", mirrored" : "")}{(setup.Degrees == 0 ? "" : $", turned {setup.Degrees}°")}",
        };

        for (var (heard, damaged) = (StationClock.Now, 0); !stop.IsCancellationRequested; )
        {
            var (now, isAllowed) = (StationClock.Now, sdl.IsAllowed);
            heard = isAllowed is null ? now : heard;
            if (isAllowed == false)
            {
                throw new IOException(
                    "This computer does not allow the agent to use the camera. Allow it in the system's privacy settings."
                );
            }

            if (now - heard > SilentSeconds)
            {
                throw new IOException(
                    $"{name} delivers no pictures. Check its cable, and that no other program is using it."
                );
            }

            if (sdl.Take(setup.IsMirrored, setup.Degrees) is not var (seconds, jpeg))
            {
                Thread.Sleep(3);
            }
            else if (jpeg is not null && bridge.ToStation(seconds, now) is { } time)
            {
                // A webcam numbers no frames, and slows down in dim light, so only damaged ones are known to be lost.
                yield return new(Reading.At(time, StreamNames.Color, jpeg), damaged > 0 ? damaged : null);
                (heard, damaged) = (now, 0);
            }
            else
            {
                damaged++;
            }
        }
    }

    /// <summary>Cameras of one model are told apart by a number.</summary>
    private static string[] NamesIn(SdlCamera sdl)
    {
        var names = Array.ConvertAll(sdl.Ids, SdlCamera.NameOf);
        return
        [
            .. names.Select(
                (name, index) =>
                    names.Take(index).Count(other => other == name) is > 0 and var before
                        ? $"{name} ({before + 1})"
                        : name
            ),
        ];
    }
}
