using System.Threading.Channels;
using HandLab.Server.Access;
using HandLab.Server.Api;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Hosting;

/// <summary>Work that the server does by itself: at its start, when woken, and after each pause. It must be safe to repeat, and to run on several servers at once.</summary>
internal abstract partial class Chore(IServiceProvider services, TimeSpan pause) : BackgroundService
{
    private readonly Channel<bool> _wakeUps = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private long? _loggedAt;

    protected TimeProvider Time { get; } = services.GetRequiredService<TimeProvider>();

    public void Wake() => _wakeUps.Writer.TryWrite(true);

    /// <param name="scope">Sees every patient.</param>
    protected abstract Task RunAsync(IServiceProvider scope, CancellationToken cancellation);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            try
            {
                await using var scope = services.CreateServerScope();
                await RunAsync(scope.ServiceProvider, stoppingToken);
            }
            catch (Exception error)
                when (error is RefusalException or DbUpdateConcurrencyException || stoppingToken.IsCancellationRequested
                )
            {
                // Someone else was first, or a backup is running. The next round sees how things stand.
            }
            catch (Exception error)
                when (_loggedAt is not { } logged || Time.GetElapsedTime(logged) > TimeSpan.FromMinutes(1))
            {
                _loggedAt = Time.GetTimestamp();
                LogFailure(services.GetRequiredService<ILogger<Chore>>(), error, GetType().Name);
            }
            catch (Exception)
            {
                // An outage would otherwise fill the log at every round.
            }

            using var alarm = Time.CreateTimer(_ => Wake(), null, pause, Timeout.InfiniteTimeSpan);
            await _wakeUps.Reader.ReadAsync(stoppingToken);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Chore} failed, and will be tried again")]
    private static partial void LogFailure(ILogger log, Exception error, string chore);
}
