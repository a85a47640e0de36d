using System.Collections.Concurrent;
using HandLab.Server.Database;
using HandLab.Server.Hosting;
using HandLab.Server.Stations;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Access;

/// <summary>Cuts the pages, live views and downloads whose pass or key has ended since they began.</summary>
internal sealed class ConnectionWatch(IServiceProvider services, Passes passes)
    : Chore(services, TimeSpan.FromSeconds(1))
{
    private readonly ConcurrentDictionary<Holding, Guid> _open = [];
    private KeyValuePair<Holding, Guid>[] _earlier = [];

    /// <summary>Null for a stranger.</summary>
    public IDisposable? Hold(HttpContext context)
    {
        if (
            (
                StationAuthentication.IsStation(context.User)
                    ? StationAuthentication.StationOf(context.User)
                    : Pass.IdOf(context.User)
            )
            is not { } id
        )
        {
            return null;
        }

        var holding = new Holding(this, context);
        _open[holding] = id;
        return holding;
    }

    protected override async Task RunAsync(IServiceProvider scope, CancellationToken cancellation)
    {
        // Only what has lasted a whole round is judged, so that a short request which ends its own pass still gets its answer.
        (var lasting, _earlier) = (Array.FindAll(_earlier, entry => _open.ContainsKey(entry.Key)), _open.ToArray());
        if (lasting.Length == 0)
            return;
        var (db, ids) = (
            scope.GetRequiredService<HandLabDb>(),
            lasting.Select(entry => entry.Value).Distinct().ToArray()
        );
        var valid = await passes
            .Valid(db)
            .Select(pass => pass.Id)
            .Concat(db.Stations.Where(Station.IsAdmitted(Time.GetUtcNow())).Select(station => station.Id))
            .Where(id => ids.Contains(id))
            .ToHashSetAsync(cancellation);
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
