using HandLab.Recordings;
using HandLab.Recordings.Imus;
using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Hosting;

namespace HandLab.Server.Uploads;

/// <summary>
/// Holds uploads until they are filed, each in a folder that only its sender can name. A file's name may be a patient's, so it is never part of a path,
/// which a log could show. It lies beside the file, and goes with it.
/// </summary>
internal sealed class UploadStore(ServerOptions options, Caller caller, TimeProvider time)
{
    /// <summary>What stored messages call an upload.</summary>
    public const string Alias = "The file";

    public const long LargestBytes = 4L << 30;

    private const int MostFiles = 16;
    private const long SpareBytes = 1L << 30;
    private const string NameExtension = ".name";

    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(6);

    private readonly string _folder = PrivateFiles.CreateFolder(Path.Combine(options.DataFolder, "uploads"));

    public static string Accepted { get; } = string.Join(',', Upload.Videos.Concat(Upload.Others));

    /// <summary>Streams a file to disk, and keeps it only if it can be read.</summary>
    /// <param name="into">The upload that it joins; null for a new one.</param>
    /// <param name="bytes">If the sender has said.</param>
    public async Task<UploadView> ReceiveAsync(
        Guid? into,
        string? name,
        Stream content,
        long? bytes,
        CancellationToken cancellation
    )
    {
        var extension = Upload
            .Videos.Concat(Upload.Others)
            .FirstOrDefault(known => name?.EndsWith(known, StringComparison.OrdinalIgnoreCase) == true)
            ?? throw RefusalException.Invalid(
                $"The file's name must end in one of {Accepted.Replace(",", ", ")}. Unpack an archive first, and save a workbook as CSV."
            );
        var (id, earlier) = (into ?? Guid.NewGuid(), into is null ? [] : FilesOf(into.Value));
        if (earlier.Length == MostFiles || bytes > LargestBytes)
        {
            throw new RefusalException(
                StatusCodes.Status413PayloadTooLarge,
                $"An upload may have {MostFiles} files, each of at most {LargestBytes >> 30} GB."
            );
        }

        if (new DriveInfo(_folder).AvailableFreeSpace < SpareBytes + (bytes ?? 0))
        {
            throw new RefusalException(
                StatusCodes.Status507InsufficientStorage,
                "The server's disk is too full for this file. Tell your administrator."
            );
        }

        var path = Path.Combine(PrivateFiles.CreateFolder(FolderOf(id)), Guid.CreateVersion7() + extension);
        try
        {
            await using (var file = File.Create(path))
                await content.CopyToAsync(file, cancellation);
            await File.WriteAllTextAsync(
                path + NameExtension,
                name!.Length > extension.Length
                    ? string.Concat(Path.GetFileName(name).Where(letter => !char.IsControl(letter)).TakeLast(200))
                    : Alias,
                cancellation
            );
            return await ReadAsync(id, new(), upload => upload.Describe(), cancellation);
        }
        catch
        {
            File.Delete(path + NameExtension);
            File.Delete(path);
            if (into is null)
                Discard(id);
            throw;
        }
    }

    /// <summary>Reads the upload and hands it over, off the caller's thread.</summary>
    public async Task<T> ReadAsync<T>(Guid id, ImuHints hints, Func<Upload, T> use, CancellationToken cancellation)
    {
        var files = FilesOf(id);
        try
        {
            return await Task.Run(() => use(new(id, files, hints)), cancellation);
        }
        catch (BadInputException refusal)
        {
            throw RefusalException.Invalid(Upload.Rename((refusal as ImuQuestion)?.Question ?? refusal.Message, files));
        }
    }

    public void Discard(Guid id)
    {
        if (Directory.Exists(FolderOf(id)))
            Directory.Delete(FolderOf(id), recursive: true);
    }

    private string FolderOf(Guid id) => Path.Combine(_folder, $"{id}.{caller.UserId}");

    /// <summary>In the order in which they came. Two phones' files have the same names, and the second of each name belongs to the second phone.</summary>
    private ExportFile[] FilesOf(Guid id)
    {
        var files = (Directory.Exists(FolderOf(id)) ? Directory.GetFiles(FolderOf(id), "*" + NameExtension) : [])
            .Order()
            .Select(path => new ExportFile(path[..^NameExtension.Length], File.ReadAllText(path)))
            .ToArray();
        return files.Length == 0
            ? throw new RefusalException(
                StatusCodes.Status404NotFound,
                "The upload has expired, or was already filed. Upload the file again."
            )
            :
            [
                .. files.Select(
                    (file, index) =>
                        files.Take(index).Count(other => other.Name == file.Name) is > 0 and var before
                            ? file with
                            {
                                Name = $"{before + 1}/{file.Name}",
                            }
                            : file
                ),
            ];
    }

    public void DiscardAbandoned()
    {
        foreach (
            var entry in new DirectoryInfo(_folder)
                .GetFileSystemInfos()
                .Where(entry => time.GetUtcNow() - entry.LastWriteTimeUtc > Lifetime)
        )
        {
            PrivateFiles.Delete(entry);
        }
    }
}
