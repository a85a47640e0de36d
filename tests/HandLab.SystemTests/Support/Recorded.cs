using System.Security.Cryptography;
using HandLab.Benchmarks;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;

namespace HandLab.SystemTests.Support;

internal static class Recorded
{
    /// <summary>A hand that flexes by 40° after a second, as IMUs on it and the forearm feel it. It costs next to nothing to stream and to analyse.</summary>
    public static ReadingList TwoImus(double seconds)
    {
        var scene = new Simulation.Scene(
            Simulation.Body.Movement.StillFor(1).Then(new(Flexion: 40), 0.5, hold: seconds - 1.5)
        )
        {
            HasColor = false,
            Imus = [ImuPlace.Forearm, ImuPlace.Hand],
        };
        return new(new Simulation.SimulatedRecording(scene));
    }

    /// <summary>The stored packets are the source's readings, byte for byte and numbered without gap or repeat: all of them, or all up to a stop.</summary>
    public static void AssertHolds(RecordingReader stored, IReadingSource source, bool whole)
    {
        static string Describe(Packet packet) =>
            $"{packet.Reading.Stream} {packet.Sequence} {packet.Reading.TimeNanoseconds} {Convert.ToHexString(SHA256.HashData(packet.Reading.Payload))}";
        var actual = stored.ReadPackets().Select(Describe).ToArray();
        Assert.NotEmpty(actual);
        Assert.True(stored.WasFinished);
        Assert.Equal(
            source
                .Read()
                .Take(whole ? int.MaxValue : actual.Length)
                .Select(new StreamCursors().Number)
                .Select(Describe)
                .ToArray(),
            actual
        );
    }
}
