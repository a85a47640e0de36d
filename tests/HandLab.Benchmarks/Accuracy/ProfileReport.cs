using HandLab.Benchmarks.Rendering;
using HandLab.Kinematics;
using HandLab.Kinematics.Hand;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.Tracking;
using HandLab.Tracking.Anatomy.Profile;
using HandLab.Tracking.Stickers.Palm;
using MathNet.Numerics.Statistics;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>The profile tables of docs/accuracy.md. No parameter was chosen on these hands.</summary>
internal static class ProfileReport
{
    private const int Hands = 8,
        Visits = 3;

    private static readonly TrackingOptions Depth = new(Side.Right),
        Colour = Depth with { UseDepth = false };

    public static void PrintFingers()
    {
        var visits = Enumerable
            .Range(0, Hands)
            .Select(hand => Enumerable.Range(0, Visits).Select(visit => Measure(Visit(hand, visit), Depth)).ToArray())
            .ToArray();
        var profiles = Array.ConvertAll(visits, own => own.Aggregate((known, visit) => known.Given(visit)));
        Console.WriteLine("| Visits | Phalanges, RMS error | Their 95% bound | It holds |\n|--:|--:|--:|--:|");
        foreach (var count in new[] { 1, Visits })
        {
            var errors = visits
                .SelectMany(
                    (own, hand) =>
                        BoneErrors(
                            own.Take(count).Aggregate((known, visit) => known.Given(visit)).Hand!.Profile,
                            Visit(hand, 0)
                        )
                )
                .ToArray();
            Console.WriteLine(
                $"| {count} | {1000 * errors.Select(bone => bone.Error).RootMeanSquare():0.0} mm | {1960 * errors.Average(bone => bone.Sd):0.0} mm "
                    + $"| {errors.Average(bone => Math.Abs(bone.Error) < 1.96 * bone.Sd ? 1 : 0):0%} |"
            );
        }

        var next = Enumerable
            .Range(0, Hands)
            .Select(hand => (Scene: Visit(hand, Visits), Source: new ReadingList(Visit(hand, Visits))))
            .ToArray();
        Console.WriteLine(
            "\n| The next visit | Angles without | with the profile | Fingertip distances without | with | Own hand flagged | Another's flagged |\n|---|--:|--:|--:|--:|--:|--:|"
        );
        foreach (
            var (name, options, smooth) in new[]
            {
                ("depth", Depth, true),
                ("depth, live", Depth, false),
                ("colour", Colour, true),
                ("colour, live", Colour, false),
            }
        )
        {
            FingerScore[] Run(Func<int, TrackingOptions> of) =>
                [
                    .. next.Select(
                        (visit, hand) =>
                            new FingerScore(
                                FingerScore.Analyze(visit.Source, of(hand), smooth),
                                FingerScore.TruthOf(visit.Scene)
                            )
                    ),
                ];
            double Tips(FingerScore[] scores) =>
                1000 * scores.Select((score, hand) => TipError(score, next[hand].Scene)).Average();
            var (without, with) = (Run(_ => options), Run(hand => profiles[hand].StartFrom(options)));
            var own = Enumerable
                .Range(0, Hands)
                .Count(hand => profiles[hand].Objection(AnatomyBelief.Of(with[hand].Track.Profile, null)) is not null);
            var others = Run(hand => profiles[(hand + 1) % Hands].StartFrom(options))
                .Where(
                    (score, hand) =>
                        profiles[(hand + 1) % Hands].Objection(AnatomyBelief.Of(score.Track.Profile, null)) is not null
                );
            Console.WriteLine(
                $"| {name} | {without.Average(score => score.Error()):0.0}° | {with.Average(score => score.Error()):0.0}° | {Tips(without):0.0} mm | {Tips(with):0.0} mm "
                    + $"| {own} of {Hands} | {others.Count()} of {Hands} |"
            );
        }
    }

    public static void PrintStickers()
    {
        Console.WriteLine(
            "| A visit without depth | Flexion | Deviation | Pronation | Position | Frames with all three |\n|---|--:|--:|--:|--:|--:|"
        );
        var scene = new Scene(Movement.RangeOfMotion()) { HandSize = 1.1, FrameRate = 15 };
        var first = SessionPipeline.Analyze(new SimulatedRecording(scene), Depth, smooth: true).Wrist!;
        var next = new SimulatedRecording(scene with { Seed = 2, View = new(10, -12, 15) });
        foreach (var smooth in new[] { true, false })
        {
            foreach (
                var (name, known) in new[]
                {
                    ("no profile", new AnatomyBelief()),
                    ("profile from one visit with depth", AnatomyBelief.Of(null, PalmProfile.Of(first.Palm!))),
                }
            )
            {
                var table = SessionPipeline.Analyze(next, known.StartFrom(Colour), smooth).Wrist!.ToTable();
                var score = WristScore.Of(table, WristTruth.Of(next, table.Times));
                var position = double.IsNaN(score.PositionRms) ? "empty" : $"{score.PositionRms:0.0} mm";
                Console.WriteLine(
                    $"| {name}{(smooth ? "" : ", live")} | {score.AngleRms[0]:0.0}° | {score.AngleRms[1]:0.0}° | {score.AngleRms[2]:0.0}° | {position} | {score.Present:0%} |"
                );
            }
        }
    }

    private static FingerScene Visit(int hand, int visit) =>
        new(500 + 10 * hand + visit)
        {
            HandSeed = 500 + hand,
            Turn = new[] { 40, 15, -45, 60 }[(hand + visit) % 4],
            FrameRate = visit < Visits ? 8 : 15,
            Skin = Scene.SkinTones[hand % Scene.SkinTones.Count],
            Distance = 0.45 + 0.05 * visit,
        };

    private static AnatomyBelief Measure(FingerScene scene, TrackingOptions options) =>
        AnatomyBelief.Of(FingerScore.Analyze(scene, options).Profile, null);

    /// <summary>The fingers' first two bones. The mesh puts its wrist and its tips by other conventions than the tracker.</summary>
    private static IEnumerable<(double Error, double Sd)> BoneErrors(HandProfile profile, FingerScene scene)
    {
        var joints = scene.Joints().First();
        return from finger in Digits.Fingers
            from bone in Enumerable.Range(0, 2)
            let truth = (joints[finger.Joint(bone + 1)] - joints[finger.Joint(bone)]).Length
            select (profile.Shape.Length(finger, bone) - truth, profile.Sds[HandShape.LengthIndex(finger, bone)]);
    }

    private static double TipError(FingerScore score, FingerScene scene) =>
        (
            from frame in score.Track.Samples.Zip(scene.Joints())
            where frame.First.Hand is not null
            from finger in Digits.Fingers
            select Math.Abs(
                frame.First.Hand!.TipDistances[finger - Digit.Index]!.Value.Value
                    - (frame.Second[finger.Tip()] - frame.Second[Digit.Thumb.Tip()]).Length
            )
        ).Average();
}
