using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Paper.Model;

internal enum HandSurface
{
    /// <summary>Cones and spheres (section 7.4).</summary>
    Quadric,

    /// <summary>Flat patches (section 4.4).</summary>
    Cardboard,
}

/// <summary>One person's hand as the model draws it.</summary>
/// <param name="Offsets">Added to every posture, in radians: how this hand's digits stand, compared with the prior's.</param>
internal sealed record CalibratedHand(HandSurface Surface, HandShape Shape, double[] Offsets, PalmPoint[] Palm)
{
    /// <summary>The radius of the palm's rounded edge, in metres.</summary>
    public double PalmRim => Surface == HandSurface.Quadric ? Shape.Radius(Digit.Middle, 0) : 0;
}
