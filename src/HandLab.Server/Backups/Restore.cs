using System.IO.Compression;
using System.Text.Json;
using HandLab.Recordings;
using HandLab.Server.Database;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;

namespace HandLab.Server.Backups;

/// <summary>Unpacks a backup into an empty folder and an empty database. A failure leaves the folder empty, and the database is loaded in one transaction.</summary>
internal static class Restore
{
    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <param name="configured">The connection string; null makes a private database in the folder.</param>
    public static async Task<string> RunAsync(
        string path,
        string dataFolder,
        string? configured,
        CancellationToken cancellation
    )
    {
        if (Directory.Exists(dataFolder) && Leftovers(dataFolder).Length > 0)
        {
            throw new BadInputException(
                $"{dataFolder}: is not empty, and a restore replaces nothing. Give a new folder with --data."
            );
        }

        if (Directory.Exists(path))
            throw new BadInputException($"{path}: is a folder. Give one of the backups in it.");
        try
        {
            await using var zip = await ZipFile.OpenReadAsync(path, cancellation);
            var manifest = await ReadManifestAsync(zip, path, cancellation);
            using var claim = PrivateFiles.Claim(dataFolder, "HandLab server");
            try
            {
                await UnpackAsync(zip, manifest, dataFolder, cancellation);
                await LoadDatabaseAsync(manifest, dataFolder, configured, cancellation);
            }
            catch
            {
                Array.ForEach(Leftovers(dataFolder), PrivateFiles.Delete);
                throw;
            }

            return $"Restored the backup of {manifest.MadeAt.ToLocalTime():yyyy-MM-dd HH:mm} into {dataFolder}. Start the server with that folder as --data.";
        }
        catch (Exception error) when (error is InvalidDataException or JsonException)
        {
            throw new BadInputException(
                $"{path}: is damaged, or not a HandLab backup ({error.Message.TrimEnd('.')}). Nothing was restored.",
                error
            );
        }
        catch (Exception error) when (Backup.IsStorageFault(error))
        {
            throw new BadInputException($"{path}: nothing was restored: {error.GetBaseException().Message}", error);
        }
    }

    /// <summary>A volume of its own has a lost+found, and an earlier try leaves its lock.</summary>
    private static FileSystemInfo[] Leftovers(string folder) =>
        [
            .. new DirectoryInfo(folder)
                .GetFileSystemInfos()
                .Where(entry => entry.Name is not (PrivateFiles.LockName or "lost+found")),
        ];

    private static async Task<BackupManifest> ReadManifestAsync(
        ZipArchive zip,
        string path,
        CancellationToken cancellation
    )
    {
        await using var content = await (
            zip.GetEntry(BackupManifest.Name) ?? throw new InvalidDataException("it has no table of contents")
        ).OpenAsync(cancellation);
        using var json = await JsonDocument.ParseAsync(content, cancellationToken: cancellation);
        var isNewer =
            json.RootElement is { ValueKind: JsonValueKind.Object } root
            && root.TryGetProperty("formatVersion", out var format)
            && format.GetRawText() != $"{BackupManifest.CurrentFormat}";
        var manifest = isNewer
            ? null
            : json.Deserialize<BackupManifest>(Strict)
                ?? throw new InvalidDataException("its table of contents is empty");
        await using var model = new DesignTimeDb().CreateDbContext([]);
        if (manifest is null || !model.Database.GetMigrations().Contains(manifest.Migration))
            throw new BadInputException($"{path}: was made by a newer HandLab. Update HandLab, then restore it.");
        return manifest.Sha256.ContainsKey(BackupManifest.Dump)
            ? manifest
            : throw new InvalidDataException("it has no database");
    }

    private static async Task UnpackAsync(
        ZipArchive zip,
        BackupManifest manifest,
        string dataFolder,
        CancellationToken cancellation
    )
    {
        // A backup knows a server's folder by this one, even while it is empty.
        PrivateFiles.CreateFolder(Path.Combine(dataFolder, Access.AccessSetup.KeysFolder));
        foreach (var (name, hash) in manifest.Sha256)
        {
            var entry = BackupManifest.EntryName().IsMatch(name)
                ? zip.GetEntry(name) ?? throw new InvalidDataException($"{name} is missing")
                : throw new InvalidDataException("it lists a file that no backup has");
            var target = Path.Combine(dataFolder, name);
            PrivateFiles.CreateFolder(Path.GetDirectoryName(target)!);
            await using var content = await entry.OpenAsync(cancellation);
            await using var file = PrivateFiles.Create(target);
            if (await Backup.CopyAsync(content, file, cancellation) != hash)
                throw new InvalidDataException($"{name} has changed since the backup was made");
            file.Flush(flushToDisk: true);
        }
    }

    private static async Task LoadDatabaseAsync(
        BackupManifest manifest,
        string dataFolder,
        string? configured,
        CancellationToken cancellation
    )
    {
        await using var started = configured is null ? await PrivatePostgres.StartAsync(dataFolder) : null;
        var (connectionString, dump) = (
            configured ?? started!.ConnectionString,
            Path.Combine(dataFolder, BackupManifest.Dump)
        );
        await using var db = HandLabDb.Open(connectionString);
        await db.CreateIfMissingAsync(cancellation);
        if (await db.GetService<IRelationalDatabaseCreator>().HasTablesAsync(cancellation))
        {
            throw new BadInputException(
                "The database in ConnectionStrings__HandLab is not empty, and a restore replaces nothing. Name a new database."
            );
        }

        var version = await db.PostgresVersionAsync(cancellation);
        if (version < manifest.PostgresVersion)
        {
            throw new BadInputException(
                $"The backup is of PostgreSQL {manifest.PostgresVersion}, and this is {version}. Install PostgreSQL {manifest.PostgresVersion} or later, then restore it."
            );
        }

        await PostgresClients.RunAsync(
            "pg_restore",
            version,
            connectionString,
            ["--single-transaction", "--no-owner", "--no-privileges", "--dbname=", dump],
            output => output.CopyToAsync(Stream.Null)
        );
        File.Delete(dump);
        await Backup.NoteAsync(
            db,
            Audit.AuditKind.Change,
            $"Restored the backup of {manifest.MadeAt:u}. What was done after it is missing here"
        );
    }
}
