using HandLab.Recordings;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Hosting;

namespace HandLab.Server.Ingest;

/// <summary>The folder of raw recordings, one MCAP file a session.</summary>
internal sealed class RecordingStore(ServerOptions options)
{
    private readonly string _folder = PrivateFiles.CreateFolder(Path.Combine(options.DataFolder, "recordings"));

    public string PathOf(Guid sessionId) => Path.Combine(_folder, $"{sessionId}.mcap");

    public bool Exists(Guid sessionId) => File.Exists(PathOf(sessionId));

    public RecordingReader? Open(Guid sessionId) => Exists(sessionId) ? new(PathOf(sessionId)) : null;

    /// <summary>Stores a whole source, or nothing, and returns its length.</summary>
    public TimeSpan Import(Guid sessionId, IReadingSource source, DateTimeOffset recordedAt, CancellationToken cancellation)
    {
        var (numbering, timeline, length) = (new StreamCursors(), new Timeline(), TimeSpan.Zero);
        try
        {
            using var writer = RecordingWriter.OpenOrCreate(PathOf(sessionId), source.Info);
            foreach (var batch in Batching.Split(source.Read().Select(numbering.Number)))
            {
                cancellation.ThrowIfCancellationRequested();
                writer.Append(batch, recordedAt + length);
                length = TimeSpan.FromSeconds(Math.Max(length.TotalSeconds, batch.Max(packet => timeline.Elapsed(packet.Reading))));
            }

            writer.Finish();
            return length;
        }
        catch
        {
            File.Delete(PathOf(sessionId));
            throw;
        }
    }
}
