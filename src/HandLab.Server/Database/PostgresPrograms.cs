using System.Diagnostics;
using HandLab.Recordings;

namespace HandLab.Server.Database;

/// <summary>Runs PostgreSQL's own programs on a folder, as root or as anyone else.</summary>
internal sealed class PostgresPrograms
{
    private const string DebianVersions = "/usr/lib/postgresql";

    // PostgreSQL refuses to run as root, and its account usually cannot pass through root's home to reach the folder.
    // So the shell opens the folder first, and the programs reach it through that descriptor. No permission is loosened.
    private const string AsAccountScript =
        """account=$1; exec 9<"$2"; shift 2; cd /; exec setpriv --reuid "$account" --regid "$(id -g "$account")" --clear-groups "$@" """;

    private readonly string _folder,
        _programs;
    private readonly string? _account;

    /// <param name="majorVersion">The version that made an existing database; null for the newest installed.</param>
    public PostgresPrograms(string folder, string? majorVersion)
    {
        (_folder, _programs) = (folder, Locate(majorVersion));
        if (OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess)
        {
            _account = File.ReadLines("/etc/passwd").Any(line => line.StartsWith("postgres:", StringComparison.Ordinal))
                ? "postgres"
                : "nobody";
        }
    }

    /// <summary>A name in the folder, as the programs must spell it.</summary>
    public string PathOf(string name) => Path.Combine(_account is null ? _folder : "/proc/self/fd/9", name);

    /// <summary>Gives the folder to the account that the programs run as.</summary>
    public async Task HandOverAsync()
    {
        if (
            _account is not null
            && await ExecuteAsync("chown", ["-R", "-h", $"{_account}:", _folder]) is (not 0, var output)
        )
        {
            throw new BadInputException(
                $"{_folder}: cannot be given to the {_account} account ({output}). Choose a data folder on a Linux file system."
            );
        }
    }

    public Task<(int ExitCode, string Output)> RunAsync(string program, params string[] arguments) =>
        _account is null
            ? ExecuteAsync(Path.Combine(_programs, program), arguments)
            : ExecuteAsync(
                "/bin/sh",
                ["-c", AsAccountScript, "sh", _account, _folder, Path.Combine(_programs, program), .. arguments]
            );

    /// <summary>The program's path, or null.</summary>
    /// <param name="majorVersion">Null for the newest installed.</param>
    public static string? Find(string program, string? majorVersion)
    {
        var debian = (Directory.Exists(DebianVersions) ? Directory.GetDirectories(DebianVersions) : [])
            .Where(folder => majorVersion is null || Path.GetFileName(folder) == majorVersion)
            .OrderByDescending(folder => int.TryParse(Path.GetFileName(folder), out var version) ? version : 0)
            .Select(folder => Path.Combine(folder, "bin"));
        return debian
            .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program))
            .FirstOrDefault(File.Exists);
    }

    /// <summary>How to start one, without the settings that the user keeps for other databases.</summary>
    public static ProcessStartInfo Describe(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "C" },
        };
        foreach (
            var name in start.Environment.Keys.Where(name => name.StartsWith("PG", StringComparison.Ordinal)).ToArray()
        )
        {
            start.Environment.Remove(name);
        }

        return start;
    }

    private static async Task<(int, string)> ExecuteAsync(string program, string[] arguments)
    {
        using var process = Process.Start(Describe(program, arguments))
            ?? throw new IOException($"{program} did not start.");
        var output = await Task.WhenAll(
            process.StandardError.ReadToEndAsync(),
            process.StandardOutput.ReadToEndAsync()
        );
        await process.WaitForExitAsync();
        return (process.ExitCode, output[0].Trim());
    }

    private static string Locate(string? majorVersion) =>
        Path.GetDirectoryName(Find("initdb", majorVersion))
        ?? throw new BadInputException(
            majorVersion is null
                ? "PostgreSQL is not installed. Run \"sudo apt-get install postgresql\", or name another server in ConnectionStrings__HandLab."
                : $"The database was made by PostgreSQL {majorVersion}, which is not installed. Run \"sudo apt-get install postgresql-{majorVersion}\". To change version, back up with that one and restore with the newer."
        );
}
