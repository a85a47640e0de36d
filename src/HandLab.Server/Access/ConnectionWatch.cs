using System.Collections.Concurrent;
using HandLab.Server.Database;
using HandLab.Server.Stations;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Access;

/// <summary>Cuts the pages, live views and downloads whose pass or key has ended since they began.</summary>
internal sealed class ConnectionWatch(IServiceProvider services, Passes passes, TimeProvider time) : BackgroundService
{
    private readonly ConcurrentDictionary<Holding, Guid> _open = [];

    /// <summary>Null for a stranger.</summary>
    public IDisposable? Hold(HttpContext context)
    {
        if ((StationAuthentication.IsStation(context.User) ? StationAuthentication.StationOf(context.User) : Pass.IdOf(context.User)) is not { } id)
            return null;
        var holding = new Holding(this, context);
        _open[holding] = id;
        return holding;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);

        // Only what has lasted a whole round is judged, so that a short request which ends its own pass still gets its answer.
        for (var earlier = _open.ToArray(); await timer.WaitForNextTickAsync(stoppingToken); earlier = _open.ToArray())
        {
            try
            {
                await CutEndedAsync([.. earlier.Where(entry => _open.ContainsKey(entry.Key))], stoppingToken);
            }
            catch (Exception error) when (HandLabDb.IsOutage(error))
            {
                // Nothing can be revoked meanwhile either.
            }
        }
    }

    private async Task CutEndedAsync(KeyValuePair<Holding, Guid>[] lasting, CancellationToken cancellation)
    {
        if (lasting.Length == 0)
            return;
        await using var scope = services.CreateAsyncScope();
        var (db, ids) = (scope.ServiceProvider.GetRequiredService<HandLabDb>(), lasting.Select(entry => entry.Value).Distinct().ToArray());
        var valid = await passes.Valid(db).Select(pass => pass.Id).Concat(db.Stations.Where(Station.IsAdmitted(time.GetUtcNow())).Select(station => station.Id))
            .Where(id => ids.Contains(id)).ToHashSetAsync(cancellation);
        foreach (var (holding, _) in lasting.Where(entry => !valid.Contains(entry.Value)))
            holding.Cut();
    }

    /// <summary>The server reuses a finished request's context, which must then be left alone.</summary>
    private sealed class Holding(ConnectionWatch watch, HttpContext context) : IDisposable
    {
        private readonly Lock _finishing = new();

        public void Cut()
        {
            lock (_finishing)
            {
                if (watch._open.ContainsKey(this))
                    context.Abort();
            }
        }

        public void Dispose()
        {
            lock (_finishing)
                watch._open.TryRemove(this, out _);
        }
    }
}
