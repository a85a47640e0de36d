using HandLab.Server.Database;
using HandLab.Server.Hosting;
using HandLab.Server.Ingest;
using HandLab.Server.Live;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Replicas;

/// <summary>Lets go of the files, pipelines and viewers of sessions that ended without this server hearing of it.</summary>
internal sealed class Leftovers(IServiceProvider services, RecorderService recorder, LiveFeed feed)
    : Chore(services, TimeSpan.FromSeconds(10))
{
    protected override async Task RunAsync(IServiceProvider scope, CancellationToken cancellation)
    {
        Guid[] held = [.. recorder.OpenSessions.Union(feed.Sessions)];
        if (held.Length == 0)
            return;
        var open = await scope
            .GetRequiredService<HandLabDb>()
            .Sessions.Where(Session.IsOpen)
            .Select(session => session.Id)
            .ToListAsync(cancellation);
        foreach (var id in held.Except(open))
        {
            feed.Close(id);
            await recorder.ReleaseAsync(id, cancellation);
        }
    }
}
