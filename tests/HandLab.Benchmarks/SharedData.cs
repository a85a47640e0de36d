namespace HandLab.Benchmarks;

/// <summary>The repository, and the reference recordings that may lie beside it.</summary>
internal static class SharedData
{
    public static string RepositoryRoot { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Folder { get; } = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", "data"));

    public static bool IsPresent => Directory.Exists(Folder);

    public static string PathOf(string relative) => Path.Combine(Folder, relative);

    private static string FindRoot(DirectoryInfo? folder) =>
        folder is null ? throw new InvalidOperationException("Run this from a checkout of HandLab.")
        : File.Exists(Path.Combine(folder.FullName, "HandLab.sln")) ? folder.FullName
        : FindRoot(folder.Parent);
}
