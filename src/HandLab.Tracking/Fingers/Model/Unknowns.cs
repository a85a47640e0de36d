using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Model;

/// <summary>
/// Where each unknown of one picture's problem stands. A problem holds the later ones fixed by ending early.
/// </summary>
internal static class Unknowns
{
    /// <summary>The <see cref="Articulation"/> angles come first, each in the column of its own index.</summary>
    public const int Angles = 0;

    /// <summary>A small turn about the palm's own axes.</summary>
    public const int Rotation = Angles + Articulation.Count;

    /// <summary>A shift in the camera's frame.</summary>
    public const int Position = Rotation + 3;

    /// <summary>The values of a <see cref="BodyShape"/>.</summary>
    public const int Shape = Rotation + Twist.Size;

    /// <summary>The logarithm of the true focal length over the assumed one.</summary>
    public const int Lens = Shape + BodyShape.Count;

    public const int Count = Lens + 1;

    /// <summary>The number of those that change from frame to frame.</summary>
    public const int PerFrame = Shape;
}
