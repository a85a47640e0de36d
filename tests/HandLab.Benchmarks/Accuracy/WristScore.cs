using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Tables;
using HandLab.Simulation;
using MathNet.Numerics.Statistics;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>
/// The true state in one frame: flexion, deviation and pronation in degrees, and the wrist sticker in millimetres.
/// </summary>
internal sealed record WristTruth(double Time, Vec3 Angles, Vec3 Position, bool Hidden)
{
    public static WristTruth[] Read(string sceneFolder) =>
        [
            .. new NumberTable(Path.Combine(sceneFolder, "truth.csv"), "t_s")
                .Rows(["t_s", .. WristScore.AngleColumns, "x_mm", "y_mm", "z_mm", "hidden"])
                .Select(row => row.Values)
                .Select(row => new WristTruth(
                    row[0],
                    new(row[1], row[2], row[3]),
                    new(row[4], row[5], row[6]),
                    row[7] != 0
                )),
        ];

    public static WristTruth[] Of(SimulatedRecording recording, IEnumerable<double> times) =>
        [
            .. from time in times
            let posture = recording.Scene.Movement.At(time)
            let hidden = recording.Scene.Covers.Any(cover =>
                cover.Radius > 0.06 && time >= cover.From && time < cover.Until
            )
            select new WristTruth(
                time,
                new(posture.Flexion, posture.Ulnar, posture.Pronation),
                recording.CameraFromHand(time).Position * 1000,
                hidden
            ),
        ];
}

/// <summary>A wrist result against the truth, over every frame that has a value.</summary>
/// <param name="LargestError">Of any one angle in any one frame, in degrees.</param>
/// <param name="Present">The share of uncovered frames that have all three angles.</param>
/// <param name="Covered">The share of angles whose 95% bound holds the truth.</param>
/// <param name="Width">How wide those bounds are: see <see cref="BoundWidth" />.</param>
/// <param name="Coasting">The longest that values went on after the hand was covered, in seconds.</param>
/// <param name="Refinding">The longest wait for values after it was uncovered, in seconds.</param>
internal sealed record WristScore(
    Vec3 AngleRms,
    double LargestError,
    double PositionRms,
    double Present,
    double Covered,
    double Width,
    double Coasting,
    double Refinding
)
{
    public static readonly string[] AngleColumns = ["wrist_flexion_deg", "wrist_ulnar_deg", "pronation_deg"];

    public double WorstAngleRms => Math.Max(AngleRms.X, Math.Max(AngleRms.Y, AngleRms.Z));

    public static WristScore Of(ResultTable result, WristTruth[] truth)
    {
        if (result.Times.Length != truth.Length)
            throw new InvalidOperationException($"{result.Times.Length} rows for {truth.Length} frames.");
        var rows = Enumerable.Range(0, truth.Length).ToArray();
        var errors = AngleColumns
            .Select(
                (column, axis) =>
                    rows.Select(row =>
                            (
                                Error: result[column][row] - truth[row].Angles[axis],
                                Sd: result[column.Replace("_deg", "_sd_deg")][row]
                            )
                        )
                        .Where(entry => !double.IsNaN(entry.Error))
                        .ToArray()
            )
            .ToArray();
        var rms = errors.Select(axis => axis.Select(entry => entry.Error).RootMeanSquare()).ToArray();
        var distances = rows.Where(_ => result.Columns.Any(column => column.Name == "x_mm"))
            .Select(row =>
                (new Vec3(result["x_mm"][row], result["y_mm"][row], result["z_mm"][row]) - truth[row].Position).Length
            );
        bool HasAll(int row) => AngleColumns.All(column => !double.IsNaN(result[column][row]));
        bool HasAny(int row) => AngleColumns.Any(column => !double.IsNaN(result[column][row]));

        var (coasting, refinding, changedAt, waiting) = (0.0, 0.0, 0.0, false);
        foreach (var row in rows[1..])
        {
            if (truth[row].Hidden != truth[row - 1].Hidden)
                (changedAt, waiting) = (truth[row].Time, !truth[row].Hidden);
            coasting =
                truth[row].Hidden && HasAny(row)
                    ? Math.Max(coasting, truth[row].Time - changedAt + truth[1].Time)
                    : coasting;
            refinding = waiting ? Math.Max(refinding, truth[row].Time - changedAt) : refinding;
            waiting &= !HasAll(row);
        }

        return new(
            new(rms[0], rms[1], rms[2]),
            errors.SelectMany(axis => axis).Select(entry => entry.Error).MaximumAbsolute(),
            distances.Where(double.IsFinite).RootMeanSquare(),
            rows.Where(row => !truth[row].Hidden).Average(row => HasAll(row) ? 1.0 : 0),
            errors.SelectMany(axis => axis).Select(entry => Math.Abs(entry.Error) <= 1.96 * entry.Sd ? 1.0 : 0).Mean(),
            BoundWidth.Of(errors.SelectMany(axis => axis).Select(entry => (entry.Error, 1.96 * entry.Sd))),
            coasting,
            refinding
        );
    }
}
