using HandLab.Kinematics.Geometry;

namespace HandLab.Clinical.Goniometry;

/// <summary>An angle that is drawn on a picture with three points.</summary>
internal static class Goniometer
{
    /// <summary>
    /// A view that is further than this from side-on gets a warning. At 25°, foreshortening alone can move an angle
    /// by up to 5.6°.
    /// </summary>
    public const double ObliqueDegrees = 25;

    /// <summary>The flexion in degrees: 0 is straight, and hyperextension is negative.</summary>
    /// <param name="flexesClockwise">
    /// Bending the joint turns its far bone clockwise in the picture, whose Y is down.
    /// </param>
    public static double FlexionDegrees(Vec2 proximal, Vec2 joint, Vec2 distal, bool flexesClockwise)
    {
        var nearBone = joint - proximal;
        var farBone = distal - joint;
        var clockwise = double.RadiansToDegrees(Math.Atan2(nearBone.Cross(farBone), nearBone.Dot(farBone)));
        return flexesClockwise ? clockwise : -clockwise;
    }
}
