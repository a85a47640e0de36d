using HandLab.Recordings;
using HandLab.Server.Hosting;
using HandLab.Server.Ingest;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.StackExchangeRedis;
using StackExchange.Redis;

namespace HandLab.Server.Replicas;

internal static class ReplicaSetup
{
    public const string Setting = "HANDLAB_REDIS";

    /// <summary>Redis must answer now. If it goes away later, it is waited for.</summary>
    public static async Task<IConnectionMultiplexer> ConnectAsync(string address)
    {
        try
        {
            return await ConnectionMultiplexer.ConnectAsync(Configure(address));
        }
        catch (Exception error) when (error is RedisException or ArgumentException)
        {
            // The library's own message may repeat the password.
            throw new BadInputException(
                $"{Setting}: Redis does not answer there, or refuses the password. Give it as host:6379,password=…."
            );
        }
    }

    public static void AddPeers(this IServiceCollection services, IConnectionMultiplexer? redis) =>
        services.AddSingleton(provider => new Peers(redis, provider.GetRequiredService<ILogger<Peers>>()));

    public static void AddBackplane(this IServiceCollection services, ClinicSettings settings)
    {
        if (settings.Redis is not { } address)
            return;

        // Only stations are called from another server. Pages are left off the backplane, and so outlive it.
        services.Configure<RedisOptions>(backplane => backplane.Configuration = Configure(address));
        services.AddSingleton<HubLifetimeManager<IngestHub>, RedisHubLifetimeManager<IngestHub>>();
    }

    /// <summary>A replica with a folder of its own would split recordings in two, so the others are asked whether they see a file made here.</summary>
    public static async Task JoinAsync(this Peers peers, string dataFolder)
    {
        string PathOf(Guid probe) => Path.Combine(dataFolder, $"probe-{probe}");
        var (whoMisses, mine) = (
            peers.Question<Guid, string>("probe", probe => File.Exists(PathOf(probe)) ? null : Environment.MachineName),
            Guid.NewGuid()
        );
        await peers.JoinAsync();
        await using var file = File.Create(PathOf(mine), 1, FileOptions.DeleteOnClose);
        if (await whoMisses(mine) is { } other)
        {
            throw new BadInputException(
                $"{dataFolder}: is not the folder that the HandLab on {other} uses. Servers and workers that share Redis must share one data folder."
            );
        }
    }

    private static ConfigurationOptions Configure(string address)
    {
        var options = ConfigurationOptions.Parse(address);
        (options.AbortOnConnectFail, options.BacklogPolicy, options.ReconnectRetryPolicy) = (
            true,
            BacklogPolicy.FailFast,
            new LinearRetry(1000)
        );
        if (options.ChannelPrefix.IsNullOrEmpty)
            options.ChannelPrefix = RedisChannel.Literal("handlab:");
        return options;
    }
}
