using System.Buffers.Binary;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Simulation.Body;

namespace HandLab.Benchmarks.Speed.Load;

/// <summary>A movement that ends as it began, rendered once and then repeated, so that playing it costs next to nothing.</summary>
internal sealed record LoopedSource(ReadingList Once, double Period, double Seconds) : IReadingSource
{
    private static readonly Lazy<LoopedSource> WithStickers = new(() =>
        Render(new(Movement.RangeOfMotion()) { Imus = [ImuPlace.Forearm, ImuPlace.Hand, ImuPlace.Index] })
    );
    private static readonly Lazy<LoopedSource> WithBareHand = new(() => Render(Scene.BareHand(Kinematics.Side.Right)));

    /// <summary>640×480 colour and depth at 30 fps, and three IMUs at 100 Hz.</summary>
    public static LoopedSource Stickers => WithStickers.Value;

    public static LoopedSource Fingers => WithBareHand.Value;

    public SourceInfo Info => Once.Info;

    public static LoopedSource Render(Scene scene)
    {
        var period = Math.Ceiling(10 * scene.Duration) / 10;
        return new(new(new SimulatedRecording(scene with { Duration = period })), period, double.PositiveInfinity);
    }

    /// <summary>Writes the present moment into a comment at the start of a JPEG, where any viewer can read it.</summary>
    public static byte[] Stamp(byte[] jpeg)
    {
        byte[] stamped =
        [
            0xFF,
            0xD8,
            0xFF,
            0xFE,
            0,
            2 + sizeof(double),
            .. new byte[sizeof(double)],
            .. jpeg.AsSpan(2),
        ];
        BinaryPrimitives.WriteDoubleBigEndian(stamped.AsSpan(6), Now());
        return stamped;
    }

    public static double MillisecondsSinceStamp(byte[] jpeg) =>
        Now() - BinaryPrimitives.ReadDoubleBigEndian(jpeg.AsSpan(6));

    public IEnumerable<Reading> Read() =>
        Enumerable
            .InfiniteSequence(0, 1)
            .SelectMany(round =>
                Once.Readings.Where(reading => reading.Time < Period - 1e-4)
                    .Select(reading => Reading.At(reading.Time + round * Period, reading.Stream, reading.Payload))
            )
            .TakeWhile(reading => reading.Time < Seconds);

    private static double Now() => (DateTime.UtcNow - DateTime.UnixEpoch).TotalMilliseconds;
}
