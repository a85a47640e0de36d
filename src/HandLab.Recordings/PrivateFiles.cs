namespace HandLab.Recordings;

/// <summary>Files and folders that hold patient data or secrets, and so belong to their owner alone.</summary>
internal static class PrivateFiles
{
    public const string LockName = "lock";

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>A folder under the user's local data, such as ~/.local/share/handlab/server.</summary>
    public static string DefaultFolder(string name) =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "handlab",
            name
        );

    public static string CreateFolder(string path) =>
        OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(path).FullName
            : Directory.CreateDirectory(path, OwnerOnly | UnixFileMode.UserExecute).FullName;

    public static FileStream Create(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = OwnerOnly;
        return new(path, options);
    }

    public static void Delete(FileSystemInfo entry)
    {
        if (entry is DirectoryInfo folder)
            folder.Delete(recursive: true);
        else
            entry.Delete();
    }

    /// <summary>Replaces the file in one step, so a crash leaves the old text or the new.</summary>
    public static void WriteText(string path, string text)
    {
        var draft = path + ".new";
        using (var file = Create(draft))
        {
            file.Write(System.Text.Encoding.UTF8.GetBytes(text));
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);
    }

    /// <summary>Creates the folder and keeps other processes out of it until disposed or this process ends.</summary>
    /// <param name="isShared">Lets in others that share it too.</param>
    public static IDisposable Claim(string folder, string claimant, bool isShared = false)
    {
        try
        {
            CreateFolder(folder);
            var path = Path.Combine(folder, LockName);
            try
            {
                return new FileStream(
                    path,
                    FileMode.OpenOrCreate,
                    isShared ? FileAccess.Read : FileAccess.ReadWrite,
                    isShared ? FileShare.Read : FileShare.None
                );
            }
            catch (IOException error) when (File.Exists(path))
            {
                throw new BadInputException(
                    $"{folder}: another {claimant} is using this folder. Stop it, or choose another folder with --data.",
                    error
                );
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                $"{folder}: cannot be used as a data folder ({error.Message}) Choose another with --data.",
                error
            );
        }
    }
}
