using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.Measures;
using HandLab.Tracking;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Wrist;

namespace HandLab.Clinical.Signals;

/// <summary>Everything that was tracked in a recording, as named signals for a protocol to score.</summary>
internal sealed class Motion(AssessmentPlan plan, IEnumerable<Signal> signals)
{
    /// <summary>The wrist's distance from where it was when the part that counts began.</summary>
    public const string Reach = "reach";

    /// <summary>From the gyroscope on the hand.</summary>
    public const string Turning = "hand_turning";

    /// <summary>The wrist's path along the hand's axes at the start.</summary>
    public static readonly string[] Path = ["forward", "radial", "up"];

    // A goniometer's reading of the starting pose, in degrees.
    private const double StartSd = 4;

    private readonly Dictionary<string, Signal> _signals = signals
        .DistinctBy(signal => signal.Name)
        .ToDictionary(signal => signal.Name, signal => signal with { Plan = plan });

    public AssessmentPlan Plan => plan;

    /// <summary>How far gravity says that the forearm was turned from thumb-up at the start, in degrees; null without a sensor that tells.</summary>
    public double? StartingRoll { get; init; }

    /// <summary>Another hand lay over the patient's at some time.</summary>
    public bool WasCovered { get; init; }

    /// <summary>Null unless it was observed at some time.</summary>
    public Signal? this[string name] =>
        _signals.GetValueOrDefault(name) is { } signal
        && (signal.Holds.Count > 0 || Array.Exists(signal.Points, point => point.Value is not null))
            ? signal
            : null;

    /// <param name="result">Tracked from the plan's starting angles.</param>
    public static Motion Of(SessionResult result, AssessmentPlan plan) =>
        new(
            plan,
            [
                .. result
                    .Angles()
                    .Where(series => series.Values.Length > 0)
                    .Select(series => FromAngle(series, plan) with { Holds = HoldsOf(series.Kind, result.Hand, plan) })
                    .Where(angle => !IsIdleWrist(angle, result, plan)),
                .. result.Wrist is { Failure: null } wrist ? OfWrist(wrist, plan) : [],
                .. result.Hand is { FoundHand: true } hand ? OfHand(hand, plan) : [],
                Make(
                    Turning,
                    Units.TurningSpeed,
                    (new(Technique.Imu), Tracking.Inertial.JointTrack.Version),
                    result.HandTurning,
                    sample => sample.Time,
                    sample => sample.Speed / Radians.Degree is { } speed ? new(speed, 0) : null
                ),
            ]
        )
        {
            StartingRoll = result.Wrist?.StartingRoll / Radians.Degree,
            WasCovered = result.Hand?.WasCovered == true,
        };

    /// <summary>A bare hand's wrist that was only held still has not shown its range, unless the protocol asked it to move.</summary>
    private static bool IsIdleWrist(Signal angle, SessionResult result, AssessmentPlan plan) =>
        angle.Method == result.Hand?.Method
        && AngleKind.OfWrist.Any(kind => kind.Key == angle.Name)
        && !plan.Definition.Steps.Any(step => step.Goal.Signal == angle.Name)
        && !(
            angle.Range() is ({ Estimate: var low }, { Estimate: var high })
            && high.Value - low.Value > 2 * (low.Sd + high.Sd)
        );

    /// <summary>Holds are found by how far the fingers bend, so their spreading is read from the frames.</summary>
    private static HeldValue[] HoldsOf(AngleKind kind, HandTrack? hand, AssessmentPlan plan)
    {
        var isHeld = kind.Digit == Digit.Thumb || kind is { Digit: not null, Positive: "flexion" };
        return isHeld && hand is not null ? HeldValue.Of(hand, AngleKind.OfHand.ToList().IndexOf(kind), plan) : [];
    }

