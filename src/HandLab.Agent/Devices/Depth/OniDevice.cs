using HandLab.Agent.Sources;
using HandLab.Recordings.Images;
using HandLab.Recordings.Streams;
using SkiaSharp;

namespace HandLab.Agent.Devices.Depth;

/// <param name="Seconds">On the camera's clock.</param>
/// <param name="Number">The camera's own count.</param>
internal sealed record OniPicture(OniSensor Sensor, double Seconds, double Arrival, int Number, byte[] Payload);

/// <summary>An open OpenNI2 camera, with its depth registered to its colour and neither mirrored.</summary>
internal sealed unsafe class OniDevice : IDisposable
{
    private const int WaitMilliseconds = 2000;

    private readonly nint _device;
    private readonly List<nint> _streams = [];

    public OniDevice(DepthCameraSetup setup)
    {
        if (OpenNi.OpenDevice(setup.Uri, out _device) != OpenNi.Ok)
            throw new IOException($"The depth camera is not plugged in, or may not be used ({OpenNi.LastError}).");
        try
        {
            var depths = Modes(OniSensor.Depth, OniVideoMode.DepthInMillimetres);
            Mode = Modes(OniSensor.Color, OniVideoMode.Rgb)
                .Where(color => depths.Contains(color with { PixelFormat = OniVideoMode.DepthInMillimetres }))
                .OrderBy(mode => Math.Abs(mode.Rate - 30))
                .ThenBy(mode => Math.Abs(mode.Width - 640))
                .Cast<OniVideoMode?>()
                .FirstOrDefault()
                ?? throw new IOException(
                    "The depth camera offers no colour and depth of one size. Use its colour alone, with --camera."
                );
            var color = Create(OniSensor.Color, Mode);
            Create(OniSensor.Depth, Mode with { PixelFormat = OniVideoMode.DepthInMillimetres });
            if (
                OpenNi.SetDeviceProperty(_device, OpenNi.ImageRegistration, OpenNi.DepthToColor, sizeof(int))
                    != OpenNi.Ok
                && !setup.IsRegistered
            )
            {
                throw new IOException(
                    "The depth camera cannot line its depth up with its colour, so it would give wrong numbers. If they line up already, add --depth-is-registered."
                );
            }

            if (_streams.Any(stream => OpenNi.StartStream(stream) != OpenNi.Ok))
                throw new IOException($"The depth camera does not start ({OpenNi.LastError}).");

            // Without this the two run free, and pictures are still paired by their times.
            _ = OpenNi.SynchroniseDepthAndColor(_device);
            (Name, Lens) = (
                OpenNi.NameOf(_device),
                LensOf(
                    Mode.Width,
                    Mode.Height,
                    Get<float>(color, OpenNi.HorizontalView),
                    Get<float>(color, OpenNi.VerticalView)
                )
            );
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Name { get; }
    public OniVideoMode Mode { get; }
    public Lens? Lens { get; }

    /// <summary>OpenNI gives a lens only as its angles of view, in radians. Null if the driver does not.</summary>
    public static Lens? LensOf(int width, int height, double? across, double? down) =>
        across > 0
        && down > 0
        && new Lens(
            width / 2.0 / Math.Tan(across.Value / 2),
            height / 2.0 / Math.Tan(down.Value / 2),
            (width - 1) / 2.0,
            (height - 1) / 2.0
        )
            is { IsValid: true } lens
            ? lens
            : null;

    /// <summary>Waits for the next picture of either kind.</summary>
    public OniPicture Take()
    {
        if (
            OpenNi.WaitForAnyStream([.. _streams], _streams.Count, out var ready, WaitMilliseconds) != OpenNi.Ok
            || OpenNi.ReadFrame(_streams[ready], out var frame) != OpenNi.Ok
        )
        {
            throw new IOException("The depth camera delivers no pictures. Check its cable.");
        }

        try
        {
            var (arrival, sensor) = (StationClock.Now, ready == 0 ? OniSensor.Color : OniSensor.Depth);
            return
                (frame->Width, frame->Height) != (Mode.Width, Mode.Height)
                || frame->Stride < frame->Width * (sensor == OniSensor.Color ? 3 : 2)
                || frame->Bytes < frame->Stride * frame->Height
                ? throw new IOException("The depth camera's pictures are not of the size that was asked for.")
                : new(
                    sensor,
                    frame->Microseconds / 1e6,
                    arrival,
                    frame->Number,
                    sensor == OniSensor.Color ? ToJpeg(*frame) : ToPng(*frame)
                );
        }
        finally
        {
            OpenNi.ReleaseFrame(frame);
        }
    }

    public void Dispose()
    {
        _streams.ForEach(OpenNi.StopStream);

        // A driver may return from stopping while its thread still fills one last frame.
        Thread.Sleep(200);
        _streams.ForEach(OpenNi.DestroyStream);
        _ = OpenNi.CloseDevice(_device);
    }

    private static byte[] ToJpeg(OniFrame frame)
    {
        using var bitmap = new SKBitmap(frame.Width, frame.Height, SKColorType.Rgba8888, SKAlphaType.Opaque);
        var target = (uint*)bitmap.GetPixels();
        for (var y = 0; y < frame.Height; y++)
        {
            var rgb = (byte*)frame.Data + y * frame.Stride;
            for (var x = 0; x < frame.Width; x++, rgb += 3)
                *target++ = 0xFF000000 | (uint)(rgb[2] << 16 | rgb[1] << 8 | rgb[0]);
        }

        using var pixels = bitmap.PeekPixels();
        return Jpeg.Encode(pixels);
    }

    private static byte[] ToPng(OniFrame frame)
    {
        var depth = new ushort[frame.Width * frame.Height];
        for (var y = 0; y < frame.Height; y++)
        {
            new ReadOnlySpan<ushort>((byte*)frame.Data + y * frame.Stride, frame.Width).CopyTo(
                depth.AsSpan(y * frame.Width)
            );
        }

        return DepthPng.Encode(depth, frame.Width, frame.Height);
    }

    private static T? Get<T>(nint stream, int property)
        where T : unmanaged
    {
        var (value, bytes) = (default(T), sizeof(T));
        return OpenNi.GetStreamProperty(stream, property, &value, &bytes) == OpenNi.Ok ? value : null;
    }

    /// <summary>A driver may refuse a setting that holds already, so what counts is what it says afterwards.</summary>
    private static void Set<T>(nint stream, int property, T value, string what)
        where T : unmanaged, IEquatable<T>
    {
        if (
            OpenNi.SetStreamProperty(stream, property, &value, sizeof(T)) != OpenNi.Ok
            && Get<T>(stream, property)?.Equals(value) == false
        )
        {
            throw new IOException($"The depth camera refuses to {what}.");
        }
    }

    private OniVideoMode[] Modes(OniSensor sensor, int pixelFormat)
    {
        var info = OpenNi.GetSensorInfo(_device, sensor);
        return info is null
            ? []
            :
            [
                .. new ReadOnlySpan<OniVideoMode>((void*)info->Modes, info->ModeCount)
                    .ToArray()
                    .Where(mode => mode.PixelFormat == pixelFormat),
            ];
    }

    private nint Create(OniSensor sensor, OniVideoMode mode)
    {
        if (OpenNi.CreateStream(_device, sensor, out var stream) != OpenNi.Ok)
            throw new IOException($"The depth camera cannot be read ({OpenNi.LastError}).");
        _streams.Add(stream);
        Set(stream, OpenNi.VideoMode, mode, "change its picture's size");

        // The Xtion mirrors its pictures unless told not to, which would turn a right hand into a left one.
        Set(stream, OpenNi.Mirroring, 0, "stop mirroring its pictures");
        return stream;
    }
}
