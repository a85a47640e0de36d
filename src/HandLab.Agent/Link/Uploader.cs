using System.Collections.Concurrent;
using HandLab.Agent.Spooling;
using HandLab.Recordings.Wire;
using Microsoft.AspNetCore.SignalR.Client;

namespace HandLab.Agent.Link;

/// <summary>
/// Empties the spools into the server, oldest first. One batch is in flight at a time, so order holds across a dropped
/// connection, and batches grow by themselves when the link or the server's disk is slow.
/// </summary>
internal sealed class Uploader(ConcurrentQueue<SessionSpool> spools, Action<Guid> stopCapture, TextWriter log)
{
    // Each batch costs the server a flush to disk. A picture goes at once, and other readings wait for one, or for this long.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(30),
        PauseBetweenPictures = TimeSpan.FromMilliseconds(50);

    public async Task RunAsync(HubConnection hub, CancellationToken cancellation)
    {
        while (true)
        {
            if (!spools.TryPeek(out var spool))
            {
                await Task.Delay(Pause, cancellation);
                continue;
            }

            await spool.AwaitBatchAsync(spool.Source.HasColor ? PauseBetweenPictures : Pause, cancellation);
            if (!await SendNextAsync(hub, spool, cancellation))
                continue;
            spools.TryDequeue(out _);
            spool.Dispose();
        }
    }

    /// <summary>True once the spool needs nothing more.</summary>
    private async Task<bool> SendNextAsync(HubConnection hub, SessionSpool spool, CancellationToken cancellation)
    {
        var (packets, isDrained) = spool.NextBatch();
        if (packets.Count > 0)
        {
            var receipt = await hub.InvokeAsync<Receipt>(
                IngestProtocol.Upload,
                new Batch(spool.SessionId, spool.Source, packets),
                cancellation
            );
            if (receipt.Refusal is not null)
            {
                stopCapture(spool.SessionId);
                await log.WriteLineAsync(
                    $"The server refused a session: {receipt.Refusal} Its data is kept in {spool.SetAside()}."
                );
                return true;
            }

            if (packets.Any(packet => receipt.Next.GetValueOrDefault(packet.Reading.Stream) <= packet.Sequence))
                throw new IOException("The server acknowledged only part of a batch.");
        }

        spool.Acknowledge();
        if (!isDrained)
            return false;
        await hub.InvokeAsync(IngestProtocol.Finish, spool.SessionId, spool.End, cancellation);
        spool.Delete();
        await log.WriteLineAsync("Session delivered.");
        return true;
    }
}