    private static Signal FromAngle(AngleSeries series, AssessmentPlan plan)
    {
        var zeroSd = plan.Start is not null && AngleKind.OfWrist.Contains(series.Kind) ? StartSd : 0;
        Estimate? Clinical(Estimate? radians) =>
            radians is var (value, sd) ? new(value / Radians.Degree, double.Hypot(sd / Radians.Degree, zeroSd)) : null;
        return Make(
            series.Kind.Key,
            Units.Degrees,
            (series.Method, series.MethodVersion),
            series.Values,
            value => value.Time,
            value => Clinical(value.Angle)
        ) with
        {
            ZeroIsDoubtful = series.ZeroIsDoubtful,
        };
    }

    private static IEnumerable<Signal> OfWrist(WristTrack wrist, AssessmentPlan plan)
    {
        var table = (
            wrist with
            {
                Samples = [.. wrist.Samples.Where(sample => sample.Status != WristStatus.BadTimestamp)],
            }
        ).ToTable();
        var (rows, method) = (Enumerable.Range(0, table.Times.Length).ToArray(), (wrist.Method, WristTrack.Version));
        Signal Column(string name, string unit, double[] values) =>
            Make(
                name,
                unit,
                method,
                rows,
                row => table.Times[row],
                row => double.IsNaN(values[row]) ? null : new(values[row], 0)
            );

        var axes = Array.ConvertAll(Path, name => table[$"{name}_mm"]);
        return
        [
            Column("speed", Units.Speed, table["speed_mm_s"]),
            Column("angular_speed", Units.TurningSpeed, table["angular_speed_deg_s"]),
            .. OfPath(
                method,
                plan,
                [.. rows.Select(row => (table.Times[row], new Vec3(axes[0][row], axes[1][row], axes[2][row])))]
            ),
        ];
    }

    private static IEnumerable<Signal> OfHand(HandTrack hand, AssessmentPlan plan)
    {
        HandSample[] samples = [.. hand.Samples.Where(sample => sample.Status != HandStatus.BadTimestamp)];
        var (method, startFromCamera) = (
            (hand.Method, hand.Version),
            samples.First(sample => sample.Hand is not null).Hand!.CameraFromHand.Inverse
        );
        Vec3 Place(HandSample sample) =>
            startFromCamera * sample.Hand?.CameraFromHand.Position * 1000 is { } point
                ? point with
                {
                    Y = point.Y * hand.Shown.RadialSign(),
                }
                : Vec3.UnitX * double.NaN;
        return
        [
            .. HandSignals.All.Select(signal =>
                Make(
                    signal.Name,
                    signal.Unit,
                    method,
                    samples,
                    sample => sample.Time,
                    sample => sample.Hand is null ? null : signal.Read(sample.Hand)
                )
            ),
            .. OfPath(method, plan, [.. samples.Select(sample => (sample.Time, Place(sample)))]),
        ];
    }

    internal static IEnumerable<Signal> OfPath(
        (Method, int) method,
        AssessmentPlan plan,
        (double Time, Vec3 Place)[] points
    )
    {
        var origin = plan.Trim is { From: > 0 } trim
            ? points.FirstOrDefault(point => point.Time - points[0].Time >= trim.From && point.Place.IsFinite).Place
            : Vec3.Zero;
        Signal Along(string name, Func<Vec3, double> read) =>
            Make(
                name,
                Units.Millimetres,
                method,
                points,
                point => point.Time,
                point => point.Place.IsFinite ? new(read(point.Place - origin), 0) : null
            );
        return [Along(Reach, place => place.Length), .. Path.Select((name, axis) => Along(name, place => place[axis]))];
    }

    private static Signal Make<T>(
        string name,
        string unit,
        (Method Kind, int Version) method,
        IReadOnlyList<T> rows,
        Func<T, double> time,
        Func<T, Estimate?> read
    ) => new(name, unit, method.Kind, method.Version, [.. rows.Select(row => (time(row) - time(rows[0]), read(row)))]);
}
