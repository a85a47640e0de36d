using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using HandLab.Recordings;
using Npgsql;

namespace HandLab.Server.Database;

/// <summary>A PostgreSQL of the server's own, in its data folder: on loopback, behind a generated password, and stopped on disposal.</summary>
internal sealed class PrivatePostgres : IAsyncDisposable
{
    private const string Cluster = "cluster",
        User = "handlab";

    // Statements and row details would put patient data in the log. Compiling a query takes longer than any of ours runs.
    private const string Settings =
        "-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c log_min_error_statement=panic -c log_error_verbosity=terse -c log_checkpoints=off -c jit=off";

    private readonly PostgresPrograms _programs;
    private readonly string _folder,
        _password;
    private readonly PeriodicTimer _rounds = new(TimeSpan.FromSeconds(2));
    private Task _watching = Task.CompletedTask;

    private PrivatePostgres(string dataFolder)
    {
        _folder = PrivateFiles.CreateFolder(Path.Combine(dataFolder, "postgres"));
        var (versionFile, passwordFile) = (
            Path.Combine(_folder, Cluster, "PG_VERSION"),
            Path.Combine(dataFolder, "postgres-password")
        );
        _programs = new(_folder, File.Exists(versionFile) ? File.ReadAllText(versionFile).Trim() : null);
        if (!File.Exists(passwordFile) && File.Exists(versionFile))
        {
            throw new BadInputException(
                $"{passwordFile}: missing, and the database cannot be opened without it. Put it back, or restore a backup into a new folder."
            );
        }

        if (!File.Exists(passwordFile))
            PrivateFiles.WriteText(passwordFile, RandomNumberGenerator.GetHexString(48));
        _password = File.ReadAllText(passwordFile).Trim();
    }

    public string ConnectionString { get; private set; } = "";

    public static bool ExistsIn(string dataFolder) => Directory.Exists(Path.Combine(dataFolder, "postgres", Cluster));

    /// <summary>The connection string of one that a server is running, or null.</summary>
    public static async Task<string?> FindRunningAsync(string dataFolder) =>
        new PrivatePostgres(dataFolder) is var postgres && await postgres.TryAdoptAsync()
            ? postgres.ConnectionString
            : null;

    /// <summary>The caller must hold the data folder's lock, so a PostgreSQL found running there belongs to a server that was killed.</summary>
    public static async Task<PrivatePostgres> StartAsync(string dataFolder)
    {
        var postgres = new PrivatePostgres(dataFolder);
        if (!ExistsIn(dataFolder))
            await postgres.CreateAsync();
        if (!await postgres.TryAdoptAsync())
            await postgres.LaunchAsync();
        postgres._watching = postgres.KeepRunningAsync();
        return postgres;
    }

    public async ValueTask DisposeAsync()
    {
        _rounds.Dispose();
        await _watching;
        await _programs.RunAsync("pg_ctl", "stop", "--wait", "--mode=fast", "-D", _programs.PathOf(Cluster));
    }

    /// <summary>Nobody else would start it again after a crash or a full disk.</summary>
    private async Task KeepRunningAsync()
    {
        var port = new NpgsqlConnectionStringBuilder(ConnectionString).Port;
        while (await _rounds.WaitForNextTickAsync())
        {
            using var probe = new TcpClient();
            try
            {
                await probe.ConnectAsync(IPAddress.Loopback, port);
            }
            catch (SocketException)
            {
                await TryLaunchAsync(port);
            }
        }
    }

    private async Task<bool> TryLaunchAsync(int port) =>
        (
            await _programs.RunAsync(
                "pg_ctl",
                "start",
                "--wait",
                "--timeout=300",
                "-D",
                _programs.PathOf(Cluster),
                "-l",
                _programs.PathOf("log"),
                "-o",
                $"-p {port} {Settings}"
            )
        ).ExitCode == 0;

    /// <summary>Built under another name first, so that an interrupted first start leaves nothing half made.</summary>
    private async Task CreateAsync()
    {
        var draft = $"draft-{Guid.NewGuid():N}";
        var passwordFile = Path.Combine(_folder, "password");
        PrivateFiles.WriteText(passwordFile, _password);
        await _programs.HandOverAsync();
        var (exitCode, output) = await _programs.RunAsync(
            "initdb",
            "-D",
            _programs.PathOf(draft),
            $"--username={User}",
            $"--pwfile={_programs.PathOf("password")}",
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--locale=C.UTF-8",
            "--data-checksums"
        );
        File.Delete(passwordFile);
        if (exitCode != 0)
            throw new BadInputException($"{_folder}: PostgreSQL could not create its database: {output}");
        Directory.Move(Path.Combine(_folder, draft), Path.Combine(_folder, Cluster));
    }

    private async Task<bool> TryAdoptAsync()
    {
        // The fourth line of the lock file is the port. Only our own cluster knows our password.
        var lockFile = Path.Combine(_folder, Cluster, "postmaster.pid");
        if (
            !File.Exists(lockFile)
            || await File.ReadAllLinesAsync(lockFile) is not [_, _, _, var portText, ..]
            || !int.TryParse(portText, out var port)
        )
        {
            return false;
        }

        if ((await _programs.RunAsync("pg_ctl", "status", "-D", _programs.PathOf(Cluster))).ExitCode != 0)
            return false;
        try
        {
            await using var connection = new NpgsqlConnection(Describe(port, "postgres") + ";Pooling=false;Timeout=5");
            await connection.OpenAsync();
            ConnectionString = Describe(port, "handlab");
            return true;
        }
        catch (NpgsqlException)
        {
            return false;
        }
    }

    private async Task LaunchAsync()
    {
        await _programs.HandOverAsync();

        // Another program may take the port first, and a killed PostgreSQL's processes take a moment to leave.
        for (var attempt = 0; attempt < 5; attempt++)
        {
            var port = FreePort();
            if (await TryLaunchAsync(port))
            {
                ConnectionString = Describe(port, "handlab");
                return;
            }

            await Task.Delay(TimeSpan.FromSeconds(1));
        }

        throw new BadInputException($"PostgreSQL did not start. The end of {Path.Combine(_folder, "log")} says why.");
    }

    private string Describe(int port, string database) =>
        new NpgsqlConnectionStringBuilder
        {
            Host = "127.0.0.1",
            Port = port,
            Database = database,
            Username = User,
            Password = _password,
            MaxPoolSize = 50,
            GssEncryptionMode = GssEncryptionMode.Disable,
        }.ConnectionString;

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
