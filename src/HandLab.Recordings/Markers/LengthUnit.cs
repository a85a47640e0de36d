using HandLab.Recordings.Tables;

namespace HandLab.Recordings.Markers;

internal static class LengthUnit
{
    public const double Millimetre = 0.001;

    /// <summary>The unit's size in metres.</summary>
    /// <param name="place">The file and the place in it, for the message.</param>
    public static double Metres(string unit, string place) =>
        TextFile
            .NameKey(unit.Replace('µ', 'u').Replace('μ', 'u').Replace('\ufffd', 'u'))
            .Replace("meter", "metre")
            .TrimEnd('s') switch
        {
            "mm" or "millimetre" => Millimetre,
            "cm" or "centimetre" => 0.01,
            "dm" => 0.1,
            "m" or "metre" => 1,
            "in" or "inch" or "inche" => 0.0254,
            _ => throw new BadInputException(
                $"{place}: the unit \"{MarkerNames.Safe(unit)}\" is not one of mm, cm, dm, m and in. Export the markers in one of those."
            ),
        };
}
