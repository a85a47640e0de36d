using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using HandLab.Recordings;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;

namespace HandLab.Agent.Spooling;

/// <summary>
/// One session's packets on the station's disk, from capture until the server acknowledges them. One thread appends while
/// another reads and acknowledges.
/// </summary>
internal sealed class SessionSpool : IDisposable
{
    public const int FormatVersion = 1;
    private const string ManifestName = "session.json";
    private const long SegmentBytes = 16 << 20;

    private readonly Lock _gate = new();
    private readonly StreamCursors _numbering = new();
    private readonly Stopwatch _sinceFlush = Stopwatch.StartNew();
    private readonly SemaphoreSlim _pictures = new(0);
    private readonly string _folder;
    private Manifest _manifest;
    private FileStream? _tail;
    private int _lastSegment;
    private long _backlogBytes,
        _offeredBytes;
    private (int Segment, long Offset) _acknowledged = (1, 0),
        _offered = (1, 0);

    private SessionSpool(string folder, Manifest manifest) => (_folder, _manifest) = (folder, manifest);

    public Guid SessionId => _manifest.SessionId;
    public SourceInfo Source => _manifest.Source;

    /// <summary>Null while more may be appended.</summary>
    public EndReason? End => _manifest.End;

    public long BacklogBytes => Interlocked.Read(ref _backlogBytes);

    public static SessionSpool Create(string root, Guid sessionId, SourceInfo source)
    {
        var spool = new SessionSpool(
            PrivateFiles.CreateFolder(Path.Combine(root, sessionId.ToString())),
            new(FormatVersion, sessionId, source, null)
        );
        spool.Save(spool._manifest);
        return spool;
    }

    /// <summary>What earlier runs left undelivered. Their capture is over, because a source's clock does not survive a restart.</summary>
    public static IEnumerable<SessionSpool> Recover(string root)
    {
        foreach (
            var folder in Directory
                .GetDirectories(root)
                .Order()
                .Where(folder => Guid.TryParse(Path.GetFileName(folder), out _))
        )
        {
            var path = Path.Combine(folder, ManifestName);
            if (!File.Exists(path))
                continue;
            var manifest = ReadManifest(path);
            var segments = Directory
                .GetFiles(folder, "*.spool")
                .Select(file => int.Parse(Path.GetFileNameWithoutExtension(file), CultureInfo.InvariantCulture))
                .ToArray();
            yield return new(folder, manifest with { End = manifest.End ?? EndReason.StationRestarted })
            {
                _lastSegment = segments.DefaultIfEmpty(0).Max(),
                _backlogBytes = new DirectoryInfo(folder).GetFiles("*.spool").Sum(file => file.Length),
                _acknowledged = (segments.DefaultIfEmpty(1).Min(), 0),
            };
        }
    }

    /// <param name="lost">How many of its stream went missing just before it.</param>
    public void Append(Reading reading, int lost = 0)
    {
        // An oversized frame would close the connection each time it was sent. Sent empty, it is counted as corrupt.
        var entry = SpoolSegment.Encode(
            _numbering.NumberAfter(
                lost,
                reading.Payload.Length > Limits.PayloadBytes ? reading with { Payload = [] } : reading
            )
        );
        if (_tail is null || _tail.Position >= SegmentBytes)
        {
            CloseTail();
            _tail = new(
                SegmentPath(_lastSegment + 1),
                FileMode.CreateNew,
                FileAccess.Write,
                FileShare.Read | FileShare.Delete,
                bufferSize: 0
            );
            lock (_gate)
                _lastSegment++;
        }

        // Unbuffered, so a killed agent loses nothing; a power cut loses at most the last second that was not yet sent.
        Interlocked.Add(ref _backlogBytes, entry.Length);
        _tail.Write(entry);
        if (reading.Stream == StreamNames.Color && _pictures.CurrentCount == 0)
            _pictures.Release();
        if (_sinceFlush.ElapsedMilliseconds < 1000)
            return;
        _tail.Flush(flushToDisk: true);
        _sinceFlush.Restart();
    }

