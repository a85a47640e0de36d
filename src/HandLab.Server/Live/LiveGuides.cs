using System.Collections.Concurrent;
using HandLab.Clinical.Guidance;
using HandLab.Clinical.Signals;
using HandLab.Recordings.Wire;
using HandLab.Server.Api;
using HandLab.Server.Hosting;
using HandLab.Server.Replicas;
using HandLab.Server.Sessions;

namespace HandLab.Server.Live;

/// <param name="Discarded">The attempt that is being done again, if any.</param>
internal sealed record GuideAnswer(Interval? Discarded, GuideLog Log);

/// <summary>The guides of the sessions under way, wherever they run. Each step is saved as it ends, so that another server can go on from there.</summary>
internal sealed class LiveGuides : Chore
{
    private readonly ConcurrentDictionary<Guid, Guide> _guides = [];
    private readonly ConcurrentDictionary<Guid, GuideLog> _unsaved = [];
    private readonly Func<Guid, Task<GuideLog?>> _log;
    private readonly Func<(Guid SessionId, int Step), Task<GuideAnswer?>> _redo;
    private readonly Func<(Guid SessionId, bool WasTried), Task<GuideLog?>> _pass;

    public LiveGuides(IServiceProvider services, Peers peers)
        : base(services, TimeSpan.FromSeconds(5))
    {
        _log = peers.Question<Guid, GuideLog>("guide", id => _guides.GetValueOrDefault(id)?.Log);
        _redo = peers.Question<(Guid SessionId, int Step), GuideAnswer>("redo", order =>
            _guides.TryGetValue(order.SessionId, out var guide) ? new(guide.Redo(order.Step), guide.Log) : null
        );
        _pass = peers.Question<(Guid SessionId, bool WasTried), GuideLog>("pass", order =>
        {
            var guide = _guides.GetValueOrDefault(order.SessionId);
            guide?.Pass(order.WasTried);
            return guide?.Log;
        });
    }

    /// <summary>Null if the session has no steps.</summary>
    public Guide? Open(Session session)
    {
        if (session.Purpose != SessionPurpose.Assessment || session.Plan.Definition.Steps is not [_, ..] steps)
            return null;
        return _guides[session.Id] = new(steps, session.GuideLog)
        {
            StepEnded = log =>
            {
                _unsaved[session.Id] = log;
                Wake();
            },
        };
    }

    public void Close(Guid sessionId, Guide? guide)
    {
        if (guide is not null)
            _guides.TryRemove(new(sessionId, guide));
    }

    public Task<GuideLog?> FindLogAsync(Guid sessionId) => _log(sessionId);

    public async Task<GuideAnswer> RedoAsync(Guid sessionId, int step) =>
        await _redo((sessionId, step)) ?? throw NoGuide();

    public async Task<GuideLog> PassAsync(Guid sessionId, bool wasTried) =>
        await _pass((sessionId, wasTried)) ?? throw NoGuide();

    protected override async Task RunAsync(IServiceProvider scope, CancellationToken cancellation)
    {
        foreach (var entry in _unsaved)
        {
            try
            {
                await scope
                    .GetRequiredService<SessionControl>()
                    .ChangeAsync(entry.Key, session => session.Follow(entry.Value), cancellation);
            }
            catch (RefusalException)
            {
                // The session has been deleted.
            }

            _unsaved.TryRemove(entry);
        }
    }

    private static RefusalException NoGuide() =>
        RefusalException.Conflict("No guided recording is under way in this session.");
}
