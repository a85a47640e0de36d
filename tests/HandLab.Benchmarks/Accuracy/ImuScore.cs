using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Tables;
using HandLab.Tracking.Inertial;
using MathNet.Numerics.Statistics;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>Relative orientation against a reference, from t = 10 s.</summary>
/// <param name="Rms">Degrees.</param>
/// <param name="Covered">The share of errors within the reported 95% bound.</param>
/// <param name="Width">How wide that bound is: see <see cref="BoundWidth" />.</param>
internal sealed record ImuScore(double Rms, double Covered, double Width)
{
    private const double SettlingSeconds = 10;

    public static Rotation?[] ReadReference(string path, string prefix) =>
        [
            .. new NumberTable(path, "t_s")
                .Rows([.. "wxyz".Select(part => $"{prefix}_q{part}")])
                .Select(row => row.Values)
                .Select(q => q.Any(double.IsNaN) ? default(Rotation?) : new Rotation(q[0], q[1], q[2], q[3])),
        ];

    public static ImuScore Of(
        JointTrack track,
        Func<double, Rotation> truth,
        double from = SettlingSeconds,
        double until = double.PositiveInfinity
    ) =>
        Of(
            track,
            track.Samples.Select(sample =>
                sample.Time >= from && sample.Time < until ? truth(sample.Time) : default(Rotation?)
            )
        );

    public static ImuScore Of(JointTrack track, IEnumerable<Rotation?> reference)
    {
        var errors = (
            from pair in track.Samples.Zip(reference)
            where pair.First.Time >= SettlingSeconds && pair.First.HasEstimate && pair.Second is not null
            let estimate = pair.First.Estimate.FirstFromSecond
            select (Angle: estimate.Mean.AngleTo(pair.Second!.Value), estimate.Bound95)
        ).ToArray();
        return new(
            double.RadiansToDegrees(errors.Select(error => error.Angle).RootMeanSquare()),
            errors.Average(error => error.Angle <= error.Bound95 ? 1.0 : 0),
            BoundWidth.Of(errors)
        );
    }
}
