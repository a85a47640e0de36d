using System.Text.RegularExpressions;

namespace HandLab.Server.Backups;

/// <summary>The table of contents of a backup. docs/formats.md describes the file.</summary>
/// <param name="Migration">The last that the database had been through.</param>
/// <param name="Sha256">Of every other entry, by its name.</param>
internal sealed partial record BackupManifest(
    int FormatVersion,
    DateTimeOffset MadeAt,
    int PostgresVersion,
    string Migration,
    IReadOnlyDictionary<string, string> Sha256
)
{
    public const int CurrentFormat = 1;
    public const string Name = "manifest.json",
        Dump = "database.dump";

    /// <summary>No other name is unpacked, so none can lead out of the data folder.</summary>
    [GeneratedRegex(@"\A(database\.dump|(recordings|keys)/[a-z0-9-]+\.[a-z]+)\z")]
    public static partial Regex EntryName();
}
