using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;

namespace HandLab.Clinical.Measures;

/// <summary>Every kind of measure, in the order in which they are shown.</summary>
internal static class MeasureCatalog
{
    /// <summary>The group of the instruments that are only ever typed in.</summary>
    public const string Scores = "Strength and scores";

    private const string InStroke =
        "the smallest real difference in 62 patients with stroke, on the side where it is larger (doi:10.1177/1545968308331146)";
    private const string Important =
        "the least change that mattered to patients with non-traumatic conditions (Sorensen 2013), which is not a measurement error";

    /// <summary>Scores only: the instruments' items belong to their authors.</summary>
    private static readonly MeasureKind[] Instruments =
    [
        Instrument("grip", "strength", "Grip strength", Units.Kilograms, Better.Higher, 150, new(4.7, InStroke)) with
        {
            Decimals = 1,
        },
        Instrument(
            "fugl_meyer",
            "upper_extremity",
            "Fugl-Meyer, upper extremity",
            Units.None,
            Better.Higher,
            66,
            new(
                6.82,
                "the minimal detectable change in the first six weeks after a moderate to severe stroke (doi:10.1177/15459683231186985)"
            )
        ),
        Instrument("jebsen_taylor", "total_time", "Jebsen-Taylor, total time", Units.Seconds, Better.Lower, 3600, null),
        Instrument("box_and_block", "blocks", "Box and Block", Units.None, Better.Higher, 150, new(7.8, InStroke)),
        Instrument("nine_hole_peg", "time", "Nine Hole Peg", Units.Seconds, Better.Lower, 600, new(32.8, InStroke)) with
        {
            Decimals = 1,
        },
        Instrument("quickdash", "score", "QuickDASH", Units.None, Better.Lower, 100, new(14, Important)) with
        {
            Decimals = 1,
        },
        Instrument("prwe", "score", "PRWE", Units.None, Better.Lower, 100, new(14, Important)) with
        {
            Decimals = 1,
        },
    ];

    private static readonly Dictionary<(string, string), (int Order, MeasureKind Kind)> ByName = Protocol
        .All.SelectMany(protocol => protocol.Measures)
        .Concat(AngleMeasures.All)
        .Concat(Instruments)
        .Distinct()
        .GroupBy(kind => kind.Group)
        .OrderBy(group => group.Key != "Wrist")
        .SelectMany(group => group)
        .Index()
        .ToDictionary(entry => (entry.Item.Joint, entry.Item.Measure), entry => (entry.Index, entry.Item));

    public static IReadOnlyList<MeasureKind> All { get; } =
    [.. ByName.Values.OrderBy(entry => entry.Order).Select(entry => entry.Kind)];

    public static MeasureKind? Find(string? joint, string? measure) =>
        ByName.GetValueOrDefault((joint ?? "", measure ?? "")).Kind;

    /// <summary>A stored measure whose protocol has since been removed is still shown, by its own name.</summary>
    public static MeasureKind Describe(string joint, string measure, string unit) =>
        Find(joint, measure) ?? new(joint, measure, MeasureKind.Words($"{joint}_{measure}"), unit, Better.Neither, 1);

    public static int OrderOf(MeasureKind kind) =>
        ByName.TryGetValue((kind.Joint, kind.Measure), out var entry) ? entry.Order : int.MaxValue;

    private static MeasureKind Instrument(
        string name,
        string measure,
        string title,
        string unit,
        Better better,
        double most,
        Cited? error
    ) =>
        new(name, measure, title, unit, better)
        {
            Group = Scores,
            IsHeadline = true,
            Typed = (unit == Units.Seconds ? 1 : 0, most),
            TypedError = error,
        };
}
