using HandLab.Clinical.Measures;
using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using HandLab.Kinematics.Measures;
using HandLab.Tracking;

namespace HandLab.Tests.Clinical;

/// <summary>Signals that are given as formulas, to test the scoring apart from the trackers.</summary>
internal static class Scripted
{
    public static Signal Signal(
        string name,
        double seconds,
        Func<double, double> value,
        string unit = Units.Degrees,
        double sd = 1,
        string method = "markers"
    ) =>
        new(
            name,
            unit,
            Method.Named(method),
            1,
            [
                .. Enumerable
                    .Range(0, (int)(seconds * 30))
                    .Select(frame =>
                        (
                            frame / 30.0,
                            value(frame / 30.0) is var now && double.IsNaN(now) ? default(Estimate?) : new(now, sd)
                        )
                    ),
            ]
        );

    /// <summary>Each value is held for a second.</summary>
    public static Signal Holds(string name, params double[] values) =>
        Signal(name, values.Length, time => values[(int)time]);

    public static Scorecard Score(AssessmentPlan plan, params Signal[] signals) =>
        plan.Definition.Score(new(plan, signals));

    public static Finding Get(this Scorecard card, string key) =>
        Assert.Single(card.Findings, finding => finding.Kind.Key == key);

    public static double MinimumJerk(double share) =>
        Math.Clamp(share, 0, 1) is var x ? x * x * x * (10 - 15 * x + 6 * x * x) : 0;
}
