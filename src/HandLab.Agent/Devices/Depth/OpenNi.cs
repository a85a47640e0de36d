using System.Runtime.InteropServices;
using HandLab.Recordings;

namespace HandLab.Agent.Devices.Depth;

internal enum OniSensor
{
    Color = 2,
    Depth = 3,
}

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct OniVideoMode(int PixelFormat, int Width, int Height, int Rate)
{
    public const int DepthInMillimetres = 100,
        Rgb = 200;
}

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct OniSensorInfo(OniSensor Sensor, int ModeCount, nint Modes);

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct OniFrame(
    int Bytes,
    nint Data,
    OniSensor Sensor,
    ulong Microseconds,
    int Number,
    int Width,
    int Height,
    OniVideoMode Mode,
    int IsCropped,
    int CropX,
    int CropY,
    int Stride
);

/// <summary>The part of OpenNI 2.2's C interface (OniCAPI.h) that a depth camera needs. The library is the system's, and is loaded on first use.</summary>
internal static unsafe partial class OpenNi
{
    public const int Ok = 0;
    public const int ImageRegistration = 5,
        DepthToColor = 1;
    public const int HorizontalView = 1,
        VerticalView = 2,
        VideoMode = 3,
        Mirroring = 7;

    private const string Library = "OpenNI2";
    private const int ApiVersion = 2002,
        TextBytes = 256,
        DeviceInfoBytes = 3 * TextBytes + 4;

    private static readonly Lazy<string?> Failure = new(() =>
    {
        // Debian ships it only under its versioned name.
        NativeLibrary.SetDllImportResolver(typeof(OpenNi).Assembly, (name, _, _) =>
            name == Library && NativeLibrary.TryLoad("libOpenNI2.so.0", out var handle) ? handle : 0
        );
        try
        {
            return Initialize(ApiVersion) == Ok ? null : $"OpenNI2 did not start ({LastError}).";
        }
        catch (DllNotFoundException)
        {
            return "OpenNI2 is not installed. On Debian or Ubuntu install libopenni2-0; elsewhere, put its library and its Drivers folder beside the agent.";
        }
    });

    public static string LastError => Marshal.PtrToStringUTF8(ExtendedError())?.ReplaceLineEndings(" ").Trim() ?? "";

    public static void Require()
    {
        if (Failure.Value is { } failure)
            throw new BadInputException(failure);
    }

    public static IEnumerable<string> DescribeDevices()
    {
        Require();
        if (GetDeviceList(out var list, out var count) != Ok)
            return [];
        string Text(int device, int field) =>
            Marshal.PtrToStringUTF8(list + device * DeviceInfoBytes + field * TextBytes) ?? "";
        string[] devices =
        [
            .. Enumerable.Range(0, count).Select(device => $"{Text(device, 0)}  {Text(device, 1)} {Text(device, 2)}"),
        ];
        _ = ReleaseDeviceList(list);
        return devices;
    }

    public static string NameOf(nint device)
    {
        var info = stackalloc byte[DeviceInfoBytes];
        return GetDeviceInfo(device, info) == Ok
            ? $"{Marshal.PtrToStringUTF8((nint)info + TextBytes)} {Marshal.PtrToStringUTF8((nint)info + 2 * TextBytes)}".Trim()
            : "Depth camera";
    }

    [LibraryImport(Library, EntryPoint = "oniDeviceOpen", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int OpenDevice(string? uri, out nint device);

    [LibraryImport(Library, EntryPoint = "oniDeviceClose")]
    public static partial int CloseDevice(nint device);

    [LibraryImport(Library, EntryPoint = "oniDeviceGetSensorInfo")]
    public static partial OniSensorInfo* GetSensorInfo(nint device, OniSensor sensor);

    [LibraryImport(Library, EntryPoint = "oniDeviceSetProperty")]
    public static partial int SetDeviceProperty(nint device, int property, in int value, int bytes);

    [LibraryImport(Library, EntryPoint = "oniDeviceEnableDepthColorSync")]
    public static partial int SynchroniseDepthAndColor(nint device);

    [LibraryImport(Library, EntryPoint = "oniDeviceCreateStream")]
    public static partial int CreateStream(nint device, OniSensor sensor, out nint stream);

    [LibraryImport(Library, EntryPoint = "oniStreamSetProperty")]
    public static partial int SetStreamProperty(nint stream, int property, void* value, int bytes);

    [LibraryImport(Library, EntryPoint = "oniStreamGetProperty")]
    public static partial int GetStreamProperty(nint stream, int property, void* value, int* bytes);

    [LibraryImport(Library, EntryPoint = "oniStreamStart")]
    public static partial int StartStream(nint stream);

    [LibraryImport(Library, EntryPoint = "oniStreamStop")]
    public static partial void StopStream(nint stream);

    [LibraryImport(Library, EntryPoint = "oniStreamDestroy")]
    public static partial void DestroyStream(nint stream);

    [LibraryImport(Library, EntryPoint = "oniWaitForAnyStream")]
    public static partial int WaitForAnyStream([In] nint[] streams, int count, out int ready, int timeoutMilliseconds);

    [LibraryImport(Library, EntryPoint = "oniStreamReadFrame")]
    public static partial int ReadFrame(nint stream, out OniFrame* frame);

    [LibraryImport(Library, EntryPoint = "oniFrameRelease")]
    public static partial void ReleaseFrame(OniFrame* frame);

    [LibraryImport(Library, EntryPoint = "oniInitialize")]
    private static partial int Initialize(int apiVersion);

    [LibraryImport(Library, EntryPoint = "oniGetExtendedError")]
    private static partial nint ExtendedError();

    [LibraryImport(Library, EntryPoint = "oniGetDeviceList")]
    private static partial int GetDeviceList(out nint list, out int count);

    [LibraryImport(Library, EntryPoint = "oniReleaseDeviceList")]
    private static partial int ReleaseDeviceList(nint list);

    [LibraryImport(Library, EntryPoint = "oniDeviceGetInfo")]
    private static partial int GetDeviceInfo(nint device, byte* info);
}
