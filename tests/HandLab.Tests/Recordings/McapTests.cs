using System.Diagnostics;
using HandLab.Benchmarks;
using HandLab.Recordings;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Tests.Support;

namespace HandLab.Tests.Recordings;

public sealed class McapTests : IDisposable
{
    private static readonly SourceInfo Source = new(
        SourceKind.Device,
        ["color", "depth", "imu_hand"],
        new(500, 501, 320, 240),
        0.000125
    );
    private static readonly Packet[] Packets = MakePackets();

    private readonly ScratchFolder _folder = new();

    private string File1 => _folder["one.mcap"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void GivesBackExactlyWhatWasWritten()
    {
        Write(File1);
        var reader = new RecordingReader(File1);
        Assert.Equal(Packets.Select(Describe), reader.ReadPackets().Select(Describe));
        Assert.Equal(
            (Source.Lens, Source.DepthUnitMetres, true),
            (reader.Info.Lens, reader.Info.DepthUnitMetres, reader.WasFinished)
        );
    }

    [Fact]
    public async Task TheReferenceLibraryReadsIt()
    {
        Write(File1);
        var script = Path.Combine(SharedData.RepositoryRoot, "tests/HandLab.Tests/Recordings/read-mcap.mjs");
        using var node = Process.Start(
            new ProcessStartInfo("node", [script, File1]) { RedirectStandardOutput = true }
        )!;
        var lines = (await node.StandardOutput.ReadToEndAsync(TestData.Cancellation)).Split(
            '\n',
            StringSplitOptions.RemoveEmptyEntries
        );

        var expected = Packets.Select(packet =>
            $"/{packet.Reading.Stream} sensor_msgs/msg/{(packet.Reading.Stream == "imu_hand" ? "Imu" : "CompressedImage")} {packet.Sequence} {Math.Floor(packet.Reading.Time)}"
        );
        Assert.Equal(expected.Order(), lines[..^1].Order());
        Assert.Equal($"streamed {Packets.Length} counted {Packets.Length} complete true", lines[^1]);
    }

    [Fact]
    public void AfterACrashAtAnyByteResendingRestoresTheSameFile()
    {
        Write(File1);
        var (whole, cut) = (File.ReadAllBytes(File1), _folder["cut.mcap"]);
        RecordingWriter.OpenOrCreate(cut, Source).Dispose();
        for (var length = (int)new FileInfo(cut).Length; length <= whole.Length; length += 61)
        {
            // Some file systems leave zeros where the data had not yet landed.
            File.WriteAllBytes(cut, [.. whole[..length], .. new byte[length % 2 * 5]]);
            Write(cut);
            Assert.Equal(Packets.Select(Describe), new RecordingReader(cut).ReadPackets().Select(Describe));
        }
    }

    [Fact]
    public void ADamagedBatchIsSkippedAndReported()
    {
        Write(File1);
        var bytes = File.ReadAllBytes(File1);
        bytes[bytes.AsSpan().IndexOf(Packets[9].Reading.Payload)] ^= 1;
        File.WriteAllBytes(File1, bytes);
        var tally = new RecordingTally(new(File1));
        Assert.Equal(Packets.Length - 7, tally.Read().Count());
        Assert.StartsWith("7 frames or samples are missing", tally.DescribeLoss()?.ToString());
    }

    [Fact]
    public void ANewerFormatIsRefused()
    {
        Write(File1);
        var bytes = File.ReadAllBytes(File1);
        bytes[bytes.AsSpan().IndexOf("format_version"u8) + "format_version".Length + 4] = (byte)'9';
        File.WriteAllBytes(File1, bytes);
        Assert.Contains("newer HandLab", Assert.Throws<BadInputException>(() => new RecordingReader(File1)).Message);
    }

    [Fact]
    public void RandomDamageGivesAClearErrorOrOnlySoundPackets()
    {
        Write(File1);
        var (whole, random, sound) = (
            File.ReadAllBytes(File1),
            new Random(1),
            Packets.Select(packet => Convert.ToHexString(packet.Reading.Payload)).ToHashSet()
        );
        var readingsChecked = 0;
        for (var trial = 0; trial < 500; trial++)
        {
            var bytes = whole.ToArray();
            for (var flip = 0; flip < 4; flip++)
                bytes[random.Next(trial % 2 == 0 ? 300 : bytes.Length)] = (byte)random.Next(256);
            File.WriteAllBytes(File1, bytes);
            var error = Record.Exception(() => Assert.All(new RecordingReader(File1).Read(), reading =>
                {
                    Assert.Contains(Convert.ToHexString(reading.Payload), sound);
                    readingsChecked++;
                }));
            Assert.True(error is null or BadInputException, error?.ToString());
        }

        Assert.NotEqual(0, readingsChecked);
    }

    private static void Write(string path)
    {
        using var writer = RecordingWriter.OpenOrCreate(path, Source);
        foreach (var (index, batch) in Packets.Chunk(7).Index())
        {
            writer.Append(batch, DateTimeOffset.UnixEpoch.AddDays(20_000).AddSeconds(index));
            Assert.Empty(writer.Append(batch, DateTimeOffset.UnixEpoch));
        }

        writer.Finish();
    }

    private static string Describe(Packet packet) =>
        $"{packet.Reading.Stream} {packet.Sequence} {packet.Reading.TimeNanoseconds} {Convert.ToHexString(packet.Reading.Payload)}";

    private static Packet[] MakePackets()
    {
        var (random, numbering) = (new Random(1), new StreamCursors());
        return
        [
            .. Enumerable
                .Range(0, 30)
                .Select(index =>
                {
                    var (stream, time) = (Source.Streams[index % 3], index * 0.37 - 2);
                    var payload = new byte[20 + index];
                    random.NextBytes(payload);
                    return numbering.Number(
                        stream == "imu_hand"
                            ? new ImuSample(time, new(index, double.NaN, 9.8), new(1, 2, 3)).ToReading(ImuPlace.Hand)
                            : Reading.At(time, stream, payload)
                    );
                }),
        ];
    }
}
