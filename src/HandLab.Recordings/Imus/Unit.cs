using System.Globalization;
using System.Text.RegularExpressions;
using HandLab.Recordings.Tables;

namespace HandLab.Recordings.Imus;

/// <summary>What a column of an IMU's table holds.</summary>
internal enum Quantity
{
    Other,

    /// <summary>Only x, y or z. Something else must tell which sensor it is.</summary>
    Unnamed,
    Acceleration,

    /// <summary>The part of the acceleration that a phone puts down to gravity.</summary>
    Gravity,
    AngularVelocity,
    Time,
    Counter,

    /// <summary>Says which sensor a row is from.</summary>
    Label,
}

/// <param name="Scale">To m/s², rad/s or seconds.</param>
internal sealed partial record Unit(Quantity Quantity, string Name, double Scale)
{
    public const double StandardGravity = 9.80665;

    public static readonly Unit MetresPerSecondSquared = new(Quantity.Acceleration, "m/s²", 1),
        G = new(Quantity.Acceleration, "g", StandardGravity),
        MilliG = new(Quantity.Acceleration, "mg", StandardGravity / 1000);
    public static readonly Unit RadiansPerSecond = new(Quantity.AngularVelocity, "rad/s", 1),
        DegreesPerSecond = new(Quantity.AngularVelocity, "°/s", Math.PI / 180);
    public static readonly Unit Seconds = new(Quantity.Time, "seconds", 1),
        Milliseconds = new(Quantity.Time, "milliseconds", 1e-3);
    public static readonly Unit Microseconds = new(Quantity.Time, "microseconds", 1e-6),
        Nanoseconds = new(Quantity.Time, "nanoseconds", 1e-9);

    private static readonly Dictionary<string, Unit> Spellings = new (Unit Unit, string Keys)[]
    {
        (MetresPerSecondSquared, "ms2 mss mps2 mpss msec2 mpers2"),
        (G, "g gs gforce"),
        (MilliG, "mg millig"),
        (new(Quantity.Acceleration, "cm/s²", 0.01), "cms2"),
        (new(Quantity.Acceleration, "mm/s²", 0.001), "mms2"),
        (new(Quantity.Acceleration, "ft/s²", 0.3048), "fts2"),
        (RadiansPerSecond, "rads radsec radps rads1 radpers radianss radianssec radianssecond radianspersecond"),
        (
            DegreesPerSecond,
            "degs dps degsec degs1 degps degpers degrees degreess degreessec degreessecond degreespersecond grads"
        ),
        (new(Quantity.AngularVelocity, "m°/s", Math.PI / 180_000), "mdps mdegs"),
        (new(Quantity.AngularVelocity, "mrad/s", 0.001), "mrads"),
        (new(Quantity.AngularVelocity, "rpm", Math.Tau / 60), "rpm"),
        (Seconds, "s sec secs seconds sekunden"),
        (Milliseconds, "ms msec msecs millis millisec milliseconds"),
        (Microseconds, "us usec micros microsec microseconds"),
        (Nanoseconds, "ns nsec nsecs nanos nanosec nanoseconds"),
        (new(Quantity.Time, "minutes", 60), "min minutes"),
    }
        .SelectMany(entry => entry.Keys.Split(' ').Select(key => KeyValuePair.Create(key, entry.Unit)))
        .ToDictionary();

    /// <summary>Null for what is no unit that an IMU's table uses.</summary>
    public static Unit? Find(string text) => Spellings.GetValueOrDefault(TextFile.NameKey(InAscii(text)));

    /// <summary>A unit that a user typed. A factor may stand before it, for raw counts: 0.061deg/s.</summary>
    public static Unit? Typed(string? text, Quantity quantity)
    {
        if (string.IsNullOrWhiteSpace(text))
            return null;
        var parts = FactorAndUnit().Match(text);
        var factor = parts.Groups[1].Success
            ? double.Parse(parts.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 1;
        var examples = quantity switch
        {
            Quantity.Time => "time, such as s, ms or us",
            Quantity.Acceleration => "acceleration, such as m/s2, g or mg",
            _ => "angular velocity, such as rad/s or deg/s",
        };
        return
            Find(parts.Groups[2].Value) is { } unit
            && unit.Quantity == quantity
            && (quantity == Quantity.Acceleration ? Math.Abs(factor) : factor) is > 0 and < 1e9
            ? new(quantity, text.Trim(), factor * unit.Scale)
            : throw new BadInputException($"\"{text}\" is not a unit of {examples}.");
    }

    /// <summary>A sign is told by where it stands, so that it is the same in any code page.</summary>
    public static string InAscii(string text) =>
        Micro()
            .Replace(
                Degree()
                    .Replace(
                        Squared()
                            .Replace(
                                string.Concat(
                                    text.Select(sign => sign is >= '！' and <= '～' ? (char)(sign - '！' + '!') : sign)
                                ),
                                "2"
                            ),
                        "deg"
                    ),
                "u"
            );

    [GeneratedRegex(@"^\s*(-?\d*[.,]?\d+(?:e-?\d+)?)?(.*)$", RegexOptions.Singleline | RegexOptions.ECMAScript)]
    private static partial Regex FactorAndUnit();

    [GeneratedRegex(@"(?<=m\W?s(ec)?)[^\x00-\x7F]+")]
    private static partial Regex Squared();

    [GeneratedRegex(@"[^\x00-\x7F]+(?= ?/ ?s)")]
    private static partial Regex Degree();

    [GeneratedRegex(@"(?<![A-Za-z])Â?[µμ\uFFFD](?=s(ec)?\b)")]
    private static partial Regex Micro();
}
