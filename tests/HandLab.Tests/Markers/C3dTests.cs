using System.Text;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings;
using HandLab.Recordings.Markers;
using HandLab.Tests.Support;

namespace HandLab.Tests.Markers;

public sealed class C3dTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("pc_int.c3d")]
    [InlineData("DEC_INT.C3D")]
    [InlineData("Dec_real.c3d")]
    [InlineData("sgi_int.c3d")]
    [InlineData("sgi_real.c3d")]
    public void EveryEncodingOfOneTrialGivesTheSameMarkers(string name)
    {
        var (expected, actual) = (Sample("pc_real.c3d"), Sample(name));
        Assert.Equal(
            (89, 36, "RFT1", 0.02),
            (actual.Times.Count, actual.Names.Count, actual.Names[0], actual.Times[1])
        );
        Assert.Empty(actual.Warnings);
        Assert.False(actual[0, 0].IsFinite);

        // The integer files have steps of 0.28 mm.
        MarkerAssert.Same(expected, actual, tolerance: 0.0005);
    }

    [Fact]
    public void AnaloguesAreSkippedSoThatMarkersOnOneBoneKeepTheirDistance()
    {
        var markers = MarkerFile.Read(TestData.Shared("mocap/c3d/markers_analogs.c3d"));
        var (radius, ulna) = (markers.IndexOf("STYLr"), markers.IndexOf("stylu"));
        var widths = Enumerable
            .Range(0, 580)
            .Select(frame => (markers[frame, radius] - markers[frame, ulna]).Length)
            .Where(double.IsFinite)
            .ToArray();
        Assert.InRange(widths.Length, 400, 580);
        Assert.All(widths, width => Assert.InRange(width, 0.04, 0.09));
    }

    [Fact]
    public void ATrialLongerThanSixteenBitsIsReadToItsEnd()
    {
        var markers = Read(Build(frames: 70_000));
        Assert.Equal((70_000, 699.99), (markers.Times.Count, markers.Times[^1]));
        Cases.Close(new Vec3(699.99, 0.02, 0.03), markers[69_999, 0]);
        Assert.Equal(["tip"], markers.Names);
        Assert.False(markers[1, 0].IsFinite);
    }

    [Fact]
    public void ACutFileGivesItsWholeFramesAndAWarning()
    {
        var markers = Read(Build(frames: 100)[..(1024 + 32 * 40 + 5)]);
        Assert.Equal(40, markers.Times.Count);
        Assert.Contains(markers.Warnings, warning => warning.Contains("claims 100 frames, but the file holds 40"));
    }

    [Fact]
    public void AHeaderThatContradictsTheParametersIsRefused()
    {
        var bytes = Build(frames: 10);
        bytes[2] = 3;
        Assert.Contains("POINT:USED says 2", Assert.Throws<BadInputException>(() => Read(bytes)).Message);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("DEC_INT.C3D")]
    [InlineData("sgi_real.c3d")]
    public void ADamagedFileIsReadOrRefusedInLittleMemory(string? sample)
    {
        var original = sample is null
            ? Build(frames: 50)
            : File.ReadAllBytes(TestData.Shared($"mocap/c3d/c3d_org_sample02/{sample}"))[..9000];
        var (random, read, refused) = (new Random(7), 0, 0);
        for (var trial = 0; trial < 200; trial++)
        {
            var bytes = original[..(trial % 5 == 0 ? random.Next(1, original.Length) : original.Length)];
            for (var change = random.Next(1, 6); change > 0; change--)
            {
                bytes[random.Next(Math.Min(bytes.Length, random.GetItems([24, 720, 6144], 1)[0]))] =
                    random.GetItems<byte>([0, 0x7f, 0x80, 0xff, (byte)random.Next(256)], 1)[0];
            }

            var before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                MarkerWriter.WriteTrc(Read(bytes), "out.trc", TextWriter.Null);
                read++;
            }
            catch (BadInputException error)
            {
                Assert.StartsWith(_folder["trial.c3d"], error.Message);
                refused++;
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
        }

        Assert.True(read > 20 && refused > 20, $"{read} read and {refused} refused");
    }

    private static MarkerRecording Sample(string name) =>
        MarkerFile.Read(TestData.Shared($"mocap/c3d/c3d_org_sample02/{name}"));

    /// <summary>Intel floats in centimetres at 100 Hz: a marker at (frame, 2, 3) that is lost in frame 1, and a model's angle.</summary>
    private static byte[] Build(int frames)
    {
        using var stream = new MemoryStream();
        using var file = new BinaryWriter(stream);
        void Record(sbyte id, string name, byte[] body) =>
            file.Write([
                (byte)name.Length,
                (byte)id,
                .. Encoding.ASCII.GetBytes(name),
                (byte)(body.Length + 3),
                0,
                .. body,
                0,
            ]);
        var shortCount = BitConverter.GetBytes((ushort)Math.Min(frames, ushort.MaxValue));
        file.Write([
            2,
            0x50,
            2,
            0,
            0,
            0,
            1,
            0,
            .. shortCount,
            0,
            0,
            .. BitConverter.GetBytes(-1f),
            3,
            0,
            0,
            0,
            .. BitConverter.GetBytes(100f),
        ]);
        stream.Position = 512;
        file.Write([1, 0x50, 1, 84]);
        Record(-1, "POINT", []);
        Record(1, "USED", [2, 0, 2, 0]);
        Record(1, "FRAMES", [2, 0, .. shortCount]);
        Record(1, "UNITS", [0xff, 1, 2, .. "cm"u8]);
        Record(1, "LABELS", [0xff, 2, 4, 2, .. "tip knee"u8]);
        Record(1, "ANGLES", [0xff, 2, 4, 1, .. "knee"u8]);
        Record(2, "ACTUAL_END_FIELD", [2, 1, 2, .. BitConverter.GetBytes(frames)]);
        Record(-2, "TRIAL", []);
        stream.Position = 1024;
        foreach (
            var value in Enumerable
                .Range(0, frames)
                .SelectMany(frame => new float[] { frame, 2, 3, frame == 1 ? -1 : 0, 45, 5, 5, 0 })
        )
        {
            file.Write(value);
        }

        return stream.ToArray();
    }

    private MarkerRecording Read(byte[] bytes)
    {
        File.WriteAllBytes(_folder["trial.c3d"], bytes);
        return MarkerFile.Read(_folder["trial.c3d"]);
    }
}
