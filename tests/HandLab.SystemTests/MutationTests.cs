using System.Text;
using HandLab.Agent.Devices.Serial;
using HandLab.Agent.Spooling;
using HandLab.Recordings;
using HandLab.Recordings.Images;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Markers;
using HandLab.Recordings.Streams;
using HandLab.Server.Api;
using HandLab.Server.Patients.Import;
using HandLab.Tests.Support;
using HandLab.Tracking.Fingers.Networks;
using HandLab.Tracking.Media;
using OpenCvSharp;

namespace HandLab.SystemTests;

/// <summary>
/// Damaged input is read or refused with a reason, in little memory. C3D, MCAP and serial frames have such tests beside
/// their others.
/// </summary>
[Trait("Pace", "Unhurried")]
public sealed class MutationTests : IDisposable
{
    private const int Trials = 150;

    private static readonly string[] Hostile =
    [
        "-1",
        "0",
        "1e999",
        "NaN",
        "99999999999999999999",
        "2147483647",
        "\"",
        "\t",
        ",",
        ";",
        "\n",
        "\0",
        "(",
        "-",
        ":",
        " ",
        "\u00ff\u00fe",
    ];

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("same-motion/expected.csv")]
    [InlineData("same-motion/ngimu/sensors.csv")]
    [InlineData("same-motion/spreadsheet/Übung rechts.txt")]
    [InlineData("movella_dot/femur.csv")]
    [InlineData("xsens_mt/MT_012005D6_031-000_00B421AF.txt")]
    public void ImuExports(string name) =>
        MutateAndCheckEach(
            Head($"imu-exports/{name}"),
            path => ImuTable.Open([path], new() { Rate = name.StartsWith('x') ? 100 : null }).Read(),
            reading => Assert.True(double.IsFinite(reading.Time))
        );

    [Theory]
    [InlineData("trc/dataWithEformat.trc")]
    [InlineData("qualisys/recording.tsv")]
    [InlineData("hand_glove_markers.csv")]
    public void MarkerTables(string name) =>
        Mutate(Head($"mocap/{name}"), path => MarkerWriter.WriteTrc(MarkerFile.Read(path), "out.trc", TextWriter.Null));

    [Fact]
    public void PatientSheets() =>
        MutateAndCheckEach(
            "Name;Record number;Date of birth;Side\n\"Müller; Jo\";17;31.01.1960;left\nAda King;18;1985-12-10;R\n"u8.ToArray(),
            path =>
            {
                var sheet = new PatientSheet(
                    SheetText.Decode(File.ReadAllBytes(path), null) ?? throw RefusalException.Invalid("Which encoding?")
                );
                return sheet.Rows.Select(row => sheet.ToInput(row.Cells, SheetDates.Infer(sheet.DateCells)));
            },
            input => Assert.NotNull(input)
        );

    [Fact]
    public void SerialLines() =>
        MutateAndCheckEach(
            Encoding.ASCII.GetBytes(
                "t_ms,ax (g),ay (g),az (g),gx (deg/s),gy (deg/s),gz (deg/s)\n"
                    + string.Concat(
                        Enumerable.Range(0, 200).Select(row => $"{10 * row},0.01,0.02,1.0,{row % 7},2.5,3\n")
                    )
            ),
            path =>
            {
                var board = new SerialBoard(new("COM3", 115_200, [ImuPlace.Hand]), new(), new(null), (_, _) => { });
                return File.ReadAllBytes(path)
                    .Chunk(40)
                    .Index()
                    .SelectMany(burst => board.Push(burst.Item, burst.Index * 0.012));
            },
            captured => Assert.True(double.IsFinite(captured.Reading.Time))
        );

    [Fact]
    public void SpoolSegments() =>
        MutateAndCheckEach(
            [
                .. Enumerable
                    .Range(0, 20)
                    .SelectMany(number => SpoolSegment.Encode(new((uint)number, new("color", number, [(byte)number])))),
            ],
            path => SpoolSegment.Read(path, 0),
            entry => Assert.Equal([(byte)entry.Packet.Sequence], entry.Packet.Reading.Payload)
        );

    [Theory]
    [InlineData(".jpg")]
    [InlineData(".png")]
    public void ImageHeaders(string kind)
    {
        using var picture = new Mat(24, 32, MatType.CV_8UC3, Scalar.Teal);
        Mutate(picture.ImEncode(kind), path =>
        {
            using var decoded = CameraFrame.DecodePhotograph(File.ReadAllBytes(path));
            Assert.True(decoded is null || ImageHeader.IsWithinLimit(decoded.Width, decoded.Height));
        });
    }

    [Theory]
    [InlineData("av1.mp4")]
    [InlineData("av1.webm")]
    [InlineData("h264.mp4")]
    public void VideoContainers(string name) =>
        Mutate(
            File.ReadAllBytes(
                Path.Combine(Benchmarks.SharedData.RepositoryRoot, "tests/HandLab.Tests/Media/Clips", name)
            ),
            path =>
            {
                // The codec's name goes into a message.
                Assert.Matches(@"^[\w\-/(). ]{0,22}\z", VideoCodec.Undecodable(path) ?? "");
                Assert.Matches(@"^(\.\w{3})?\z", VideoFile.ExtensionOf(path) ?? "");
            }
        );

    [Theory]
    [InlineData("hand_landmark_lite.tflite")]
    [InlineData("hands_solution_packed_assets.data")]
    public void NoDamagedWeightsReachTheirParser(string name)
    {
        var (original, path) = (Weights.Read(Path.Combine(Weights.Folder, name), name), _folder[name]);
        Assert.Contains("missing", Assert.Throws<BadInputException>(() => Weights.Read(path, name)).Message);
        foreach (var damaged in Mutants(original).Take(25).Where(bytes => !bytes.AsSpan().SequenceEqual(original)))
        {
            File.WriteAllBytes(path, damaged);
            Assert.Contains("damaged", Assert.Throws<BadInputException>(() => Weights.Read(path, name)).Message);
        }
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>Its first 60 lines, in whichever encoding.</summary>
    private static byte[] Head(string name)
    {
        var bytes = File.ReadAllBytes(TestData.Shared(name));
        var end = bytes.Index().Where(entry => entry.Item == '\n').Take(60).Last().Index;
        return bytes[..(end + (bytes is [0xFF, 0xFE, ..] ? 2 : 1))];
    }

    private static IEnumerable<byte[]> Mutants(byte[] original)
    {
        var random = new Random(original.Length);
        for (var trial = 0; trial < Trials; trial++)
        {
            var bytes = original;
            for (var change = random.Next(1, 4); change > 0; change--)
            {
                // Half of the changes fall on the start, where the headers are.
                var at = random.Next(random.Next(2) == 0 ? Math.Min(bytes.Length, 600) : bytes.Length);
                var after = bytes[Math.Min(bytes.Length, at + random.GetItems([0, 1, 1, 8, 60], 1)[0])..];
                bytes = random.Next(8) switch
                {
                    0 => bytes[..at],
                    1 => [.. bytes[..at], .. bytes[random.Next(at + 1)..]],
                    2 or 3 => [.. bytes[..at], (byte)random.Next(256), .. after],
                    _ => [.. bytes[..at], .. Encoding.Latin1.GetBytes(random.GetItems(Hostile, 1)[0]), .. after],
                };
            }

            yield return bytes;
        }
    }

    /// <summary>Also fails if the reader never gives anything to check.</summary>
    private void MutateAndCheckEach<T>(byte[] original, Func<string, IEnumerable<T>> read, Action<T> check)
    {
        var itemsChecked = 0;
        Mutate(original, path =>
        {
            foreach (var item in read(path))
            {
                check(item);
                itemsChecked++;
            }
        });
        Assert.NotEqual(0, itemsChecked);
    }

    private void Mutate(byte[] original, Action<string> read)
    {
        var (path, accepted) = (_folder["input.txt"], 0);
        foreach (var (trial, bytes) in Mutants(original).Index())
        {
            File.WriteAllBytes(path, bytes);
            var error = Record.Exception(() => read(path));
            Assert.True(error is null or BadInputException or RefusalException, $"Trial {trial}: {error}");

            // A second reading is measured, since the first may pay for what a process sets up once.
            var before = GC.GetAllocatedBytesForCurrentThread();
            Record.Exception(() => read(path));
            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(allocated < 64 << 20, $"Trial {trial} allocated {allocated} bytes.");
            accepted += error is null ? 1 : 0;
        }

        // Were every one refused at the door, the parser's inside would go untested.
        Assert.NotEqual(0, accepted);
    }
}