    public void Close(EndReason reason)
    {
        try
        {
            CloseTail();
            Save(_manifest with { End = reason });
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            // The second is how .NET reports a limit on a file's size.
            // A full disk must not stop delivery, which is what frees it. After a restart the reason would read as a restart.
        }

        lock (_gate)
            _manifest = _manifest with { End = reason };
    }

    /// <summary>Completes at the next picture or after the pause, and at once if a backlog is waiting.</summary>
    public Task AwaitBatchAsync(TimeSpan pause, CancellationToken cancellation) =>
        _pictures.WaitAsync(BacklogBytes >= Limits.BatchBytes ? TimeSpan.FromMilliseconds(1) : pause, cancellation);

    /// <summary>The oldest packets that are not acknowledged, and whether the session has none left and never will.</summary>
    public (List<Packet> Packets, bool IsDrained) NextBatch()
    {
        int lastSegment;
        bool isClosed;
        lock (_gate)
            (lastSegment, isClosed) = (_lastSegment, End is not null);

        var (packets, bytes) = (new List<Packet>(), 0);
        _offeredBytes = 0;
        for (_offered = _acknowledged; _offered.Segment <= lastSegment; _offered = (_offered.Segment + 1, 0))
        {
            foreach (
                var (packet, end) in File.Exists(SegmentPath(_offered.Segment))
                    ? SpoolSegment.Read(SegmentPath(_offered.Segment), _offered.Offset)
                    : []
            )
            {
                packets.Add(packet);
                _offeredBytes += end - _offered.Offset;
                (_offered.Offset, bytes) = (end, bytes + packet.Reading.Payload.Length);
                if (Batching.IsFull(packets.Count, bytes))
                    return (packets, false);
            }

            if (_offered.Segment == lastSegment && !isClosed)
                break;
        }

        return (packets, isClosed && packets.Count == 0);
    }

    /// <summary>Lets go of the batch that was last offered.</summary>
    public void Acknowledge()
    {
        for (var segment = _acknowledged.Segment; segment < _offered.Segment; segment++)
            File.Delete(SegmentPath(segment));
        Interlocked.Add(ref _backlogBytes, -_offeredBytes);
        (_acknowledged, _offeredBytes) = (_offered, 0);
    }

    public void Delete() => Directory.Delete(_folder, recursive: true);

    /// <summary>Keeps packets that the server refused, under a name that is no longer delivered.</summary>
    public string SetAside()
    {
        var aside = $"{_folder}.refused-{DateTime.UtcNow:yyyyMMddHHmmssfff}";
        Directory.Move(_folder, aside);
        return aside;
    }

    public void Dispose() => _tail?.Dispose();

    private static Manifest ReadManifest(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<Manifest>(File.ReadAllText(path), JsonSerializerOptions.Web) switch
            {
                { FormatVersion: > FormatVersion } => throw new BadInputException(
                    $"{path}: written by a newer HandLab. Run that version to deliver it."
                ),
                { Source.IsValid: true } manifest => manifest,
                _ => throw new JsonException(),
            };
        }
        catch (JsonException error)
        {
            throw new BadInputException(
                $"{path}: damaged. Move its folder out of the spool to start the agent without it.",
                error
            );
        }
    }

    private void Save(Manifest manifest) =>
        PrivateFiles.WriteText(
            Path.Combine(_folder, ManifestName),
            JsonSerializer.Serialize(manifest, JsonSerializerOptions.Web)
        );

    private void CloseTail()
    {
        using var tail = _tail;
        _tail = null;
        tail?.Flush(flushToDisk: true);
    }

    private string SegmentPath(int segment) => Path.Combine(_folder, $"{segment:00000000}.spool");

    private sealed record Manifest(int FormatVersion, Guid SessionId, SourceInfo Source, EndReason? End);
}
