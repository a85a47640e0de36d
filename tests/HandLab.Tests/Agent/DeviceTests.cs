using HandLab.Agent.Devices;
using HandLab.Agent.Devices.Depth;
using HandLab.Agent.Devices.Webcams;
using HandLab.Agent.Link;
using HandLab.Agent.Sources;
using HandLab.Recordings;
using HandLab.Tests.Support;
using HandLab.Tracking.Media;
using SkiaSharp;

namespace HandLab.Tests.Agent;

public class DeviceTests
{
    [Theory]
    [InlineData(1.004)]
    [InlineData(0.996)]
    public void ADriftingClockKeepsItsStepsAndStaysWithTheStations(double pace)
    {
        var (bridge, random, arrival) = (new ClockBridge(), new Random(1), 0.0);
        double[] times =
        [
            .. Enumerable
                .Range(0, 60_000)
                .Select(row =>
                {
                    // Now and then the computer is busy for three seconds.
                    arrival = Math.Max(
                        arrival,
                        row * 0.01 + 0.002 + 0.03 * random.NextDouble() + (row % 10_000 == 5000 ? 3 : 0)
                    );
                    return bridge.ToStation(777 + row * 0.01 * pace, arrival)!.Value;
                }),
        ];
        Assert.All(times.Index(), time => Assert.Equal(time.Index * 0.01, time.Item, 0.04));
        Assert.All(times.Zip(times.Skip(1)), pair => Assert.Equal(0.01, pair.Second - pair.First, 0.000_13));
    }

    [Theory]
    [InlineData(1.02)]
    [InlineData(0.98)]
    public void AClockThatDriftsTooFastToFollowIsPutRightNowAndThen(double pace)
    {
        var bridge = new ClockBridge();
        var given = Enumerable
            .Range(0, 20_000)
            .Select(row => (Taken: row * 0.01, Time: bridge.ToStation(row * 0.01 * pace, row * 0.01)))
            .Where(reading => reading.Time is not null)
            .ToArray();
        Assert.InRange(given.Length, 19_500, 20_000);
        Assert.All(given, reading => Assert.Equal(reading.Taken, reading.Time!.Value, 0.3));
        Assert.All(given.Zip(given.Skip(1)), pair => Assert.True(pair.Second.Time > pair.First.Time));
    }

    [Fact]
    public void AWildTimeIsLeftOutAndARestartedClockIsFollowed()
    {
        var bridge = new ClockBridge();
        double?[] times =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(row =>
                    bridge.ToStation(
                        row == 50 ? 9000
                            : row < 200 ? 100 + row * 0.01
                            : (row - 200) * 0.01,
                        row * 0.01
                    )
                ),
        ];
        Assert.Equal([50, 200, 201], times.Index().Where(time => time.Item is null).Select(time => time.Index));
        Assert.All(times.Index(), time => Assert.Equal(time.Index * 0.01, time.Item ?? time.Index * 0.01, 1e-6));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ABusyComputerNeverTurnsACamerasTimeBack(bool startsBusy) => Assert.All(Enumerable.Range(0, 200), seed =>
        {
            var (bridge, random, frames) = (
                new ClockBridge(),
                new Random(seed),
                new List<(double Taken, double? Time)>()
            );
            var (buffers, busyFrom, busyUntil) = (random.Next(2, 12), 0.0, startsBusy ? random.NextDouble() : 0);
            foreach (var taken in Enumerable.Range(0, 600).Select(frame => frame / 30.0))
            {
                // One stall may follow straight on another. The driver keeps the first frames of each, and loses the rest.
                if (taken > busyUntil && random.Next(taken - busyUntil < 0.1 ? 3 : 60) == 0)
                    (busyFrom, busyUntil) = (taken, taken + random.NextDouble());
                if (taken >= busyUntil || (taken - busyFrom) * 30 < buffers)
                    frames.Add((taken, bridge.ToStation(500 + taken, Math.Max(taken, busyUntil))));
            }

            double[] times = [.. frames.Select(frame => frame.Time).OfType<double>()];
            Assert.All(times.Zip(times.Skip(1)), pair => Assert.True(pair.Second > pair.First));
            Assert.All(frames.Where(frame => !startsBusy || frame.Taken > 15), frame =>
                Assert.Equal(frame.Taken, frame.Time ?? double.NaN, 0.15)
            );
        });

    [Fact]
    public void TheServersClockIsFoundDespiteSlowAndLopsidedRoundTrips()
    {
        var (clock, random) = (new ServerClock(), new Random(2));
        foreach (var second in Enumerable.Range(0, 100))
        {
            var (there, back) = (0.01 + Math.Pow(random.NextDouble(), 4), 0.01);
            clock.Add(second, 1.8e9 + second + there, second + there + back);
        }

        Assert.Equal(1.8e9 + 100, clock.At(100)!.Value, 0.002);
    }

