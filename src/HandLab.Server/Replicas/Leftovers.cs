using HandLab.Server.Database;
using HandLab.Server.Hosting;
using HandLab.Server.Ingest;
using HandLab.Server.Live;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Replicas;

/// <summary>Lets go of the files, pipelines and viewers of sessions that ended without this server hearing of it.</summary>
internal sealed class Leftovers(IServiceProvider services, RecorderService recorder, LiveFeed feed) : Chore(services, TimeSpan.FromSeconds(10))
{
    protected override async Task RunAsync(IServiceProvider scope, CancellationToken cancellation)
    {
        Guid[] held = [.. recorder.OpenSessions.Union(feed.Sessions)];
        if (held.Length == 0)
            return;
        var sessions = await scope.GetRequiredService<HandLabDb>().Sessions.AsNoTracking().Where(session => held.Contains(session.Id)).ToDictionaryAsync(session => session.Id, cancellation);
        foreach (var id in held.Where(id => sessions.GetValueOrDefault(id) is null or { State: > SessionState.Stopping }))
        {
            feed.Close(id);
            await recorder.ReleaseAsync(id, cancellation);
        }
    }
}
