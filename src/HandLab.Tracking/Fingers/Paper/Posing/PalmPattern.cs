using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Fingers.Paper.Images;
using HandLab.Tracking.Fingers.Paper.Model;

namespace HandLab.Tracking.Fingers.Paper.Posing;

/// <summary>Measures the palm's contour (section 5.1): from one frame, or by factorising several when no frame showed it from the front.</summary>
internal sealed class PalmPattern
{
    private const int Frames = 20,
        FewestPoints = 6,
        FirstReachPixels = 12,
        LaterReachPixels = 4;

    private readonly List<Vec2?[]> _frames = [];

    /// <summary>Moves each contour point along its normal onto the skin's outline. One that the picture does not show is not matched later.</summary>
    public static PalmPoint[] Trace(ProjectedHand hand, Observation seen)
    {
        PalmPoint[] traced = [.. hand.Calibration.Palm.Select(point => Trace(hand, point, seen))];
        return
        [
            .. traced.Select(
                (point, index) =>
                    point.IsEdge
                    && traced.ElementAtOrDefault(index - 1).IsEdge
                    && traced.ElementAtOrDefault(index + 1).IsEdge
                    && traced[index + 1].Position - traced[index - 1].Position is var along
                        ? point with
                        {
                            Outward = new Vec2(along.Y, -along.X) / along.Length,
                        }
                        : point
            ),
        ];
    }

    /// <summary>Takes a tracked frame. Gives the contour at the last frame that it needs, and null before and after.</summary>
    public PalmPoint[]? Add(ProjectedHand hand, Observation seen)
    {
        if (_frames.Count == Frames)
            return null;

        // The centres of the rounded edge are what lies in a plane.
        var (palm, rim) = (hand.Calibration.Palm, hand.Calibration.PalmRim);
        _frames.Add([
            .. palm.Select(point =>
            {
                var projected = point.Project(hand.Pose, rim);
                return projected.Pixel
                    + projected.Normal * (Offset(hand, point, seen, LaterReachPixels) - rim * hand.Pose.Scale);
            }),
        ]);
        int[] always =
        [
            .. Enumerable.Range(0, palm.Length).Where(point => _frames.All(frame => frame[point] is not null)),
        ];
        if (_frames.Count < Frames || always.Length < FewestPoints)
            return null;
        var centres = PlanarMotion.Factorise(
            [.. _frames.Select(frame => always.Select(point => frame[point]!.Value).ToArray())],
            [.. always.Select(point => palm[point].Position - palm[point].Outward * rim)]
        );
        return
        [
            .. palm.Select(
                (point, index) =>
                    Array.IndexOf(always, index) is >= 0 and var found
                        ? point with
                        {
                            Position = centres[found] + point.Outward * rim,
                        }
                        : point
            ),
        ];
    }

    private static PalmPoint Trace(ProjectedHand hand, PalmPoint point, Observation seen)
    {
        var projected = point.Project(hand.Pose, hand.Calibration.PalmRim);
        var pixelsPerMetre =
            OrthoPose.Flatten(hand.Pose.Rotation * new Vec3(point.Outward.X, point.Outward.Y, 0)).Dot(projected.Normal)
            * hand.Pose.Scale;
        return Offset(hand, point, seen, FirstReachPixels) is { } offset
            ? point with
            {
                Position = point.Position + point.Outward * (offset / Math.Max(pixelsPerMetre, hand.Pose.Scale / 2)),
            }
            : point with
            {
                IsEdge = false,
            };
    }

    private static double? Offset(ProjectedHand hand, PalmPoint point, Observation seen, int reach) =>
        point.IsEdge
        && point.Project(hand.Pose, hand.Calibration.PalmRim) is var projected
        && hand.IsOnOutline(projected)
            ? seen.OutlineAlong(projected, reach)
            : null;
}
