using HandLab.Recordings;
using HandLab.Server.Database;
using HandLab.Server.Replicas;
using Microsoft.Extensions.Configuration;
using StackExchange.Redis;

namespace HandLab.Server.Hosting;

/// <summary>What a server or a worker stands on, taken in order and given up in reverse: the data folder, the database, and Redis if it has peers.</summary>
internal sealed record Footing(
    ServerOptions Options,
    ClinicSettings Settings,
    string ConnectionString,
    IConnectionMultiplexer? Redis
)
{
    public static async Task UseAsync(ServerOptions options, IConfiguration configuration, Func<Footing, Task> run)
    {
        var (configured, settings) = (configuration.GetConnectionString("HandLab"), ClinicSettings.Read(configuration));
        if (settings.Redis is null && (options.Urls is null || !options.Analyses))
        {
            throw new BadInputException(
                $"{(options.Urls is null ? "A worker" : "--no-analysis")} needs other servers to work with. Set {ReplicaSetup.Setting} and ConnectionStrings__HandLab, the same on all of them."
            );
        }

        if (settings.Redis is not null && string.IsNullOrWhiteSpace(configured))
        {
            throw new BadInputException(
                $"{ReplicaSetup.Setting}: servers that work together need one PostgreSQL. Name it in ConnectionStrings__HandLab."
            );
        }

        using var claim = PrivateFiles.Claim(
            options.DataFolder,
            "HandLab server",
            isShared: settings.Redis is not null
        );
        await using var postgres = string.IsNullOrWhiteSpace(configured)
            ? await PrivatePostgres.StartAsync(options.DataFolder)
            : null;
        await using var redis = settings.Redis is null ? null : await ReplicaSetup.ConnectAsync(settings.Redis);
        await run(new(options, settings, postgres?.ConnectionString ?? configured!, redis));
    }

    /// <summary>Joins the peers, and brings the database up to date.</summary>
    /// <param name="prepare">Runs on one server at a time.</param>
    public async Task SettleAsync(
        IServiceProvider services,
        Func<IServiceProvider, Task> prepare,
        CancellationToken cancellation
    )
    {
        if (Redis is not null)
            await services.GetRequiredService<Peers>().JoinAsync(Options.DataFolder);
        await using var scope = Access.CallerScopes.CreateServerScope(services);
        var turn = services.GetRequiredService<StartingTurn>();
        await scope.ServiceProvider.GetRequiredService<HandLabDb>().UpgradeAsync(turn, cancellation);
        await using var alone = await turn.TakeAsync(cancellation);
        await prepare(scope.ServiceProvider);
    }
}
