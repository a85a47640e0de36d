using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using HandLab.Server.Database;
using HandLab.Tests.Support;

namespace HandLab.SystemTests.Support;

/// <summary>Two servers that leave the analyses to workers, with their PostgreSQL, Redis and data folder.</summary>
public sealed class Cluster : IAsyncLifetime
{
    private PrivatePostgres _postgres = null!;
    private Process _redis = null!;
    private int _redisPort;

    internal string RedisAddress => $"127.0.0.1:{_redisPort},password=between-replicas";

    internal ScratchFolder Folder { get; } = new();
    internal Clinic First { get; private set; } = null!;
    internal Clinic Second { get; private set; } = null!;

    internal Dictionary<string, string?> Settings =>
        new() { ["HANDLAB_REDIS"] = RedisAddress, ["ConnectionStrings__HandLab"] = _postgres.ConnectionString };

    public async ValueTask InitializeAsync()
    {
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            _redisPort = ((IPEndPoint)free.LocalEndpoint).Port;
        }

        StartRedis();
        _postgres = await PrivatePostgres.StartAsync(Directory.CreateDirectory(Folder["database"]).FullName);
        (First, Second) = (
            new() { DataFolder = Folder["data"], Settings = Settings },
            new() { DataFolder = Folder["data"], Settings = Settings }
        );

        // They start together on an empty database, and only one may make the administrator.
        var printer = Assert.Single(
            await Task.WhenAll(First.StartAsync("--no-analysis"), Second.StartAsync("--no-analysis")),
            server => server.Output.Contains("Password:")
        );
        await Task.WhenAll(First.SignInWithPasswordOfAsync(printer), Second.SignInWithPasswordOfAsync(printer));
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await Task.WhenAll(First.DisposeAsync().AsTask(), Second.DisposeAsync().AsTask());
        }
        finally
        {
            KillRedis();
            await _postgres.DisposeAsync();
            Folder.Dispose();
        }
    }

    internal HandLabProcess StartWorker(string folder = "data") =>
        new(["worker", "--data", Folder[folder]], environment: Settings);

    internal HandLabDb OpenDatabase() => HandLabDb.Open(_postgres.ConnectionString);

    internal void StartRedis() =>
        _redis = Process.Start(
            "redis-server",
            [
                "--bind",
                "127.0.0.1",
                "--port",
                $"{_redisPort}",
                "--requirepass",
                "between-replicas",
                "--save",
                "",
                "--logfile",
                Folder["redis.log"],
            ]
        );

    internal void KillRedis()
    {
        _redis.Kill();
        _redis.WaitForExit();
    }
}
