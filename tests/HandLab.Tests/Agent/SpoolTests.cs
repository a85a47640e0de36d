using HandLab.Agent.Spooling;
using HandLab.Recordings;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Tests.Support;

namespace HandLab.Tests.Agent;

public sealed class SpoolTests : IDisposable
{
    private readonly ScratchFolder _root = new();
    private readonly SessionSpool _spool;

    public SpoolTests() =>
        _spool = SessionSpool.Create(_root.Path, Guid.NewGuid(), new(SourceKind.Device, ["color", "depth"]));

    public void Dispose()
    {
        _spool.Dispose();
        _root.Dispose();
    }

    [Fact]
    public void TheBacklogIsWhatIsUnacknowledgedAndLostReadingsLeaveTheirNumbersUnused()
    {
        _spool.Append(new("color", 0, new byte[1000]));
        _spool.Append(new("color", 1, new byte[1000]), lost: 3);
        Assert.Equal([0u, 4], _spool.NextBatch().Packets.Select(packet => packet.Sequence));
        Assert.InRange(_spool.BacklogBytes, 2000, 2100);
        _spool.Acknowledge();
        Assert.Equal(0, _spool.BacklogBytes);
    }

    [Fact]
    public void OffersABatchAgainUntilItIsAcknowledged()
    {
        Append(3, bytes: 10);
        Assert.Equal([0u, 1, 2], _spool.NextBatch().Packets.Select(packet => packet.Sequence));
        Assert.Equal([0u, 1, 2], _spool.NextBatch().Packets.Select(packet => packet.Sequence));
        Append(1, bytes: 10);
        _spool.Acknowledge();
        Assert.Equal(3u, Assert.Single(_spool.NextBatch().Packets).Sequence);
    }

    [Fact]
    public async Task DeliversEverythingOnceWhileItIsWrittenAndFreesTheDisk()
    {
        var writing = Task.Run(
            () =>
            {
                Append(400, bytes: 100_000);
                _spool.Close(EndReason.SourceEnded);
            },
            TestData.Cancellation
        );
        Assert.Equal(Enumerable.Range(0, 400), Drain(_spool));
        await writing;
        Assert.Empty(Directory.GetFiles(_root.Path, "*.spool", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(1, 4)]
    [InlineData(110, 4)]
    public void AfterAKillEveryWholePacketIsStillDelivered(int bytesLost, int expected)
    {
        Append(5, bytes: 100);
        _spool.Dispose();
        var segment = Directory.GetFiles(_root.Path, "*.spool", SearchOption.AllDirectories).Single();
        File.WriteAllBytes(segment, File.ReadAllBytes(segment)[..^bytesLost]);

        using var recovered = Assert.Single(SessionSpool.Recover(_root.Path));
        Assert.Equal((_spool.SessionId, EndReason.StationRestarted), (recovered.SessionId, recovered.End));
        Assert.Equal(Enumerable.Range(0, expected), Drain(recovered));
    }

    [Fact]
    public void AnOversizedFrameIsSentEmptyRatherThanBlockingTheRest()
    {
        Append(1, Limits.PayloadBytes + 1);
        Assert.Empty(Assert.Single(_spool.NextBatch().Packets).Reading.Payload);
    }

    [Fact]
    public void ARefusedSessionIsKeptButNotOfferedAgain()
    {
        Append(1, bytes: 10);
        Assert.Single(Directory.GetFiles(_spool.SetAside(), "*.spool"));
        Assert.Empty(SessionSpool.Recover(_root.Path));
    }

    private void Append(int count, int bytes)
    {
        for (var index = 0; index < count; index++)
            _spool.Append(new("color", index, new byte[bytes]));
    }

    private static List<int> Drain(SessionSpool spool)
    {
        var delivered = new List<int>();
        for (var isDrained = false; !isDrained; spool.Acknowledge())
        {
            (var packets, isDrained) = spool.NextBatch();
            delivered.AddRange(packets.Select(packet => (int)packet.Sequence));
        }

        return delivered;
    }
}
