using System.Security.Cryptography;
using System.Text;

namespace HandLab.Server.Access;

internal static class Secrets
{
    // No letters or digits that are mistaken for each other when read aloud or copied by hand.
    private const string Alphabet = "abcdefghjkmnpqrstuvwxyz23456789";

    /// <summary>Random groups of four, such as k7mq-x3ab. Each group is almost 20 bits.</summary>
    public static string Readable(int groups) =>
        string.Join('-', Enumerable.Range(0, groups).Select(_ => RandomNumberGenerator.GetString(Alphabet, 4)));

    /// <summary>For secrets that we generated, which are too random to need a slow hash. Case, spaces and dashes do not count.</summary>
    public static string Hash(string secret) =>
        Convert.ToHexStringLower(
            SHA256.HashData(
                Encoding.UTF8.GetBytes(string.Concat(secret.Where(char.IsLetterOrDigit)).ToLowerInvariant())
            )
        );
}
