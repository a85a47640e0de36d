using System.CommandLine;
using HandLab.Agent.CommandLine;
using HandLab.Server.Backups;

namespace HandLab.Cli.Commands;

internal static class BackupCommands
{
    private static string? ConnectionString =>
        Environment.GetEnvironmentVariable("ConnectionStrings__HandLab") is var text && !string.IsNullOrWhiteSpace(text)
            ? text
            : null;

    public static Command Write()
    {
        var (data, output) = (
            Options.DataFolder("server", "The server's folder"),
            new Option<FileSystemInfo>("--out")
            {
                Description = "A new .zip file, or a folder to put one in",
                Required = true,
            }
        );
        Command command = new(
            "backup",
            "Save the database, recordings and keys as one file, even while the server runs"
        )
        {
            data,
            output,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(output).FullName;
                path = path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)
                    ? path
                    : Path.Combine(path, $"handlab-{DateTime.Now:yyyyMMdd-HHmmss}.zip");
                Console.WriteLine(
                    await Backup.WriteAsync(
                        parsed.GetRequiredValue(data).FullName,
                        ConnectionString,
                        path,
                        cancellation
                    )
                );
            }
        );
        return command;
    }

    public static Command Read()
    {
        var (file, data) = (
            new Argument<FileInfo>("FILE") { Description = "Made by backup" },
            Options.DataFolder("server", "A new or empty folder")
        );
        Command command = new("restore", "Bring a backup back into an empty folder") { file, data };
        command.SetAction(
            async (parsed, cancellation) =>
                Console.WriteLine(
                    await Restore.RunAsync(
                        parsed.GetRequiredValue(file).FullName,
                        parsed.GetRequiredValue(data).FullName,
                        ConnectionString,
                        cancellation
                    )
                )
        );
        return command;
    }
}
