using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Anatomy.Clusters;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tracking.Anatomy.Fitting;

/// <summary>What changes from frame to frame. A joint's rotation is the segment's from its neighbour.</summary>
internal readonly record struct ChainPose(Pose WorldFromSegment, Rotation Proximal, Rotation Distal)
{
    public Rotation this[int joint] => joint == 0 ? Proximal : Distal;

    public ChainPose Turned(Rotation proximal, Rotation distal) =>
        new(WorldFromSegment, proximal * Proximal, distal * Distal);
}

/// <summary>What stays the same: where the markers and the joints sit on the bodies.</summary>
/// <param name="Values">
/// The markers, the two centres, then the two hinge axes. A neighbour's markers are from its joint's centre, in its own axes; the rest is in the segment's.
/// </param>
internal sealed record ChainModel(Body[] Bodies, JointKind[] Kinds, Vec3[] Values)
{
    public int Size => 3 * Values.Length;

    public Vec3 SegmentCentroid =>
        Values.Take(Bodies.Length).Where((_, marker) => Bodies[marker] == Body.Segment).Mean();

    public int CentreIndex(int joint) => Bodies.Length + joint;

    public int AxisIndex(int joint) => Bodies.Length + 2 + joint;

    public Vec3 Centre(int joint) => Values[CentreIndex(joint)];

    public Vec3 Axis(int joint) => Values[AxisIndex(joint)];

    public int Freedoms(int joint) => Kinds[joint] == JointKind.Hinge ? 1 : 3;

    public Vec3 TurningAxis(int joint, int freedom) =>
        Kinds[joint] == JointKind.Hinge ? Axis(joint) : Vec3.Unit(freedom);

    /// <summary>In the segment's axes.</summary>
    public Vec3 Place(int marker, in ChainPose posture) =>
        Bodies[marker] == Body.Segment
            ? Values[marker]
            : Centre((int)Bodies[marker]) + posture[(int)Bodies[marker]] * Values[marker];

    public ChainModel Plus(Vector<double> step) =>
        this with
        {
            Values =
            [
                .. Values.Select(
                    (value, index) =>
                        index < AxisIndex(0)
                            ? value + step.ToVec3(3 * index)
                            : (value + step.ToVec3(3 * index)).Normalized()
                ),
            ],
        };
}
