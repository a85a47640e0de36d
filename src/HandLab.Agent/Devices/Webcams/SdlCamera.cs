using SDL;
using SkiaSharp;
using static SDL.SDL3;

namespace HandLab.Agent.Devices.Webcams;

/// <summary>
/// SDL's camera subsystem, and at most one open camera: Media Foundation on Windows, AVFoundation on macOS, V4L2 on Linux.
/// Not every one of those notices a camera being plugged in, so each attempt starts the subsystem afresh.
/// </summary>
internal sealed unsafe class SdlCamera : IDisposable
{
    private SDL_Camera* _camera;
    private SDL_CameraID _id;

    public SdlCamera()
    {
        // Ctrl+C is the agent's to handle.
        SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1"u8);
        if (!SDL_InitSubSystem(SDL_InitFlags.SDL_INIT_CAMERA))
            throw new IOException($"Webcams cannot be used on this computer ({SDL_GetError()}).");
        int count;
        var ids = SDL_GetCameras(&count);
        Ids = [.. new ReadOnlySpan<SDL_CameraID>(ids, count).ToArray().Order()];
        SDL_free(ids);
    }

    public SDL_CameraID[] Ids { get; }

    /// <summary>Null while the system is asking the user.</summary>
    public bool? IsAllowed =>
        SDL_GetCameraPermissionState(_camera)
            is not SDL_CameraPermissionState.SDL_CAMERA_PERMISSION_STATE_PENDING
                and var state
            ? state == SDL_CameraPermissionState.SDL_CAMERA_PERMISSION_STATE_APPROVED
            : null;

    public static string NameOf(SDL_CameraID id) => SDL_GetCameraName(id) ?? "Camera";

    public static (CameraMode Mode, SDL_CameraSpec Spec)[] ModesOf(SDL_CameraID id)
    {
        int count;
        var specs = SDL_GetCameraSupportedFormats(id, &count);
        var modes = new (CameraMode, SDL_CameraSpec)[count];
        for (var index = 0; index < count; index++)
        {
            var spec = *specs[index];
            modes[index] = (
                new(
                    spec.width,
                    spec.height,
                    spec.framerate_numerator / Math.Max(1.0, spec.framerate_denominator),
                    spec.format == SDL_PixelFormat.SDL_PIXELFORMAT_MJPG
                ),
                spec
            );
        }

        SDL_free(specs);
        return modes;
    }

    /// <summary>The camera's own JPEG as it is, unless it must be turned. Null for a picture that is damaged.</summary>
    public static byte[]? ToJpeg(SDL_Surface* frame, bool isMirrored, int degrees)
    {
        if (frame->format == SDL_PixelFormat.SDL_PIXELFORMAT_MJPG)
        {
            // For JPEG the pitch is the number of bytes, which some cameras pad.
            var bytes = new ReadOnlySpan<byte>((void*)frame->pixels, frame->pitch);
            if (!Recordings.Images.ImageHeader.IsSoundJpeg(bytes))
                return null;
            if (!isMirrored && degrees == 0)
                return bytes[..(bytes.LastIndexOf<byte>([0xFF, 0xD9]) + 2)].ToArray();
            using var decoded = SKBitmap.Decode(bytes);
            using var pixels = decoded?.PeekPixels();
            return pixels is null ? null : Jpeg.Encode(pixels, isMirrored, degrees);
        }

        var rgba = SDL_ConvertSurface(frame, SDL_PixelFormat.SDL_PIXELFORMAT_ABGR8888);
        if (rgba is null)
        {
            throw new IOException(
                $"The camera's pictures cannot be converted ({SDL_GetError()}). Try another --camera-mode."
            );
        }

        using var converted = new SKPixmap(
            new(rgba->w, rgba->h, SKColorType.Rgba8888, SKAlphaType.Opaque),
            rgba->pixels,
            rgba->pitch
        );
        var jpeg = Jpeg.Encode(converted, isMirrored, degrees);
        SDL_DestroySurface(rgba);
        return jpeg;
    }

    /// <summary>With one of the camera's own specs, SDL neither scales nor converts.</summary>
    public void Open(SDL_CameraID id, SDL_CameraSpec spec)
    {
        _camera = SDL_OpenCamera(_id = id, &spec);
        if (_camera is null)
        {
            throw new IOException(
                $"{NameOf(id)} cannot be opened ({SDL_GetError()}). Another program may be using it."
            );
        }
    }

    /// <summary>The oldest waiting picture, with the camera's own time; null if there is none.</summary>
    public (double Seconds, byte[]? Jpeg)? Take(bool isMirrored, int degrees)
    {
        ulong nanoseconds;
        var frame = SDL_AcquireCameraFrame(_camera, &nanoseconds);
        try
        {
            // SDL goes on delivering black pictures for a camera that is gone. Only an event tells.
            SDL_Event news;
            while (SDL_PollEvent(&news))
            {
                if (news.Type == SDL_EventType.SDL_EVENT_CAMERA_DEVICE_REMOVED && news.cdevice.which == _id)
                    throw new IOException("The camera was unplugged.");
            }

            return frame is null ? null : (nanoseconds / 1e9, ToJpeg(frame, isMirrored, degrees));
        }
        finally
        {
            SDL_ReleaseCameraFrame(_camera, frame);
        }
    }

    public void Dispose()
    {
        if (_camera is not null)
            SDL_CloseCamera(_camera);
        SDL_QuitSubSystem(SDL_InitFlags.SDL_INIT_CAMERA);
    }
}
