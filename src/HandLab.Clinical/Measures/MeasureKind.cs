using HandLab.Clinical.Signals;
using HandLab.Kinematics.Hand;
using HandLab.Tracking;

namespace HandLab.Clinical.Measures;

internal enum Better
{
    Higher,
    Lower,

    /// <summary>A change is a change, and the therapist judges it.</summary>
    Neither,
}

/// <summary>A published figure, with the words that name its source.</summary>
internal sealed record Cited(double Value, string Source);

/// <summary>Something that is measured and followed over time.</summary>
internal sealed record MeasureKind(
    string Joint,
    string Measure,
    string Title,
    string Unit,
    Better Better = Better.Higher,
    int Decimals = 0
)
{
    public string Key => $"{Joint}_{Measure}";

    /// <summary>The heading that it stands under.</summary>
    public string Group { get; init; } = Words(Joint);

    /// <summary>The signal that it is read from, for the review to show.</summary>
    public string? Signal { get; init; }

    /// <summary>It answers "is it getting better?" without its group being opened.</summary>
    public bool IsHeadline { get; init; }

    public Cited? Norm { get; init; }

    /// <summary>More than this is no better: a finger that bends backwards past straight may be deforming.</summary>
    public double Enough { get; init; } = double.PositiveInfinity;

    /// <summary>The least change beyond day-to-day error, when it is tracked and when it is typed in. Null where none is published.</summary>
    public Cited? TrackedError { get; init; }

    public Cited? TypedError { get; init; }

    /// <summary>The values that may be typed in; null if it can only be tracked.</summary>
    public (double Least, double Most)? Typed { get; init; }

    public string Suffix =>
        Unit switch
        {
            Units.Degrees => "°",
            Units.Percent => "%",
            Units.None => "",
            Units.TurningSpeed => "°/s",
            _ => $" {Unit}",
        };

    /// <summary>ulnar_deviation becomes "Ulnar deviation", and ring_pip "Ring PIP".</summary>
    public static string Words(string key) =>
        string.Join(
            ' ',
            key.Split('_')
                .Select(
                    (word, index) =>
                        word is "cmc" or "mcp" or "pip" or "dip" or "ip" ? word.ToUpperInvariant()
                        : index == 0 && word.Length > 0 ? char.ToUpperInvariant(word[0]) + word[1..]
                        : word
                )
        );

    public static string GroupOf(Digit digit) => digit == Digit.Thumb ? "Thumb" : $"{Words(digit.Name())} finger";

    public static MeasureKind Of(AngleKind angle, string direction) =>
        AngleMeasures.All.Single(kind => kind.Joint == angle.Joint && kind.Measure == direction);

    /// <summary>A difference, signed so that more is better.</summary>
    public double Gain(double difference) => Better == Better.Lower ? -difference : difference;

    public string Format(double value) =>
        (Math.Round(value, Decimals, MidpointRounding.AwayFromZero) + 0.0)
            .ToString($"F{Decimals}", System.Globalization.CultureInfo.InvariantCulture)
            .Replace('-', '−') + Suffix;

    /// <summary>Rounded up, so that an uncertainty is never shown smaller than it is.</summary>
    public string FormatBound(double bound) =>
        Format(Math.Ceiling(Math.Round(bound * Math.Pow(10, Decimals), 6)) / Math.Pow(10, Decimals));
}
