using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Fingers.Paper.Model;

/// <summary>Where the model expects an edge, in pixels.</summary>
/// <param name="Normal">Of unit length, out of the hand.</param>
/// <param name="Length">Of the stretch of outline that the point stands for.</param>
internal readonly record struct ModelEdge(Vec2 Pixel, Vec2 Normal, double Length = 0);
