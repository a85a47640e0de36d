using System.Text;
using System.Text.RegularExpressions;

namespace HandLab.Tracking.Media;

/// <summary>Names the codec of a video that the decoder gave up on, since the decoder does not.</summary>
internal static partial class VideoCodec
{
    // A container describes its tracks near its start or its end.
    private const int SearchedBytes = 8 << 20;

    private static readonly string[] Decodable =
    [
        "avc1",
        "avc3",
        "hvc1",
        "hev1",
        "mp4v",
        "vp08",
        "vp09",
        "V_MPEG4/ISO/AVC",
        "V_MPEGH/ISO/HEVC",
        "V_VP8",
        "V_VP9",
    ];

    /// <summary>Null if it names none, or one that can be decoded, so that the fault lies elsewhere.</summary>
    public static string? Undecodable(string path)
    {
        using var file = File.OpenRead(path);
        string Read(long from)
        {
            var bytes = new byte[Math.Min(SearchedBytes, file.Length)];
            file.Position = from;
            file.ReadExactly(bytes);
            return Encoding.Latin1.GetString(bytes);
        }

        var tag = Tag().Match(Read(0) + Read(Math.Max(0, file.Length - SearchedBytes))).Groups["tag"].Value;
        return tag switch
        {
            "av01" or "V_AV1" => "AV1",
            "vvc1" or "vvi1" or "V_MPEGI/ISO/VVC" => "VVC (H.266)",
            "aprn" or "aprh" => "ProRes RAW",
            "encv" => "which is encrypted",
            _ => tag.Length == 0 || Decodable.Contains(tag) ? null : tag,
        };
    }

    /// <summary>MP4's first sample entry after a video media header, or Matroska's CodecID element.</summary>
    [GeneratedRegex(
        @"vmhd.{0,400}?stsd.{12}(?<tag>[\w\- ]{4})|\x86[\x83-\xA0](?<tag>V_[A-Z0-9/]{3,20})",
        RegexOptions.Singleline | RegexOptions.ECMAScript
    )]
    private static partial Regex Tag();
}
