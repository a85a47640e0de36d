using System.Diagnostics;
using System.Text.Json;
using HandLab.Recordings;
using HandLab.Server.Database;
using Npgsql;

namespace HandLab.Server.Backups;

/// <summary>Runs pg_dump and pg_restore. The connection goes in their environment, since anyone can read a command line.</summary>
internal static class PostgresClients
{
    public static async Task RunAsync(
        string program,
        int majorVersion,
        string connectionString,
        string[] arguments,
        Func<Stream, Task> readOutput
    )
    {
        var (server, path) = (
            new NpgsqlConnectionStringBuilder(connectionString),
            PostgresPrograms.Find(program, $"{majorVersion}")
        );
        var start = PostgresPrograms.Describe(
            path
                ?? throw new BadInputException(
                    $"{program} {majorVersion} is not installed. Run \"sudo apt-get install postgresql-client-{majorVersion}\"."
                ),
            ["--no-password", .. arguments]
        );
        (string, string?)[] settings =
        [
            ("PGHOST", server.Host),
            ("PGPORT", $"{server.Port}"),
            ("PGDATABASE", server.Database),
            ("PGUSER", server.Username),
            ("PGPASSWORD", server.Password),
            ("PGPASSFILE", server.Passfile),
            ("PGSSLMODE", JsonNamingPolicy.KebabCaseLower.ConvertName(server.SslMode.ToString())),
            ("PGSSLROOTCERT", server.RootCertificate),
            ("PGSSLCERT", server.SslCertificate),
            ("PGSSLKEY", server.SslKey),
        ];
        foreach (var (name, value) in settings.Where(setting => setting.Item2 is not null))
            start.Environment[name] = value;

        using var process = Process.Start(start) ?? throw new IOException($"{program} did not start.");
        var complaints = process.StandardError.ReadToEndAsync();
        try
        {
            await readOutput(process.StandardOutput.BaseStream);
            await process.WaitForExitAsync();
        }
        finally
        {
            process.Kill();
        }

        // Later lines can quote rows.
        if (process.ExitCode != 0)
            throw new IOException((await complaints).Split('\n')[0]);
    }
}
