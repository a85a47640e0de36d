using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Anatomy.Clusters;

/// <summary>Movement in a plane needs a marker fewer on each body. The markers may be at different heights above the plane.</summary>
internal static class MotionPlane
{
    // Tilting out of the plane by this many radians shortens a length by 0.02%.
    private const double HarmlessTilt = 0.02;

    /// <summary>The chain in the plane z = 0, or null if it moves in space.</summary>
    /// <param name="isRequired">There is no other way to use these markers, so a harmless tilt is overlooked.</param>
    public static MarkerChain? Flatten(MarkerChain chain, bool isRequired)
    {
        var markers = Enumerable.Range(0, chain.Names.Length).ToArray();
        var movement = markers.Select(marker => chain.Frames.Select(frame => frame[marker]).Covariance()).Mean();
        var normal = movement.NarrowestDirection();
        var offPlane = Math.Sqrt(Math.Max(0, movement.VarianceAlong(normal)));
        var size = Math.Sqrt(chain.Frames.Select(frame => frame.Covariance()).Mean().Trace);

        // A cluster that is complete in space needs no plane, and noise could hide that its hinges are askew.
        var needsPlane = isRequired || !Cluster.Of(chain, Body.Segment).HasPose;
        var allowed = needsPlane
            ? 1.2 * chain.Noise + HarmlessTilt * Math.Min(size, Math.Sqrt(movement.Trace))
            : chain.Noise / 2;
        if (!(offPlane <= allowed))
            return null;
        var planeFromWorld = Rotation.Between(normal, Vec3.UnitZ);
        return chain with
        {
            Frames =
            [
                .. chain.Frames.Select(frame =>
                    frame.Select(point => (planeFromWorld * point) with { Z = 0 }).ToArray()
                ),
            ],
            IsPlanar = true,
        };
    }
}