    [Fact]
    public void ACameraThatSlowsDownShowsItsRateAndOneThatStopsShowsNone()
    {
        var meter = new StreamMeter("color");
        foreach (
            var time in Enumerable
                .Range(0, 300)
                .Select(frame => frame / 30.0)
                .Concat(Enumerable.Range(0, 40).Select(frame => 10 + frame / 7.5))
        )
        {
            meter.Add(time, null);
        }

        Assert.Equal(7.5, meter.Describe(15.3).PerSecond!.Value, 0.01);
        Assert.Equal((0, null), (meter.Describe(17).PerSecond, meter.Describe(15.3).LostShare));
    }

    [Fact]
    public void AFullRateAndTheCamerasOwnJpegArePreferredUnlessASizeIsAskedFor()
    {
        CameraMode[] offered =
        [
            new(640, 480, 30, false),
            new(640, 480, 15, true),
            new(1280, 720, 30, true),
            new(1280, 720, 60, true),
            new(1920, 1080, 5, false),
            new(8000, 6000, 30, true),
        ];
        Assert.Equal(offered[2], CameraMode.Choose(offered, null));
        Assert.Equal(offered[0], CameraMode.Choose(offered, new(640, 480, 30, true)));
        Assert.Equal(offered[3], CameraMode.Choose(offered, new(1280, 720, 60, true)));
    }

    [Theory]
    [InlineData(false, 0, 0, 0)]
    [InlineData(false, 90, 1, 0)]
    [InlineData(false, 180, 1, 1)]
    [InlineData(false, 270, 0, 1)]
    [InlineData(true, 0, 1, 0)]
    [InlineData(true, 90, 1, 1)]
    public void AMirroredOrTurnedCameraIsPutRightAtTheStation(bool isMirrored, int degrees, int right, int bottom)
    {
        using var bitmap = new SKBitmap(64, 32, SKColorType.Rgba8888, SKAlphaType.Opaque);
        bitmap.Erase(SKColors.Black);
        bitmap.Erase(SKColors.Red, new(0, 0, 16, 16));
        using var pixels = bitmap.PeekPixels();
        using var frame = CameraFrame.FromJpeg(0, Jpeg.Encode(pixels, isMirrored, degrees), null);
        var picture = frame.Color!;
        Assert.Equal(degrees % 180 == 0 ? (64, 32) : (32, 64), (picture.Width, picture.Height));
        Assert.InRange(
            picture.At<OpenCvSharp.Vec3b>(4 + bottom * (picture.Height - 8), 4 + right * (picture.Width - 8)).Item2,
            240,
            255
        );
    }

    [Fact]
    public void ADepthCameraThatCannotRegisterOrIsNotThereGivesNothing()
    {
        Assert.Contains(
            "cannot line its depth up",
            Assert
                .Throws<IOException>(() => new DepthCamera(new("Dummy", false)).Read(TestData.Cancellation).First())
                .Message
        );
        Assert.Contains(
            "not plugged in",
            Assert
                .Throws<IOException>(() => new DepthCamera(new("nothing", false)).Read(TestData.Cancellation).First())
                .Message
        );
    }

    [Fact]
    public void ALensFollowsFromItsAnglesOfView()
    {
        var camera = OniDevice.LensOf(640, 480, double.DegreesToRadians(58), double.DegreesToRadians(45))!.ToCamera();
        var edge = camera.Project(
            new(Math.Tan(double.DegreesToRadians(29)), -Math.Tan(double.DegreesToRadians(22.5)), 1)
        );
        Cases.Close(new HandLab.Kinematics.Geometry.Vec3(639.5, -0.5, 0), new(edge.X, edge.Y, 0));
    }

    [Fact]
    public void DepthIsPairedByTimeWhicheverComesFirstAndNeverWithAnotherFrame()
    {
        static OniPicture Color(int number) => new(OniSensor.Color, number / 30.0, 0, number, []);
        static OniPicture Depth(int number) => new(OniSensor.Depth, number / 30.0 + 0.004, 0, number, []);
        var pairs = DepthCamera.Pair(
            [Color(0), Depth(0), Depth(1), Color(1), Color(2), Depth(3), Color(3), Depth(4), Color(5), Depth(5)],
            30
        );
        Assert.Equal(
            [(0, 0), (1, 1), (2, null), (3, 3), (5, 5)],
            pairs.Select(pair => (pair.Color.Number, pair.Depth?.Number))
        );
    }

    [Theory]
    [InlineData("{ \"formatVersion\": 2, \"simulator\": { \"hasCamera\": true, \"isBare\": false } }", "newer HandLab")]
    [InlineData("{ \"serial\": [{ \"port\": \"COM3\" }] }", "damaged")]
    [InlineData("{}", "damaged")]
    [InlineData("{ \"webc", "damaged")]
    public void ASetUpThatCannotBeUsedIsNamed(string json, string cause)
    {
        using var folder = new ScratchFolder();
        folder.Write("setup.json", json);
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => StationSetup.Load(folder.Path)).Message);
    }
}
