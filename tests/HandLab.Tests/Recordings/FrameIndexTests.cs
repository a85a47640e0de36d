using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Tests.Support;

namespace HandLab.Tests.Recordings;

public class FrameIndexTests
{
    [Fact]
    public void EachMomentFindsItsFrameWhileTheRecordingGrows()
    {
        using var folder = new ScratchFolder();
        using var writer = RecordingWriter.OpenOrCreate(
            folder["growing.mcap"],
            new(SourceKind.Device, [StreamNames.Color])
        );
        var (index, numbering) = (new FrameIndex(new(folder["growing.mcap"])), new StreamCursors());
        Assert.Null(index.At(0));

        // The device's clock starts anywhere, and its frames come unevenly.
        static double Seconds(int frame) => 0.04 * frame + 0.01 * (frame % 3);
        foreach (var batch in Enumerable.Range(0, 40).Chunk(7))
        {
            writer.Append(
                [
                    .. batch.Select(frame =>
                        numbering.Number(Reading.At(500 + Seconds(frame), StreamNames.Color, [(byte)frame]))
                    ),
                ],
                DateTimeOffset.UnixEpoch
            );
            Assert.Equal(batch[^1], index.At(1000)![0]);
            Assert.All(Enumerable.Range(0, batch[^1]), frame =>
                Assert.Equal(
                    (frame, frame),
                    (index.At(Math.Round(Seconds(frame), 4))![0], index.At(Seconds(frame + 1) - 0.005)![0])
                )
            );
        }
    }
}
