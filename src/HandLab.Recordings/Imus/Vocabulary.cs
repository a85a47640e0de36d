using System.Text.RegularExpressions;
using HandLab.Recordings.Streams;

namespace HandLab.Recordings.Imus;

/// <summary>The words by which columns and files say what they hold.</summary>
internal static partial class Vocabulary
{
    /// <summary>Of a name that says that gravity was removed.</summary>
    public const int LinearRank = 4;

    private static readonly string[] Qualifiers =
    [
        "total",
        "linear",
        "lin",
        "free",
        "user",
        "body",
        "uncalibrated",
        "uncal",
        "calibrated",
        "cal",
        "raw",
        "ln",
        "wr",
        "axis",
        "value",
        "values",
        "data",
        "motion",
        "sensor",
        "rate",
        "velocity",
        "vel",
        "speed",
        "with",
        "without",
        "force",
        "f",
        "in",
    ];

    /// <summary>Split at punctuation, capitals and digits, in lower case: AccX1 is acc, x, 1.</summary>
    public static string[] Words(string text) =>
        [.. Word().Matches(text).Select(match => match.Value.ToLowerInvariant())];

    /// <summary>Other where no word tells.</summary>
    public static Quantity QuantityOf(IReadOnlyCollection<string> words) =>
        words.Any(word => Derived().IsMatch(word)) ? Quantity.Other
        : words.Contains("gravity") || words.Contains("grav")
            ? words.Contains("with") || words.Contains("without") || words.Contains("including") ? Quantity.Acceleration
                : Quantity.Gravity
        : words.Any(word => Accelerometer().IsMatch(word))
            ? words.Contains("angular") ? Quantity.Other
                : Quantity.Acceleration
        : words.Any(word => Gyroscope().IsMatch(word)) || (words.Contains("rate") && words.Contains("rotation"))
            ? Quantity.AngularVelocity
        : Quantity.Other;

    /// <summary>A magnetometer's, an orientation's or the like.</summary>
    public static bool NamesSomethingElse(IEnumerable<string> words) => words.Any(word => Derived().IsMatch(word));

    /// <summary>The words that are left to tell one sensor from another.</summary>
    public static string[] Identifying(IEnumerable<string> words) =>
        [
            .. words.Where(word =>
                !Qualifiers.Contains(word)
                && word is not ("rotation" or "a" or "g" or "w" or "as")
                && QuantityOf([word]) == Quantity.Other
            ),
        ];

    /// <summary>Where an export offers several of one quantity, the lowest is tried first.</summary>
    public static int Rank(IReadOnlyCollection<string> words) =>
        words.Contains("total") ? 0
        : words.Intersect(["linear", "lin", "free", "user", "body", "without"]).Any() ? LinearRank
        : words.Intersect(["uncalibrated", "uncal", "raw"]).Any() ? 3
        : words.Contains("a") || (words.Contains("g") && words.Count == 1) ? 2
        : 1;

    /// <summary>The one place that the words name. A finger comes before the hand that it is on.</summary>
    public static ImuPlace? PlaceIn(IEnumerable<string> words)
    {
        var named = Enum.GetValues<ImuPlace>().Where(place => words.Contains(place.Name())).ToArray();
        return named is [var only] ? only
            : named is [ImuPlace.Hand, var digit] ? digit
            : null;
    }

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{Lo}+|\d+")]
    private static partial Regex Word();

    [GeneratedRegex("^(acc|accs|acl|accl|acce|accel.*|accél.*|acel.*|beschl.*|gforce|gf|加速度.*)$")]
    private static partial Regex Accelerometer();

    [GeneratedRegex("^(gy|gyr.*|giro.*|omega|angular.*|angvel|rotationrate|drehrate|winkelgeschw.*|角速度.*)$")]
    private static partial Regex Gyroscope();

    [GeneratedRegex(
        "^(mag|magn.*|quat.*|euler|orientation|angle|position|pos|bias|drift|offset|mean|std|var|covariance|range|earth)$"
    )]
    private static partial Regex Derived();
}
