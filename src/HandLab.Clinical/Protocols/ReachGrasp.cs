using HandLab.Clinical.Guidance;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Messages;

namespace HandLab.Clinical.Protocols;

/// <summary>Scores each outward movement of the wrist that was seen from rest to rest.</summary>
internal sealed class ReachGrasp : Protocol
{
    private const double LongestGapSeconds = 0.15,
        Rate = Reaches.Rate;

    // A hand at rest that seems faster than this, in mm/s, would show movement units that it never made.
    private const double SteadyAtRest = 8;

    private static readonly string Aperture = HandSignals.ThumbTo(Digit.Index);

    private static readonly MeasureKind Count = Kind("count", "reaches scored", Units.None, Better.Neither),
        Time = Kind("movement_time", "movement time", Units.Seconds, Better.Lower, 2) with { IsHeadline = true },
        Peak = Kind("peak_speed", "peak speed", Units.Speed, Better.Higher),
        ToPeak = Kind("time_to_peak", "time to peak speed, of the whole", Units.Percent, Better.Neither),
        Straightness = Kind("straightness", "straight distance, of the path", Units.Percent, Better.Higher),
        MovementUnits = Kind("movement_units", "movement units", Units.None, Better.Lower, 1),
        Sparc = Kind("sparc", "smoothness (SPARC)", Units.None, Better.Higher, 2) with { IsHeadline = true },
        Ldlj = Kind("ldlj", "smoothness (LDLJ)", Units.None, Better.Higher, 1),
        Grip = Kind("grip_aperture", "widest grip", Units.Millimetres, Better.Neither) with { Signal = Aperture };

    public override string Name => "reach-grasp";

    public override string Title => "Reach and grasp";

    public override string Purpose => "Movement time, speed, straightness, smoothness and grip aperture";

    public override Message Setup => PromptCodes.ReachSetup;

    public override Sensing ServedBy => Sensing.Camera | Sensing.Markers;

    public override IReadOnlyList<Step> Steps { get; } =
    [
        new("Rest", PromptCodes.RestHand, new Seen(1), Posture.Relaxed),
        new(
            "Reach",
            PromptCodes.ReachForCup,
            new Repeat(Motion.Reach, Reaches.ShortestMm, 5),
            Posture.Grasp with
            {
                Reach = 0.07,
            }
        ),
    ];

    public override int Order => 40;

    public override Bearing Bearing => Bearing.PalmDown;

    public override IEnumerable<MeasureKind> Measures =>
        [Count, Time, Peak, ToPeak, Straightness, MovementUnits, Sparc, Ldlj, Grip];

    public override IEnumerable<string> Shows => [Motion.Reach, Aperture, "speed", .. Motion.Path];

    public override Message NothingFound => FailureCodes.NoReach;

    public override Scorecard Score(Motion motion)
    {
        if (motion[Motion.Reach] is not { } source)
            return new([]);
        Trace[] Runs(string name) => [.. motion[name]!.Pieces.SelectMany(piece => piece.Runs(LongestGapSeconds))];
        var (distances, axes) = (Runs(Motion.Reach), Array.ConvertAll(Motion.Path, Runs));
        var paths = distances.Select((_, run) => Reaches.Sample(Array.ConvertAll(axes, axis => axis[run]))).ToArray();
        var hasDepth = !source.Method.LacksDepth;
        var outward = distances
            .SelectMany(
                (run, index) =>
                    Swing
                        .In(run, Reaches.ShortestMm)
                        .Where(swing => swing.Rises)
                        .Select(swing => Reaches.Cut(paths[index], swing, hasDepth))
            )
            .ToArray();
        var reaches = outward.OfType<PathPoint[]>().ToArray();
        if (reaches.Length == 0)
            return new([]);

        var isSteady = paths
            .SelectMany(path => path.Chunk((int)(0.3 * Rate)))
            .Any(window => window.Length > 0.2 * Rate && window.Average(point => point.Speed) < SteadyAtRest);
        IEnumerable<Finding> Mean(MeasureKind kind, Func<PathPoint[], double?> measure) =>
            Finding.Mean(
                kind,
                source,
                reaches.Select(reach => (measure(reach), reach.MaxBy(point => point.Speed).Time))
            );
        static double[] Speeds(PathPoint[] reach) => Array.ConvertAll(reach, point => point.Speed / 1000);

        Message?[] caveats =
        [
            outward.Length > reaches.Length
                ? CautionCodes.ReachesIncomplete(outward.Length - reaches.Length, outward.Length)
                : null,
            distances[^1].Values[^1] > reaches[^1][^1].Place.Length / 2 ? CautionCodes.ReachEndsElsewhere : null,
            !hasDepth ? CautionCodes.PathWithoutDepth
            : !isSteady ? CautionCodes.NeverSteadyAtRest
            : null,
        ];
        return new([
            Finding.Of(Count, source, reaches.Length, null, reaches[0][0].Time),
            .. Mean(Time, reach => reach[^1].Time - reach[0].Time),
            .. Mean(Peak, reach => hasDepth ? reach.Max(point => point.Speed) : null),
            .. Mean(ToPeak, reach =>
                100 * (reach.MaxBy(point => point.Speed).Time - reach[0].Time) / (reach[^1].Time - reach[0].Time)
            ),
            .. Mean(Straightness, reach =>
                hasDepth
                    ? 100
                        * (reach[^1].Place - reach[0].Place).Length
                        / reach.Zip(reach.Skip(1), (a, b) => (b.Place - a.Place).Length).Sum()
                    : null
            ),
            .. Mean(MovementUnits, reach =>
                hasDepth && isSteady ? Smoothness.MovementUnits(Speeds(reach), Rate) : null
            ),
            .. Mean(Sparc, reach => hasDepth && isSteady ? Smoothness.Sparc(Speeds(reach), Rate) : null),
            .. Mean(Ldlj, reach => hasDepth && isSteady ? Smoothness.Ldlj(Speeds(reach), Rate) : null),
            .. motion[Aperture] is { Whole: var grips } aperture
                ? Finding.Mean(
                    Grip,
                    aperture,
                    reaches.Select(reach => reach.Max(point => ((double?)grips.At(point.Time), point.Time)))
                )
                : [],
        ])
        {
            Episodes = [.. reaches.Select(reach => Episode.Of(Episode.Repetition, reach[0].Time, reach[^1].Time))],
            Caveats = [.. caveats.OfType<Message>()],
        };
    }

    private static MeasureKind Kind(string measure, string title, string unit, Better better, int decimals = 0) =>
        new("reach", measure, $"Reach: {title}", unit, better, decimals)
        {
            Group = "Reach and grasp",
            Signal = Motion.Reach,
        };
}
