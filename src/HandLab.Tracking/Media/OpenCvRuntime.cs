using System.Runtime.InteropServices;
using OpenCvSharp;

namespace HandLab.Tracking.Media;

internal static partial class OpenCvRuntime
{
    private static readonly Lazy<bool> Configured = new(() =>
    {
        // Decoders would print their complaints among our own messages. They read the native environment, not .NET's copy.
        if (!OperatingSystem.IsWindows())
        {
            _ = SetNativeVariable("OPENCV_FFMPEG_LOGLEVEL", "-8", overwrite: 0);
            _ = SetNativeVariable("OPENCV_LOG_LEVEL", "SILENT", overwrite: 0);

            // A playlist posing as a video must not make the decoder reach out to the network.
            _ = SetNativeVariable("OPENCV_FFMPEG_CAPTURE_OPTIONS", "protocol_whitelist;file", overwrite: 0);
        }

        // Sessions run side by side, so a thread pool inside each call would only compete with them.
        Cv2.SetNumThreads(1);
        return true;
    });

    public static void Configure() => _ = Configured.Value;

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetNativeVariable(string name, string value, int overwrite);
}
