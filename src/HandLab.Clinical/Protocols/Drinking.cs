using HandLab.Clinical.Guidance;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Messages;
using HandLab.Tracking;
using MathNet.Numerics.Statistics;

namespace HandLab.Clinical.Protocols;

/// <summary>The IMU paper's task (figure 3). The fingers' bend gives the grasp and the release, and the hand's gyroscope the rest.</summary>
internal sealed class Drinking : Protocol
{
    private const double LeastGraspDegrees = 15,
        LongestGapSeconds = 0.3,
        Rate = 100;

    // The hand moves while it turns faster than this many degrees a second.
    private const double MovingSpeed = 8;

    // In seconds. A stillness between these two is a hesitation, unless nothing else can be the rest.
    private const double ShortestRest = 0.25,
        LongestHesitation = 2;

    private static readonly string[] Phases = ["raise", "grasp", "drink", "release", "withdraw"];

    // Smoothness means nothing where the hand stands still.
    private static readonly string[] MovingPhases = ["raise", "drink", "withdraw"];

    private static readonly MeasureKind Count = Kind("count", "drinks scored", Units.None, Better.Neither);
    private static readonly MeasureKind Total = Kind("total_time", "total time", Units.Seconds, Better.Lower, 1) with
    {
        IsHeadline = true,
    };

    public override string Name => "drinking";

    public override string Title => "Drinking";

    public override string Purpose =>
        "The phases of drinking from a cup, their times and smoothness, and the fingers in each";

    public override Message Setup => PromptCodes.DrinkingSetup;

    public override Sensing ServedBy => Sensing.FingerImus;

    public override IReadOnlyList<Step> Steps { get; } =
    [
        new("Rest", PromptCodes.LayHandFlat, new Seen(1), Posture.Open),
        new(
            "Drink",
            PromptCodes.Drink,
            new Repeat(BendOf(Digit.Index), LeastGraspDegrees, 3),
            Posture.Grasp with
            {
                Reach = 0.05,
                Ulnar = -15,
            }
        ),
        new("Rest again", PromptCodes.LayHandFlatAgain, new Seen(3), Posture.Open),
    ];

    public override Bearing Bearing => Bearing.PalmDown;

    public override IEnumerable<MeasureKind> Measures =>
        [
            Count,
            Total,
            .. Phases.Select(TimeOf),
            .. MovingPhases.Select(SparcOf),
            .. from digit in Digits.All from phase in Phases select BendIn(digit, phase),
        ];

    public override IEnumerable<string> Shows => [.. Digits.All.Select(BendOf), Motion.Turning];

    public override Message NothingFound => FailureCodes.NoDrink;

    public override Scorecard Score(Motion motion)
    {
        var bends = Digits
            .All.Select(digit => (Digit: digit, Signal: motion[BendOf(digit)]!))
            .Where(bend => bend.Signal is not null)
            .ToArray();
        if (motion[Motion.Turning] is not { } gyroscope || bends.Length == 0)
            return new([]);
        var (turning, leader) = (
            gyroscope.Whole,
            bends.MaxBy(bend => bend.Signal.Range().Maximum?.Estimate.Value ?? 0).Signal
        );
        double[][] grips = [.. leader.Pieces.SelectMany(piece => Grips(piece, turning))];
        var drinks = Array.FindAll(grips, moments =>
            moments.All(double.IsFinite)
            && Sample(turning, moments[0] - ShortestRest / 2, moments[^1] + ShortestRest / 2).All(double.IsFinite)
        );
        var hasGaps = leader.Pieces.Any(piece => piece.Runs(LongestGapSeconds).Count() > 1);
        if (drinks.Length == 0)
            return new([]);

        IEnumerable<Finding> Mean(
            MeasureKind kind,
            Signal source,
            string phase,
            Func<double, double, double?> measure
        ) =>
            Finding.Mean(
                kind,
                source,
                drinks
                    .Select(moments => moments[Array.IndexOf(Phases, phase)..])
                    .Select(rest => (measure(rest[0], rest[1]), rest[0]))
            );
        Message?[] caveats =
        [
            drinks.Length < grips.Length
                ? CautionCodes.GraspsIncomplete(grips.Length - drinks.Length, grips.Length)
                : null,
            hasGaps ? CautionCodes.SensorDroppedOut : null,
        ];
        return new([
            Finding.Of(Count, leader, drinks.Length, null, drinks[0][0]) with
            {
                IsLowerBound = hasGaps,
            },
            .. Finding.Mean(Total, leader, drinks.Select(moments => ((double?)(moments[^1] - moments[0]), moments[0]))),
            .. Phases.SelectMany(phase => Mean(TimeOf(phase), leader, phase, (from, until) => until - from)),
            .. MovingPhases.SelectMany(phase =>
                Mean(SparcOf(phase), gyroscope, phase, (from, until) =>
                    Smoothness.Sparc(Sample(turning, from, until), Rate)
                )
            ),
            .. from bend in bends
            let trace = bend.Signal.Whole
            from phase in Phases
            from finding in Mean(BendIn(bend.Digit, phase), bend.Signal, phase, (start, until) =>
                Sample(trace, start, until).Where(double.IsFinite).Median()
            )
            select finding,
        ])
        {
            Episodes =
            [
                .. drinks.SelectMany(moments =>
                    Phases
                        .Select((phase, index) => Episode.Of(phase, moments[index], moments[index + 1]))
                        .Prepend(Episode.Of(Episode.Repetition, moments[0], moments[^1]))
                ),
            ],
            Caveats = [.. caveats.OfType<Message>()],
        };
    }

