using System.Globalization;
using System.IO.Ports;
using HandLab.Agent.Devices.Depth;
using HandLab.Agent.Devices.Webcams;
using HandLab.Agent.Sources;
using HandLab.Recordings;

namespace HandLab.Agent.Devices;

/// <summary>What is plugged into this computer.</summary>
internal static class DeviceList
{
    public static string Describe() =>
        Section("Webcams (--camera NUMBER)", () =>
            Webcam.Describe().Select((camera, index) => $"{index + 1}  {camera}")
        )
        + Section("Depth cameras (--depth-camera URI)", OpenNi.DescribeDevices)
        + Section("Serial ports (--serial PORT)", () => SerialPort.GetPortNames().Order());

    /// <summary>For a station that has been told nothing.</summary>
    public static StationSetup FirstCamera() =>
        Webcam.Names() is [var first, ..]
            ? new() { Webcam = new(first) }
            : throw new BadInputException(
                "No webcam was found. Plug one in, or choose another source: --depth-camera, --serial PORT, --replay SOURCE or --simulate."
            );

    /// <param name="choice">A number from 1, a part of a name, or null for the first.</param>
    public static string NameOfWebcam(string? choice)
    {
        var names = Webcam.Names();
        var found = int.TryParse(choice ?? "1", CultureInfo.InvariantCulture, out var number)
            ? names.ElementAtOrDefault(number - 1)
            : Webcam.Match(names, choice!);

        // One that is named may be plugged in later.
        return found
            ?? (
                number == 0 && choice is not (null or "0")
                    ? choice
                    : throw new BadInputException(
                        $"--camera: there is no webcam {number}. --list-devices shows what is plugged in."
                    )
            );
    }

    private static string Section(string title, Func<IEnumerable<string>> list)
    {
        try
        {
            return $"{title}\n{string.Concat(list().DefaultIfEmpty("none").Select(line => $"  {line}\n"))}";
        }
        catch (Exception error) when (error is IOException or BadInputException)
        {
            return $"{title}\n  {error.Message}\n";
        }
    }
}
