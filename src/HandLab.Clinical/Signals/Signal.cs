using HandLab.Kinematics.Measures;
using HandLab.Tracking;

namespace HandLab.Clinical.Signals;

internal static class Units
{
    public const string Degrees = "deg",
        Millimetres = "mm",
        Percent = "%",
        Seconds = "s",
        Hertz = "Hz",
        Speed = "mm/s",
        TurningSpeed = "deg/s",
        Kilograms = "kg",
        None = "";
}

/// <summary>One tracked quantity in the clinic's units, in seconds from the recording's start. A null was not observed.</summary>
internal sealed record Signal(
    string Name,
    string Unit,
    Method Method,
    int MethodVersion,
    (double Time, Estimate? Value)[] Points
)
{
    // In degrees or millimetres: how close to an end a loss of tracking must be to cast doubt on it.
    private const double NearEnd = 5;

    public AssessmentPlan Plan { get; init; } = new();

    public bool ZeroIsDoubtful { get; init; }

    /// <summary>
    /// Its value in each posture that was held; empty unless it is an angle of a digit that was fitted to holds.
    /// </summary>
    public IReadOnlyList<HeldValue> Holds { get; init; } = [];

    /// <summary>The stretches that the plan lets count.</summary>
    public Trace[] Pieces =>
        [.. Counted().Select(piece => Trace.Of(piece.Select(point => (point.Time, point.Value?.Value ?? double.NaN))))];

    /// <summary>All of it, whatever the plan leaves out.</summary>
    public Trace Whole => Trace.Of(Points.Select(point => (point.Time, point.Value?.Value ?? double.NaN)));

    /// <summary>The furthest held values. Each piece stands alone, so that leaving something out is not taken for lost tracking.</summary>
    public (RangeEnd? Minimum, RangeEnd? Maximum) Range()
    {
        var ranges = Counted()
            .Select(piece =>
            {
                var range = new HeldRange(NearEnd);
                piece.ForEach(point => range.Add(point.Time, point.Value));
                return range;
            })
            .ToArray();
        return (
            ranges.Select(range => range.Minimum).MinBy(end => end?.Estimate.Value ?? double.PositiveInfinity),
            ranges.Select(range => range.Maximum).MaxBy(end => end?.Estimate.Value ?? double.NegativeInfinity)
        );
    }

    /// <summary>The sum of signals from one tracker, where all of them were observed.</summary>
    public static Signal Sum(IReadOnlyList<Signal> parts, Func<double, double> each) =>
        parts[0] with
        {
            Points =
            [
                .. parts[0]
                    .Points.Select(
                        (point, index) =>
                            (
                                point.Time,
                                parts.Aggregate((Estimate?)new Estimate(0, 0), (sum, part) =>
                                    sum is { } total && part.Points[index].Value is { } value
                                        ? new(total.Value + each(value.Value), double.Hypot(total.Sd, value.Sd))
                                        : null
                                )
                            )
                    ),
            ],
        };

    private List<List<(double Time, Estimate? Value)>> Counted()
    {
        List<List<(double, Estimate?)>> pieces =
        [
            [],
        ];
        foreach (var point in Points)
        {
            if (Plan.Counts(point.Time))
                pieces[^1].Add(point);
            else if (pieces[^1].Count > 0)
                pieces.Add([]);
        }

        return pieces.FindAll(piece => piece.Count > 0);
    }
}
