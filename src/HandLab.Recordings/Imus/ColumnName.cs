using System.Text.RegularExpressions;

namespace HandLab.Recordings.Imus;

/// <summary>What a header says of one column, however it is spelled: "AccX(g)", "x_gyro", "Gyroscope Z (deg/s)", "TIME [ms]".</summary>
/// <param name="Axis">0 to 2; null for a column that is no part of a vector.</param>
/// <param name="Words">Without the axis and the unit.</param>
internal sealed partial record ColumnName(string Text, Quantity Quantity, int? Axis, Unit? Unit, string[] Words)
{
    private static readonly string[] Axes = ["x", "y", "z"],
        Letters = ["a", "g", "w", "as", "f"];

    public bool IsOfImu =>
        Quantity is Quantity.Unnamed or Quantity.Acceleration or Quantity.Gravity or Quantity.AngularVelocity;

    /// <param name="unitCell">What a row of units has below it.</param>
    public static ColumnName Parse(string text, string unitCell = "")
    {
        var ascii = Unit.InAscii(text);
        var bracket = Bracketed().Match(ascii);
        var unit = bracket.Success ? Unit.Find(bracket.Value) : null;
        var words = Vocabulary.Words(unit is null ? ascii : ascii.Replace(bracket.Value, " "));
        words = words.Any(Axes.Contains) ? words : [.. words.SelectMany(SplitOffAxis)];
        unit ??= Unit.Find(unitCell);
        return words.Where(Axes.Contains).ToArray() is [var axis] && unit != Unit.Seconds
            ? OfVector(text, axis, unit, words)
            : OfScalar(text, unit, words);
    }

    /// <summary>For words that are written as one: ax, accx, xgyro.</summary>
    private static string[] SplitOffAxis(string word)
    {
        static bool IsStem(string stem) => Letters.Contains(stem) || Vocabulary.QuantityOf([stem]) != Quantity.Other;
        return word.Length < 2 ? [word]
            : Axes.Contains(word[^1..]) && IsStem(word[..^1]) ? [word[..^1], word[^1..]]
            : Axes.Contains(word[..1]) && IsStem(word[1..]) ? [word[1..], word[..1]]
            : [word];
    }

    private static ColumnName OfVector(string text, string axis, Unit? unit, string[] words)
    {
        // Without brackets the unit follows the axis: the g of acc_x_g is one, and that of imu_gx is not.
        for (var first = Array.IndexOf(words, axis) + 1; unit is null && first < words.Length; first++)
        {
            if (Unit.Find(string.Concat(words[first..])) is { Quantity: not Quantity.Time } trailing)
                (unit, words) = (trailing, words[..first]);
        }

        words = [.. words.Where(word => word != axis)];
        var isGForce = words.Contains("g") && (words.Contains("f") || words.Contains("force"));
        unit = unit?.Quantity == Quantity.Time ? null : unit ?? (isGForce ? Unit.G : null);
        var quantity = Vocabulary.QuantityOf(words) switch
        {
            not Quantity.Other and var named => named,
            _ when Vocabulary.NamesSomethingElse(words) => Quantity.Other,
            _ when unit is not null => unit.Quantity,
            _ when words.Contains("a") => Quantity.Acceleration,
            _ when words.Intersect(["g", "w", "as"]).Any() => Quantity.AngularVelocity,
            _ => Vocabulary.Identifying(words).Length == 0
            && !words.Intersect(["vel", "velocity", "speed", "rotation", "force", "f"]).Any()
                ? Quantity.Unnamed
                : Quantity.Other,
        };
        return new(text, quantity, Array.IndexOf(Axes, axis), unit, words);
    }

    private static ColumnName OfScalar(string text, Unit? unit, string[] words)
    {
        unit = unit
            ?? Unit.Find(string.Concat(words))
            ?? words.Select(Unit.Find).LastOrDefault(found => found?.Quantity == Quantity.Time);
        var name = string.Concat(words);
        var quantity =
            Interval().IsMatch(name) ? Quantity.Other
            : words.Any(word => Time().IsMatch(word))
            || (unit?.Quantity == Quantity.Time && words.Length == 1 && name is not ("min" or "minutes"))
                ? Quantity.Time
            : Counter().IsMatch(name) ? Quantity.Counter
            : Label().IsMatch(name) ? Quantity.Label
            : Quantity.Other;
        return new(text, quantity, null, unit?.Quantity == Quantity.Time ? unit : null, words);
    }

    [GeneratedRegex(@"[(\[].*[)\]]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(
        "^(t|ts|.*time|.*timestamp.*|sampletime.*|times|stamp|epoch|elapsed|unix|zeit|zeitstempel|temps|tiempo|tempo|tijd|时间)$"
    )]
    private static partial Regex Time();

    [GeneratedRegex("^dt|delta|diff|duration|interval|period|latency")]
    private static partial Regex Interval();

    [GeneratedRegex(
        "^((packet|sample|frame|logging)(s|counter|count|number|index|id|no|nr|n|samplen)?|counter|count|cnt|seq|sequence|sequencenumber|index|idx|n)$"
    )]
    private static partial Regex Counter();

    [GeneratedRegex("^((device|sensor|imu|node)(name|id|type|tag)?|id|type)$")]
    private static partial Regex Label();
}
