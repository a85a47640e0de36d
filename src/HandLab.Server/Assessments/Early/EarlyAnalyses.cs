using HandLab.Server.Ingest;
using HandLab.Server.Sessions;
using HandLab.Tracking.Anatomy.Profile;

namespace HandLab.Server.Assessments.Early;

/// <summary>The few early analyses that this server holds, each until its session's job takes it.</summary>
internal sealed partial class EarlyAnalyses(RecordingStore recordings, ILogger<EarlyAnalyses> log) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Dictionary<Guid, (TrackingInputs Inputs, EarlyAnalysis Work)> _held = [];

    /// <summary>Half of the processors are left to ingest and the live views.</summary>
    public int MostAtOnce { get; init; } = Math.Clamp(Environment.ProcessorCount / 2, 1, 4);

    public IReadOnlyList<Guid> Sessions
    {
        get
        {
            lock (_gate)
                return [.. _held.Keys];
        }
    }

    public bool HasRoomFor(Guid sessionId)
    {
        lock (_gate)
            return _held.ContainsKey(sessionId) || _held.Count < MostAtOnce;
    }

    /// <summary>
    /// Starts on a session if there is room, and starts afresh if its inputs have changed, as by a Redo.
    /// </summary>
    /// <param name="known">The hand's profile before this session.</param>
    public void Follow(Session session, AnatomyBelief known)
    {
        var inputs = TrackingInputs.Of(session, known);
        lock (_gate)
        {
            if (!HasRoomFor(session.Id) || _held.GetValueOrDefault(session.Id).Inputs == inputs)
                return;
            Drop(session.Id);
            var options = known.StartFrom(session.TrackingOptions);
            _held[session.Id] = (inputs, new(recordings.PathOf(session.Id), options, log));
            LogBegun(log, session.Id);
        }
    }

    /// <summary>Hands the work over. Null if there is none, or it was begun with other inputs.</summary>
    public EarlyAnalysis? Take(Session session, AnatomyBelief known)
    {
        lock (_gate)
        {
            if (!_held.Remove(session.Id, out var held))
                return null;
            if (held.Inputs == TrackingInputs.Of(session, known))
                return held.Work;
            held.Work.Dispose();
            return null;
        }
    }

    public void Drop(Guid sessionId)
    {
        lock (_gate)
        {
            if (!_held.Remove(sessionId, out var held))
                return;
            held.Work.Dispose();
            LogDropped(log, sessionId);
        }
    }

    public void Dispose()
    {
        foreach (var sessionId in Sessions)
            Drop(sessionId);
    }

    [LoggerMessage(LogLevel.Debug, "The early analysis of session {SessionId} has begun")]
    private static partial void LogBegun(ILogger log, Guid sessionId);

    [LoggerMessage(LogLevel.Debug, "The early analysis of session {SessionId} was dropped")]
    private static partial void LogDropped(ILogger log, Guid sessionId);
}
