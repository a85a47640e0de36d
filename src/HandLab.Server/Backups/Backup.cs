using System.Data;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using HandLab.Recordings;
using HandLab.Server.Access;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using HandLab.Server.Ingest;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Backups;

/// <summary>
/// Writes the database as of one moment, then the recordings of that moment's sessions, and the keys. A recording only grows,
/// and none is deleted meanwhile, so each holds at least what the database knows of.
/// </summary>
internal static class Backup
{
    /// <param name="configured">The connection string; null for the data folder's private database.</param>
    public static async Task<string> WriteAsync(
        string dataFolder,
        string? configured,
        string path,
        CancellationToken cancellation
    )
    {
        if (
            !Directory.Exists(Path.Combine(dataFolder, AccessSetup.KeysFolder))
            || (configured is null && !PrivatePostgres.ExistsIn(dataFolder))
        )
        {
            throw new BadInputException(
                $"{dataFolder}: no server keeps its database here. Give the server's folder with --data, and its ConnectionStrings__HandLab if it has one."
            );
        }

        if (Path.Exists(path))
            throw new BadInputException($"{path}: already exists, and a backup replaces nothing. Choose another name.");

        var running = configured ?? await PrivatePostgres.FindRunningAsync(dataFolder);
        using var claim = running is null ? PrivateFiles.Claim(dataFolder, "HandLab server") : null;
        await using var started = running is null ? await PrivatePostgres.StartAsync(dataFolder) : null;
        var draft = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            PrivateFiles.CreateFolder(Path.GetDirectoryName(path)!);
            var summary = await WriteDraftAsync(dataFolder, running ?? started!.ConnectionString, draft, cancellation);
            File.Move(draft, path);
            return $"Backed up to {path} ({summary}). It holds patient data and is not encrypted.";
        }
        catch (Exception error) when (IsStorageFault(error))
        {
            throw new BadInputException(
                $"{path}: the backup could not be made: {error.GetBaseException().Message.Replace(draft, path)}",
                error
            );
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }

    public static bool IsStorageFault(Exception error) =>
        error is IOException or UnauthorizedAccessException
        || error.GetBaseException() is System.Data.Common.DbException
        || HandLabDb.IsOutage(error);

    /// <summary>Returns the SHA-256 of what was copied.</summary>
    public static async Task<string> CopyAsync(Stream from, Stream to, CancellationToken cancellation)
    {
        using var hash = SHA256.Create();
        await using (var hashing = new CryptoStream(to, hash, CryptoStreamMode.Write, leaveOpen: true))
            await from.CopyToAsync(hashing, cancellation);
        return Convert.ToHexStringLower(hash.Hash!);
    }

    /// <summary>An older database may have no log yet, and is left as it is until the server upgrades it.</summary>
    public static async Task NoteAsync(HandLabDb db, AuditKind kind, string what)
    {
        if ((await db.Database.GetPendingMigrationsAsync()).Any())
            return;
        db.Note(kind, what);
        await db.SaveChangesAsync();
    }

    private static async Task<string> WriteDraftAsync(
        string dataFolder,
        string connectionString,
        string draft,
        CancellationToken cancellation
    )
    {
        await using var file = PrivateFiles.Create(draft);
        await using var db = HandLabDb.Open($"{connectionString};Pooling=false;Command Timeout=0");
        await db.Database.OpenConnectionAsync(cancellation);
        await DeletionLock.TakeAsync(db, cancellation);
        await NoteAsync(db, AuditKind.Export, "Began a backup");

        await using var moment = await db.Database.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        var snapshot = await db
            .Database.SqlQuery<string>($"SELECT pg_export_snapshot() AS \"Value\"")
            .SingleAsync(cancellation);
        var (sessions, version) = (
            await db.Sessions.Select(session => session.Id).ToHashSetAsync(cancellation),
            await db.PostgresVersionAsync(cancellation)
        );
        string[] FilesIn(string folder) =>
            Directory.Exists(Path.Combine(dataFolder, folder))
                ?
                [
                    .. Directory
                        .GetFiles(Path.Combine(dataFolder, folder))
                        .Select(path => $"{folder}/{Path.GetFileName(path)}")
                        .Order(),
                ]
                : [];
        var recordings = FilesIn(RecordingStore.FolderName)
            .Where(name => Guid.TryParse(Path.GetFileNameWithoutExtension(name), out var id) && sessions.Contains(id))
            .ToArray();

        using (var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            Dictionary<string, string> hashes = [];
            async Task AddAsync(string name, Stream content)
            {
                // Pictures and the dump are compressed already.
                await using var entry = await zip.CreateEntry(name, CompressionLevel.NoCompression)
                    .OpenAsync(cancellation);
                hashes[name] = await CopyAsync(content, entry, cancellation);
            }

            await PostgresClients.RunAsync(
                "pg_dump",
                version,
                connectionString,
                ["--format=custom", $"--exclude-schema={Assessments.AnalysisQueue.Schema}", $"--snapshot={snapshot}"],
                dump => AddAsync(BackupManifest.Dump, dump)
            );
            foreach (
                var name in recordings
                    .Concat(FilesIn(AccessSetup.KeysFolder))
                    .Where(name => BackupManifest.EntryName().IsMatch(name))
            )
            {
                await using var content = new FileStream(
                    Path.Combine(dataFolder, name),
                    FileMode.Open,
                    FileAccess.Read,
                    FileShare.ReadWrite | FileShare.Delete
                );
                await AddAsync(name, content);
            }

            var manifest = new BackupManifest(
                BackupManifest.CurrentFormat,
                DateTimeOffset.UtcNow,
                version,
                (await db.Database.GetAppliedMigrationsAsync(cancellation)).Last(),
                hashes
            );
            await using var contents = await zip.CreateEntry(BackupManifest.Name).OpenAsync(cancellation);
            await JsonSerializer.SerializeAsync(contents, manifest, JsonSerializerOptions.Web, cancellation);
        }

        file.Flush(flushToDisk: true);
        return $"patients: {await db.Patients.CountAsync(cancellation)}, sessions: {sessions.Count}, recordings: {recordings.Length}";
    }
}
