using HandLab.Recordings;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Backups;
using HandLab.Server.Database;
using HandLab.Server.Hosting;
using HandLab.Tracking.Media;

namespace HandLab.Server.Ingest;

/// <summary>The folder of raw recordings. A session has an MCAP file, or a video or a marker file as it was uploaded; with a video, the MCAP file holds any IMUs.</summary>
internal sealed class RecordingStore(ServerOptions options)
{
    public const string FolderName = "recordings";

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private readonly string _folder = PrivateFiles.CreateFolder(Path.Combine(options.DataFolder, FolderName));
    private readonly string _turns = PrivateFiles.CreateFolder(Path.Combine(options.DataFolder, "turns"));

    /// <summary>
    /// Keeps every other writer, on any server, from the recording until disposed. The lock is the file system's own, so it ends with its holder
    /// and holds while the database is away. A lock file cannot be deleted safely, so sessions share a fixed set.
    /// </summary>
    public IDisposable TakeTurn(Guid sessionId)
    {
        var (path, began) = (Path.Combine(_turns, $"{sessionId}"[^2..]), System.Diagnostics.Stopwatch.StartNew());
        while (true)
        {
            try
            {
                return File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (began.Elapsed < LongestWait && File.Exists(path))
            {
                Thread.Sleep(2);
            }
        }
    }

    public string PathOf(Guid sessionId) => Path.Combine(_folder, $"{sessionId}.mcap");

    public string MarkersOf(Guid sessionId) => Path.Combine(_folder, $"{sessionId}.markers");

    public string VideoOf(Guid sessionId) => Path.Combine(_folder, $"{sessionId}.video");

    /// <summary>The session's files, each with a name to download it under.</summary>
    public IEnumerable<(string Path, string Name)> Raw(Guid sessionId) =>
        FilesOf(sessionId)
            .Where(File.Exists)
            .Select(path =>
                (
                    path,
                    $"{sessionId}"
                        + (
                            path == VideoOf(sessionId) ? VideoFile.ExtensionOf(path)
                            : path == PathOf(sessionId) ? ".mcap"
                            : Recordings.Markers.C3d.C3dReader.Recognises(path) ? ".c3d"
                            : ".txt"
                        )
                )
            );

    /// <summary>Ends the context's transaction. The files go first: a row without its file can be deleted again, but a file without its row would stay for ever.</summary>
    public async Task DeleteAndCommitAsync(HandLabDb db, IEnumerable<Guid> sessionIds, CancellationToken cancellation)
    {
        await DeletionLock.ShareAsync(db, cancellation);
        await db.SaveChangesAsync(cancellation);
        foreach (var sessionId in sessionIds)
            Delete(sessionId);
        await db.Database.CommitTransactionAsync(CancellationToken.None);
    }

    public void Delete(Guid sessionId) => Array.ForEach(FilesOf(sessionId), File.Delete);

    public long BytesOf(Guid sessionId) => new FileInfo(PathOf(sessionId)) is { Exists: true } file ? file.Length : 0;

    public bool Exists(Guid sessionId) => File.Exists(PathOf(sessionId));

    public RecordingReader? Open(Guid sessionId) => Exists(sessionId) ? new(PathOf(sessionId)) : null;

    /// <summary>Null unless the session is an uploaded video.</summary>
    public VideoRecording? OpenVideo(Guid sessionId) =>
        File.Exists(VideoOf(sessionId)) ? VideoRecording.FromVideo(VideoOf(sessionId), Open(sessionId)) : null;

    /// <summary>Stores a whole source, and returns its length.</summary>
    public TimeSpan Import(
        Guid sessionId,
        IReadingSource source,
        DateTimeOffset recordedAt,
        CancellationToken cancellation
    )
    {
        var (numbering, timeline, length) = (new StreamCursors(), new Timeline(), TimeSpan.Zero);
        using var writer = RecordingWriter.OpenOrCreate(PathOf(sessionId), source.Info);
        foreach (var batch in Batching.Split(source.Read().Select(numbering.Number)))
        {
            cancellation.ThrowIfCancellationRequested();
            writer.Append(batch, recordedAt + length);
            length = TimeSpan.FromSeconds(
                Math.Max(length.TotalSeconds, batch.Max(packet => timeline.Elapsed(packet.Reading)))
            );
            if (length > Limits.SessionLength)
            {
                throw new BadInputException(
                    $"The recording is longer than {Limits.SessionLength.TotalHours} hours. Cut it to the part that matters."
                );
            }
        }

        writer.Finish();
        return length;
    }

    private string[] FilesOf(Guid sessionId) => [VideoOf(sessionId), PathOf(sessionId), MarkersOf(sessionId)];
}
