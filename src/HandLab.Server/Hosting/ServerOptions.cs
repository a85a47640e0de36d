namespace HandLab.Server.Hosting;

/// <param name="Urls">Separated by semicolons; null for a worker, which listens nowhere.</param>
/// <param name="DataFolder">Holds the recordings, the sign-in keys and any private database.</param>
internal sealed record ServerOptions(string? Urls, string DataFolder)
{
    public const string DefaultUrls = "http://127.0.0.1:5280";

    /// <summary>False leaves the analyses to other servers and workers.</summary>
    public bool Analyses { get; init; } = true;
}