    /// <summary>For each grasp with its release, the six moments that bound the five phases. NaN where no rest was found.</summary>
    private static IEnumerable<double[]> Grips(Trace bend, Trace turning)
    {
        Trace[] runs = [.. bend.Runs(LongestGapSeconds)];

        // Half a grip, or a dropout, may hide another drink, whose movement must not be taken for this one's.
        return from run in runs
            let swings = Swing.In(run, LeastGraspDegrees)
            from index in Enumerable.Range(0, Math.Max(0, swings.Length - 1))
            where swings[index].Rises
            let grasp = swings[index]
            let release = swings[index + 1]
            let before = index > 0 ? swings[index - 1].Arrives
            : run == runs[0] ? default(double?)
            : run.Times[0]
            let after = index + 2 < swings.Length ? swings[index + 2].Leaves
            : run == runs[^1] ? default(double?)
            : run.Times[^1]
            select new[]
            {
                Rest(turning, grasp.Leaves, before ?? bend.Times[0], isBetweenDrinks: before is not null),
                grasp.Leaves,
                grasp.Arrives,
                release.Leaves,
                release.Arrives,
                Rest(turning, release.Arrives, after ?? bend.Times[^1], isBetweenDrinks: after is not null),
            };
    }

    /// <summary>Looking from a grasp or a release towards a limit: where the hand's movement meets its rest. NaN if there is none.</summary>
    private static double Rest(Trace turning, double from, double limit, bool isBetweenDrinks)
    {
        // A knock or a spike is shorter than five samples, and no movement.
        double[] moving =
        [
            .. Enumerable
                .Range(0, (int)(Math.Abs(limit - from) * Rate))
                .Select(index => from + Math.CopySign(index / Rate, limit - from))
                .Where(time => Enumerable.Range(-2, 5).All(near => turning.At(time + near / Rate) > MovingSpeed)),
        ];
        var pauses = moving
            .Zip(isBetweenDrinks ? moving.Skip(1) : moving.Skip(1).Append(limit), (begins, ends) =>
                (Begins: begins, Seconds: Math.Abs(ends - begins))
            )
            .ToArray();
        if (pauses.Length == 0)
            return double.NaN;
        var rest = pauses.FirstOrDefault(
            pause => pause.Seconds > LongestHesitation,
            isBetweenDrinks || pauses[^1].Seconds <= ShortestRest ? pauses.MaxBy(pause => pause.Seconds) : pauses[^1]
        );
        return rest.Seconds > ShortestRest ? rest.Begins : double.NaN;
    }

    private static double[] Sample(Trace trace, double from, double until) =>
        [.. Enumerable.Range(0, 1 + (int)((until - from) * Rate)).Select(index => trace.At(from + index / Rate))];

    private static string BendOf(Digit digit) => AngleKind.Bend(digit.Name()).Key;

    private static MeasureKind TimeOf(string phase) =>
        Kind($"{phase}_time", $"time to {phase}", Units.Seconds, Better.Lower, 1);

    private static MeasureKind SparcOf(string phase) =>
        Kind($"{phase}_sparc", $"smoothness (SPARC), {phase}", Units.None, Better.Higher, 2) with
        {
            Signal = Motion.Turning,
            IsHeadline = phase == "raise",
        };

    private static MeasureKind BendIn(Digit digit, string phase) =>
        Kind($"{phase}_{digit.Name()}_bend", $"{digit.Name()} bend, {phase}", Units.Degrees, Better.Neither) with
        {
            Signal = BendOf(digit),
        };

    private static MeasureKind Kind(string measure, string title, string unit, Better better, int decimals = 0) =>
        new("drinking", measure, $"Drinking: {title}", unit, better, decimals) { Signal = BendOf(Digit.Index) };
}
