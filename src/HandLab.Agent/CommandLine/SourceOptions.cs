using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using HandLab.Agent.Devices;
using HandLab.Agent.Sources;
using HandLab.Recordings;
using HandLab.Recordings.Streams;

namespace HandLab.Agent.CommandLine;

/// <summary>The options that choose a station's sensors.</summary>
internal static partial class SourceOptions
{
    private static readonly ImuPlace[] AcrossTheWrist = [ImuPlace.Forearm, ImuPlace.Hand];

    private static readonly Option<string> Camera = new("--camera")
    {
        Description = "A webcam: the first, or by its number or part of its name",
        HelpName = "NAME",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<string> Mode = new("--camera-mode")
    {
        Description = "Its size and rate, or the nearest that it offers (default: 640x480@30)",
        HelpName = "WxH@FPS",
    };
    private static readonly Option<bool> Mirrored = new("--mirrored")
    {
        Description = "The webcam delivers mirror images; they are flipped back",
    };
    private static readonly Option<int> Rotate = new("--rotate")
    {
        Description = "Turn the webcam's picture clockwise",
        HelpName = "90|180|270",
    };
    private static readonly Option<string> DepthCamera = new("--depth-camera")
    {
        Description = "An OpenNI2 camera such as the Asus Xtion: the first, or by its URI",
        HelpName = "URI",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<bool> Registered = new("--depth-is-registered")
    {
        Description = "Its depth lines up with its colour already, though its driver cannot say so",
    };
    private static readonly Option<string[]> Serial = new("--serial")
    {
        Description = "IMUs on a serial port. With several ports, write each as PORT=PLACE,PLACE",
        HelpName = "PORT",
    };
    private static readonly Option<int> Baud = new("--baud")
    {
        Description = "The serial ports' speed",
        DefaultValueFactory = _ => 115_200,
    };
    private static readonly Option<ImuPlace[]> Places = Options.ListOf<ImuPlace>(
        "--places",
        "Where the IMUs are worn, in the order of their numbers (default: forearm,hand)"
    );
    private static readonly Option<string[]> Replay = new("--replay")
    {
        Description =
            "Stream a recording at its own pace: a folder, a video, an MCAP file, or the files of IMU exports",
        HelpName = "SOURCE",
        AllowMultipleArgumentsPerToken = true,
    };

    private static readonly Option<bool> Simulate = new("--simulate")
    {
        Description = "Stream a rendered hand with stickers",
    };
    private static readonly Option<bool> Bare = new("--bare-hand")
    {
        Description = "With --simulate: no stickers, and the fingers open and close",
    };
    private static readonly Option<bool> NoCamera = new("--no-camera")
    {
        Description = "With --simulate: motion sensors only",
    };

    public static Option[] All { get; } =
    [
        Camera,
        Mode,
        Mirrored,
        Rotate,
        DepthCamera,
        Registered,
        Serial,
        Baud,
        Places,
        .. ImuOptions.All,
        Replay,
        Simulate,
        Bare,
        NoCamera,
    ];

    /// <summary>Null if none of them is given.</summary>
    public static StationSetup? Read(ParseResult parsed)
    {
        bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };
        void Require(Option needed, params Option[] dependants)
        {
            if (dependants.FirstOrDefault(Has) is { } alone && !Has(needed))
            {
                throw new BadInputException(
                    $"{alone.Name} belongs with {needed.Name}. Give the whole set-up, which replaces the remembered one."
                );
            }
        }

        if (!All.Any(Has))
            return null;
        Require(Camera, Mode, Mirrored, Rotate);
        Require(DepthCamera, Registered);
        Require(Simulate, Bare, NoCamera);
        if (
            new[] { Has(Camera) || Has(DepthCamera) || Has(Serial), Has(Replay), Has(Simulate) }.Count(given => given)
                != 1
            || (Has(Camera) && Has(DepthCamera))
        )
        {
            throw new BadInputException(
                "Choose one source: --camera or --depth-camera, with or without --serial; --serial alone; --replay SOURCE; or --simulate."
            );
        }

        var places = Has(Places) ? parsed.GetValue(Places) : null;
        return new()
        {
            Webcam = Has(Camera) ? ToWebcam(parsed) : null,
            DepthCamera = Has(DepthCamera) ? new(parsed.GetValue(DepthCamera), parsed.GetValue(Registered)) : null,
            Serial = ToPorts(parsed.GetValue(Serial) ?? [], parsed.GetValue(Baud), places),
            Hints = ImuOptions.Hints(parsed),
            Replay = [.. (parsed.GetValue(Replay) ?? []).Select(Path.GetFullPath)],
            Simulator = Has(Simulate) ? new(!parsed.GetValue(NoCamera), parsed.GetValue(Bare)) : null,
            Places = places ?? (Has(NoCamera) ? AcrossTheWrist : null),
        };
    }

    /// <summary>A number is turned into the camera's name, which is still the same after another has been plugged in.</summary>
    private static WebcamSetup ToWebcam(ParseResult parsed)
    {
        var (mode, degrees) = (ModeText().Match(parsed.GetValue(Mode) ?? "640x480"), parsed.GetValue(Rotate));
        int Part(int group, int otherwise = 0) =>
            mode.Groups[group].Success ? int.Parse(mode.Groups[group].Value, CultureInfo.InvariantCulture) : otherwise;
        return !mode.Success ? throw new BadInputException("--camera-mode: write it as 1280x720 or 1280x720@60.")
            : degrees is not (0 or 90 or 180 or 270)
                ? throw new BadInputException($"--rotate: {degrees} is not 90, 180 or 270.")
            : new(DeviceList.NameOfWebcam(parsed.GetValue(Camera)))
            {
                Mode = parsed.GetValue(Mode) is null ? null : new(Part(1), Part(2), Part(3, 30), IsJpeg: true),
                IsMirrored = parsed.GetValue(Mirrored),
                Degrees = degrees,
            };
    }

    private static SerialSetup[] ToPorts(string[] ports, int baud, ImuPlace[]? places)
    {
        SerialSetup[] setups =
        [
            .. ports.Select(port =>
                port.Split('=', 2) is [var name, var worn]
                    ? new SerialSetup(
                        name,
                        baud,
                        [
                            .. worn.Split(',')
                                .Select(word =>
                                    Options.Parse<ImuPlace>(Serial.Name, word, problem =>
                                        throw new BadInputException(problem)
                                    )
                                ),
                        ]
                    )
                    : new(port, baud, places ?? AcrossTheWrist)
            ),
        ];
        return baud is < 9600 or > 12_000_000
                ? throw new BadInputException(
                    "--baud: give the speed that the board was programmed with, from 9600 up."
                )
            : setups.SelectMany(setup => setup.Places).CountBy(place => place).Any(place => place.Value > 1)
                ? throw new BadInputException(
                    "--serial: two sensors are at one place. Write each port as PORT=PLACE, such as COM3=forearm."
                )
            : setups;
    }

    [GeneratedRegex("^([0-9]{2,4})[xX×]([0-9]{2,4})(?:@([0-9]{1,3}))?$")]
    private static partial Regex ModeText();
}
