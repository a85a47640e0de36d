using System.Reflection;
using System.Security.Cryptography;
using HandLab.Recordings;

namespace HandLab.Tracking.Fingers.Networks;

/// <summary>The networks' files. One changed weight would still parse, and give wrong angles, so only the very bytes that weights.targets pins are read.</summary>
internal static class Weights
{
    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "networks");

    /// <param name="name">The one that it has in weights.targets.</param>
    public static byte[] Read(string path, string name)
    {
        var pinned = typeof(Weights)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(entry => entry.Key == name)
            .Value;
        return
            File.Exists(path)
            && File.ReadAllBytes(path) is var bytes
            && Convert.ToHexStringLower(SHA256.HashData(bytes)) == pinned
            ? bytes
            : throw new BadInputException($"{path}: is missing or damaged. Build or install HandLab again.");
    }
}
