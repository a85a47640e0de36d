using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Observations;

/// <summary>The forearm's direction towards the wrist.</summary>
/// <param name="Covariance">Of the unit vector. Without depth, its part along the line of sight is only assumed.</param>
internal sealed record ForearmAxis(Vec3 Direction, Mat3 Covariance)
{
    // Metres: the arcs round the wrist on which the forearm is looked for, the step along them, and how wide a forearm can look.
    private const double FirstArc = 0.045,
        ArcSpacing = 0.012,
        Step = 0.002,
        Narrowest = 0.03,
        Widest = 0.11;
    private const int Arcs = 8,
        FewestArcs = 4;

    // Radians. A forearm tapers unevenly, so its outline is not quite its axis.
    private const double AcrossSd = 0.03,
        DepthSd = 0.05,
        AssumedDepthSd = 0.3;

    /// <summary>Follows the skin away from the wrist, and fits a line to the middles of its cross-sections.</summary>
    /// <param name="depth">Null unless it is usable in this frame.</param>
    public static ForearmAxis? Find(
        CameraView view,
        Vec2[] marks,
        double range,
        HandPatch patch,
        Mat color,
        Mat? depth,
        double depthUnit
    )
    {
        var (wrist, width, height) = (marks[Digits.Wrist], color.Width, color.Height);
        var back = wrist - marks[Digit.Middle.Joint(0)];
        var (bearing, middles) = (Math.Atan2(back.Y, back.X), new List<Vec3>());
        Vec2 On(double radius, double angle) => wrist + new Vec2(Math.Cos(angle), Math.Sin(angle)) * (radius / range);
        (bool? IsSkin, double Depth) Read(Vec2 onPlane)
        {
            var pixel = view.ToPixel(CameraView.Ray(onPlane));
            if (pixel is not { X: >= 0, Y: >= 0 } || pixel.X > width - 1 || pixel.Y > height - 1)
                return (null, 0);
            var (row, column) = ((int)Math.Round(pixel.Y), (int)Math.Round(pixel.X));
            var metres = depth?.At<ushort>(row, column) * depthUnit ?? 0;
            return (
                patch.SkinProbability(
                    ColorCounts.Bin(color.At<Vec3b>(row, column)),
                    (float)metres,
                    unseenOdds: metres > 0 ? 2 : 0.3f
                ) > 0.5,
                metres
            );
        }

        for (var radius = FirstArc; middles.Count < Arcs; radius += ArcSpacing)
        {
            // A bent wrist puts the forearm to one side of the line through the hand.
            var (arc, turn) = (radius, Step / radius);
            double[] bearings =
                middles.Count > 0 ? [bearing] : [bearing, bearing + 0.5, bearing - 0.5, bearing + 1, bearing - 1];
            if (Array.FindAll(bearings, angle => Read(On(arc, angle)).IsSkin == true) is not [var start, ..])
                break;

            // Null where the skin runs out of the picture, or on and on.
            double? Edge(int sign) =>
                Enumerable
                    .Range(1, (int)(Widest / Step))
                    .Select(steps =>
                        (Angle: start + sign * (steps - 0.5) * turn, Read(On(arc, start + sign * steps * turn)).IsSkin)
                    )
                    .FirstOrDefault(sample => sample.IsSkin != true)
                    is (var angle, false)
                    ? angle
                    : null;
            if (
                Edge(-1) is not { } from
                || Edge(1) is not { } to
                || (On(arc, to) - On(arc, from)).Length * range is not (> Narrowest and < Widest)
            )
            {
                break;
            }

            bearing = (from + to) / 2;
            var (middle, across) = ((On(arc, from) + On(arc, to)) / 2, (On(arc, to) - On(arc, from)).Length);
            var surface = depth is null ? range : Read(middle).Depth;
            if (surface == 0)
                break;
            middles.Add(CameraView.Ray(middle) * (depth is null ? surface : surface * (1 + across / 2)));
        }

        return middles.Count < FewestArcs ? null : Fit(middles, depth is null ? AssumedDepthSd : DepthSd);
    }

    /// <summary>Null if the middles are not in line, as when a sleeve or another hand has been taken for skin.</summary>
    private static ForearmAxis? Fit(List<Vec3> middles, double depthSd)
    {
        const double mostScatter = 0.003;
        var centre = middles.Mean();
        var direction = middles
            .Select((middle, index) => (middle - centre) * ((middles.Count - 1) / 2.0 - index))
            .Aggregate((a, b) => a + b)
            .Normalized();
        var scatter = Math.Sqrt(middles.Average(middle => (middle - centre).Cross(direction).LengthSquared));
        var sight = centre.Normalized();
        return scatter < mostScatter
            ? new(
                direction,
                Mat3.Isotropic(double.Hypot(AcrossSd, 2 * scatter / (middles[0] - middles[^1]).Length))
                    + Mat3.Outer(sight, sight) * (depthSd * depthSd)
            )
            : null;
    }
}
