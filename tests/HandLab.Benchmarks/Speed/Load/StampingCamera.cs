using HandLab.Agent.Sources;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;

namespace HandLab.Benchmarks.Speed.Load;

/// <summary>Plays a source at its own pace, and stamps each picture at the moment at which a camera would hand it over.</summary>
internal sealed class StampingCamera(IReadingSource source) : ICaptureSource
{
    private readonly Playback _playback = Playback.Of(source);

    public SourceInfo Info => _playback.Info;

    public IReadOnlyList<StreamHealth> Health => _playback.Health;

    public IReadOnlyList<Reading> Preview(Assignment session) => _playback.Preview(session);

    public IEnumerable<Captured> Capture(Assignment session, double zero, CancellationToken stop) =>
        _playback
            .Capture(session, zero, stop)
            .Select(captured =>
                captured.Reading is { Stream: StreamNames.Color } frame
                    ? new(frame with { Payload = LoopedSource.Stamp(frame.Payload) })
                    : captured
            );

    public void Dispose() => _playback.Dispose();
}
