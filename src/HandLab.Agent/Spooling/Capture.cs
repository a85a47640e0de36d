using System.Diagnostics;
using HandLab.Agent.Sources;
using HandLab.Recordings;
using HandLab.Recordings.Wire;

namespace HandLab.Agent.Spooling;

/// <summary>Copies a source into a spool on its own thread, whether or not the server can be reached.</summary>
internal sealed class Capture : IDisposable
{
    private const long LargestBacklogBytes = 16L << 30;

    private readonly CancellationTokenSource _stop = new();
    private readonly Thread _thread;
    private EndReason _stopReason = EndReason.Stopped;

    public Capture(Func<CancellationToken, IEnumerable<Captured>> source, SessionSpool spool, TextWriter log)
    {
        SessionId = spool.SessionId;
        _thread = new(() => spool.Close(Copy(source, spool, log))) { IsBackground = true, Name = "Capture" };
        _thread.Start();
    }

    public Guid SessionId { get; }

    /// <summary>Returns once the spool is closed.</summary>
    public void Stop(EndReason reason)
    {
        _stopReason = reason;
        _stop.Cancel();
        _thread.Join();
    }

    public void Dispose() => _stop.Dispose();

    private EndReason Copy(Func<CancellationToken, IEnumerable<Captured>> source, SessionSpool spool, TextWriter log)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            foreach (var (reading, lost) in source(_stop.Token))
            {
                spool.Append(reading, lost ?? 0);
                if (clock.Elapsed > Limits.SessionLength || spool.BacklogBytes > LargestBacklogBytes)
                    return EndReason.LimitReached;
            }

            return _stop.IsCancellationRequested ? _stopReason : EndReason.SourceEnded;
        }
        catch (Exception error)
        {
            // Whatever went wrong with the device or the disk, what was captured must still be delivered.
            log.WriteLine($"Recording stopped: {error.Message}");
            return EndReason.SourceFailed;
        }
    }
}
