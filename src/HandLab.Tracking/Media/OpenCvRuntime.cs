using OpenCvSharp;

namespace HandLab.Tracking.Media;

internal static class OpenCvRuntime
{
    private static readonly Lazy<bool> Configured = new(() =>
    {
        // Decoders would print their complaints among our own messages.
        NativeEnvironment.Set("OPENCV_FFMPEG_LOGLEVEL", "-8", overwrite: false);
        NativeEnvironment.Set("OPENCV_LOG_LEVEL", "SILENT", overwrite: false);

        // A playlist posing as a video must not make the decoder reach out to the network.
        NativeEnvironment.Set("OPENCV_FFMPEG_CAPTURE_OPTIONS", "protocol_whitelist;file", overwrite: false);

        // Sessions run side by side, so a thread pool inside each call would only compete with them.
        Cv2.SetNumThreads(1);
        MathNet.Numerics.Control.MaxDegreeOfParallelism = 1;
        return true;
    });

    public static void Configure() => _ = Configured.Value;
}
