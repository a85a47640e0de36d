using HandLab.Benchmarks.Rendering;
using HandLab.Clinical.Assessing;
using HandLab.Clinical.Measures;
using HandLab.Kinematics;
using HandLab.Kinematics.Hand;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Tracking;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>The protocol tables of docs/accuracy.md.</summary>
internal static class ProtocolReport
{
    private const int Cycles = 10,
        HandsForEachView = 8;

    public static IReadOnlyList<Finding> Assess(IReadingSource source, string protocol, TrackingOptions options) =>
        Outcome.Of(SessionPipeline.Analyze(source, options, smooth: true), new(protocol)).Card.Findings;

    public static double ValueOf(this IEnumerable<Finding> findings, string key) =>
        findings.FirstOrDefault(finding => finding.Kind.Key == key)?.Value ?? double.NaN;

    /// <summary>Like a phone's clip of a seated person: upright, 60 frames a second, and a hand about 150 pixels long.</summary>
    public static void PrintRepeated()
    {
        Console.WriteLine(
            "| Movement | View | Rate | Counted, of 10 | Rate read | Decay, true | read | Halts |\n|---|---|--:|--:|--:|--:|--:|--:|"
        );
        (bool IsTapping, double Turn, double Hertz, double LastSize, double OthersBent)[] clips =
        [
            (true, 60, 2, 1, 0),
            (true, 85, 4, 1, 0),
            (true, 30, 3, 0.4, 0),
            (true, 0, 4, 1, 0),
            (true, 70, 3, 0.25, 50),
            (true, 110, 3.5, 1, 50),
            (true, -60, 2.5, 0.6, 0),
            (true, 45, 4, 0.5, 25),
            (false, 0, 2, 1, 0),
            (false, 40, 4, 0.5, 0),
            (false, 80, 3, 1, 0),
            (false, 170, 2.5, 0.4, 0),
        ];
        foreach (var (index, (isTapping, turn, hertz, lastSize, othersBent)) in clips.Index())
        {
            var scene = new FingerScene(800 + index)
            {
                Side = (Side)(index % 2),
                Turn = turn,
                Roll = 25 * (index % 3),
                Skin = Scene.SkinTones[index % Scene.SkinTones.Count],
                HasDepth = false,
                Size = new(720, 1280),
                Distance = 1.3,
                FrameRate = 60,
                Seconds = 1 + Cycles / hertz,
                Shift = _ => new(0.15, -0.1, 0),
            };
            var (closure, part) = (Exercises.Cycles(hertz, Cycles, lastSize), isTapping ? "tapping" : "open_close");
            var findings = Assess(
                isTapping ? scene.Pinching(Digit.Index, closure, othersBent) : scene.Closing(closure),
                isTapping ? "finger-tapping" : "open-close",
                new(scene.Side) { MeasuresFingers = true }
            );
            Console.WriteLine(
                $"| {(isTapping ? "tapping" : "open-close")}{(othersBent > 0 ? ", other fingers bent" : "")} | {turn}° | {hertz} Hz | {findings.ValueOf($"{part}_count")} | {findings.ValueOf($"{part}_rate"):0.00} "
                    + $"| {double.Lerp(1, lastSize, 0.15) / double.Lerp(1, lastSize, 0.85):0.00} | {findings.ValueOf($"{part}_amplitude_decay"):0.00} | {findings.ValueOf($"{part}_halts")} |"
            );
        }
    }

    public static void PrintTotals()
    {
        Console.WriteLine(
            "| Sensors | Total motion, mean error | Worst | Bound holds | Totals given  | Tip to palm in a fist | Thumb's gap, touching | Gap of 25 mm, error | Bound holds |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|"
        );
        foreach (
            var options in new[] { true, false }.Select(depth => new TrackingOptions(Side.Right)
            {
                MeasuresFingers = true,
                UseDepth = depth,
            })
        )
        {
            var (totals, fists, touching, apart) = (
                new List<Scored>(),
                new List<double>(),
                new List<double>(),
                new List<Scored>()
            );
            foreach (
                var (hand, finger) in from hand in Enumerable.Range(0, HandsForEachView)
                from finger in Digits.Fingers
                select (hand, finger)
            )
            {
                var scene = new FingerScene(700 + 10 * hand + (int)finger)
                {
                    Turn = 25 + 8 * (int)finger,
                    Skin = Scene.SkinTones[(int)finger],
                    FrameRate = 15,
                    Seconds = 3,
                };
                static Func<double, double> Reaching(double from, double to) =>
                    time => double.Lerp(from, to, Math.Clamp(time - 1, 0, 1));
                foreach (var (from, to) in new[] { (0, 1), (0.2, 0.6) })
                {
                    var closing = scene.Closing(Reaching(from, to));
                    var findings = Assess(closing, "finger-rom", options);
                    double TrueTotal(Digit digit) =>
                        closing
                            .Degrees(3)
                            .Zip(closing.Degrees(0), (closed, open) => closed - open)
                            .Skip(4 * (int)digit)
                            .Take(3)
                            .Sum();
                    totals.AddRange(
                        findings
                            .Where(finding => finding.Kind.Measure == "total_motion")
                            .Select(finding => new Scored(
                                finding,
                                TrueTotal(Enum.Parse<Digit>(finding.Kind.Joint, ignoreCase: true))
                            ))
                    );
                    fists.AddRange(
                        findings
                            .Where(finding => to == 1 && finding.Kind.Measure == "tip_to_palm")
                            .Select(finding => finding.Value)
                    );
                }

                Finding Gap(FingerScene pinching) =>
                    Assess(pinching, "thumb", options)
                        .Single(finding => finding.Kind.Measure == $"gap_to_{finger.Name()}");
                double TrueGap(FingerScene pinching) =>
                    pinching.Joints().Last() is var joints
                        ? 1000 * ((joints[Digit.Thumb.Tip()] - joints[finger.Tip()]).Length - Exercises.Touching)
                        : 0;
                var partly = Enumerable
                    .Range(8, 11)
                    .Select(share => scene.Pinching(finger, Reaching(0, share / 20.0)))
                    .MinBy(pinching => Math.Abs(TrueGap(pinching) - 25))!;
                touching.Add(Gap(scene.Pinching(finger, Reaching(0, 1))).Value);
                apart.Add(new(Gap(partly), TrueGap(partly)));
            }

            static string Holds(List<Scored> errors) =>
                $"{errors.Count(entry => entry.IsWithinBound)} of {errors.Count}";
            var fingersAssessed = 2 * HandsForEachView * Digits.Fingers.Length * Digits.Fingers.Length;
            Console.WriteLine(
                $"| {(options.UseDepth ? "depth" : "colour")} | {totals.Average(entry => Math.Abs(entry.Error)):0}° | {totals.Max(entry => Math.Abs(entry.Error)):0}° | {Holds(totals)} "
                    + $"| {totals.Count} of {fingersAssessed} | {fists.Min():0} to {fists.Max():0} mm "
                    + $"| {touching.Min():0} to {touching.Max():0} mm | {apart.Min(entry => entry.Error):0} to {apart.Max(entry => entry.Error):0} mm | {Holds(apart)} |"
            );
        }
    }

    private sealed record Scored(Finding Finding, double Truth)
    {
        public double Error => Finding.Value - Truth;

        public bool IsWithinBound => Math.Abs(Error) <= Finding.Uncertainty;
    }
}
