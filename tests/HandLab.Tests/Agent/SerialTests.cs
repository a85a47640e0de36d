using System.Text;
using System.Text.RegularExpressions;
using HandLab.Agent.Devices.Serial;
using HandLab.Agent.Sources;
using HandLab.Benchmarks;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Streams;
using HandLab.Tests.Support;

namespace HandLab.Tests.Agent;

public class SerialTests
{
    private static readonly ImuPlace[] Pair = [ImuPlace.Forearm, ImuPlace.Hand];

    [Fact]
    public void TheDocumentedFrameIsRead()
    {
        var hex = Regex
            .Match(
                File.ReadAllText(Path.Combine(SharedData.RepositoryRoot, "docs/stations.md")),
                "A5 5A( [0-9A-F]{2}){25}"
            )
            .Value;
        var sample = Assert.Single(new FrameDecoder().Push(Convert.FromHexString(hex.Replace(" ", ""))));
        Assert.Equal((1, (ushort?)258, 1.0), (sample.Sensor, sample.Count, sample.Stamp));
        Cases.Close(new Vec3(0, 0, 9.80665), sample.Acceleration);
        Cases.Close(new Vec3(double.DegreesToRadians(-125), 0, 0), sample.AngularVelocity);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void EveryUntouchedFrameIsFoundAmongGarbageAndNoDamagedOne(int seed)
    {
        var (random, decoder, bytes, whole) = (
            new Random(seed),
            new FrameDecoder(),
            new List<byte>(),
            new List<ushort?>()
        );
        for (var count = 0; count < 3000; count++)
        {
            var frame = SerialFrames.Encode(0, count, count * 10_000, Sample(count, 0));
            var harm = random.Next(8);
            if (harm == 0)
                frame[random.Next(frame.Length)] ^= (byte)(1 << random.Next(8));
            bytes.AddRange(
                harm switch
                {
                    1 => frame[..random.Next(frame.Length - 1)],
                    2 => [0xA5, 0x5A, .. random.GetItems<byte>([0xA5, 0x5A, 0, 10], random.Next(40)), .. frame],
                    _ => frame,
                }
            );
            if (harm > 1)
                whole.Add((ushort)count);
        }

        Assert.Equal(
            whole,
            bytes.Chunk(1 + random.Next(70)).SelectMany(chunk => decoder.Push(chunk)).Select(sample => sample.Count)
        );
    }

    [Fact]
    public void ASensorThatDeliversHalfIsShownAsSuchAcrossWrappingCountersAndBurstyArrival()
    {
        var captured = Run(row =>
            Enumerable
                .Range(0, 2)
                .Where(sensor => sensor == 0 || row % 2 == 0)
                .SelectMany(sensor =>
                    SerialFrames.Encode(
                        104 + sensor,
                        65_300 + row,
                        uint.MaxValue - 3_000_000 + row * 10_000L,
                        Sample(row, sensor)
                    )
                )
                .ToArray()
        );
        foreach (var (stream, rate, lost) in new[] { ("imu_forearm", 100, 0), ("imu_hand", 50, 0.5) })
        {
            var (own, meter) = (captured.Where(one => one.Reading.Stream == stream).ToArray(), new StreamMeter(stream));
            Array.ForEach(own, one => meter.Add(one.Reading.Time, one.Lost));
            Assert.All(own.Zip(own.Skip(1)), pair =>
                Assert.Equal(1.0 / rate, pair.Second.Reading.Time - pair.First.Reading.Time, 0.01 / rate)
            );
            Assert.Equal(rate, meter.Describe(own[^1].Reading.Time).PerSecond!.Value, 1.0);
            Assert.Equal(lost, meter.Describe(own[^1].Reading.Time).LostShare!.Value, 0.01);
        }

        AssertLastSamples(captured, lastRows: [599, 598], 0.003);
    }

    [Theory]
    [InlineData("", "{id},{ms},{acc},{gyr}", "rad/s")]
    [InlineData(
        "Starting MPU9250...\r\nid;time (us);gx (deg/s);gy (deg/s);gz (deg/s);ax;ay;az",
        "{id};{us};{deg};{g}",
        null
    )]
    [InlineData("", "id:{id} millis:{ms} {named}", "rad/s")]
    [InlineData("sensor\tax\tay\taz\tgx\tgy\tgz", "{id}\t{g}\t{deg}", "deg/s")]
    public void LinesAreReadHoweverASketchPrintsThem(string header, string line, string? gyroscopeUnit)
    {
        static string Cells(Vec3 vector) => $"{vector.X:0.00000},{vector.Y:0.00000},{vector.Z:0.00000}";
        string Line(int row, int sensor, ImuSample s) =>
            line.Replace("{id}", $"{sensor + 1}")
                .Replace("{ms}", $"{2000 + 10 * row}")
                .Replace("{us}", $"{10_000 * row}")
                .Replace("{acc}", Cells(s.Acceleration))
                .Replace("{g}", Cells(s.Acceleration / 9.80665))
                .Replace("{gyr}", Cells(s.AngularVelocity))
                .Replace("{deg}", Cells(s.AngularVelocity * 180 / Math.PI))
                .Replace(
                    "{named}",
                    string.Join(
                        ' ',
                        "ax ay az gx gy gz"
                            .Split(' ')
                            .Zip($"{Cells(s.Acceleration)},{Cells(s.AngularVelocity)}".Split(','), (name, value) =>
                                $"{name}:{value}"
                            )
                    )
                );
        var captured = Run(
            row =>
                Encoding.Latin1.GetBytes(
                    (
                        row == 0 ? $"2,0.5\n{header}\n"
                        : row == 300 ? "\xff\xfe overflow!\n1,2\n"
                        : ""
                    ) + $"{Line(row, 0, Sample(row, 0))}\r\n{Line(row, 1, Sample(row, 1))}\r\n"
                ),
            new() { GyroscopeUnit = gyroscopeUnit }
        );

        double[] times = [.. captured.Where(one => one.Reading.Stream == "imu_hand").Select(one => one.Reading.Time)];
        Assert.InRange(times.Length, 480, 500);
        Assert.All(SampleClock.Steps(times[200..]), step => Assert.Equal(0.01, step, 0.001));
        Assert.All(captured, one => Assert.True(one.Lost is null or 0));
        AssertLastSamples(captured, lastRows: [599, 599], 0.001);
    }

    [Fact]
    public void AGyroscopeWithoutAUnitIsAskedAbout() =>
        Assert.Contains(
            "--gyro-unit",
            Assert
                .Throws<ImuQuestion>(() =>
                    Run(row => Encoding.ASCII.GetBytes($"0,{10 * row},0,0.1,9.8,1,2,3\n1,{10 * row},0,0.1,9.8,1,2,3\n"))
                )
                .Message
        );

    [Fact]
    public void TheUnitsOfLinesAreNeverAppliedToFrames() =>
        Assert.Contains(
            "from lines to frames",
            Assert
                .Throws<IOException>(() =>
                    Run(
                        row =>
                            row < 300
                                ? Encoding.ASCII.GetBytes($"0,{10 * row},0,0.1,1,1,2,3\n1,{10 * row},0,0.1,1,1,2,3\n")
                                : SerialFrames.Encode(0, row, row * 10_000, Sample(row, 0)),
                        new() { GyroscopeUnit = "deg/s" }
                    )
                )
                .Message
        );

    [Fact]
    public void WithOneSensorMissingNoneIsGivenAPlace() =>
        Assert.Contains(
            "sends 1 sensor, where 2",
            Assert
                .Throws<IOException>(() => Run(row => SerialFrames.Encode(1, row, row * 10_000, Sample(row, 1))))
                .Message
        );

    private static ImuSample Sample(int row, int sensor) =>
        new(0, new(Math.Sin(row * 0.1), sensor, 9.7), new(0.5 * sensor, Math.Cos(row * 0.07), -1));

    private static void AssertLastSamples(List<Captured> captured, int[] lastRows, double tolerance)
    {
        foreach (var (sensor, place) in Pair.Index())
        {
            var last = ImuSample.From(captured.Last(one => one.Reading.Stream == StreamNames.Imu(place)).Reading);
            Cases.Close(Sample(lastRows[sensor], sensor).Acceleration, last.Acceleration, tolerance);
            Cases.Close(Sample(lastRows[sensor], sensor).AngularVelocity, last.AngularVelocity, tolerance);
        }
    }

    /// <summary>Six seconds at 100 Hz, which arrive as a USB adapter delivers them: in bursts, 16 ms apart.</summary>
    private static List<Captured> Run(Func<int, byte[]> send, ImuHints? hints = null)
    {
        var board = new SerialBoard(new("COM3", 115_200, Pair), hints ?? new(), new(null), (_, _) => { });
        return
        [
            .. Enumerable
                .Range(0, 600)
                .GroupBy(row => Math.Ceiling(row * 10 / 16.0))
                .SelectMany(burst => board.Push([.. burst.SelectMany(send)], 50 + burst.Key * 0.016)),
        ];
    }
}
