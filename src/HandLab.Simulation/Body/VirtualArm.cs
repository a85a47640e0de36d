using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;

namespace HandLab.Simulation.Body;

/// <summary>
/// A forearm and hand built of capsules. Its frame is the one that its six stickers define, so its angles are exactly those
/// that a perfect tracker would report. No tracker knows this shape.
/// </summary>
internal sealed class VirtualArm
{
    // A right hand in millimetres from the wrist's centre: x distal, y radial, z dorsal.
    private static readonly Digit[] Digits =
    [
        new(Base: new(10, 15, -3), Knuckle: new(44, 41, -12), Splay: 27, Bones: [31, 25], Radius: 10.5),
        new(Base: new(8, 11, 1), Knuckle: new(87, 25, 0), Splay: 8, Bones: [42, 24, 17], Radius: 9.3),
        new(Base: new(6, 2, 2), Knuckle: new(91, 4, 3), Splay: 1, Bones: [46, 28, 18], Radius: 9.5),
        new(Base: new(6, -6, 1.5), Knuckle: new(86, -16, 1), Splay: -6, Bones: [43, 26, 17], Radius: 9),
        new(Base: new(8, -13, 0), Knuckle: new(77, -34, -3), Splay: -15, Bones: [34, 19, 16], Radius: 8),
    ];

    private static readonly Vec3[] StickerTargets =
    [
        new(4, 1, 0),
        new(28, 29, 0),
        new(82, 24, 0),
        new(86, 4, 0),
        new(81, -15.5, 0),
        new(72, -32.5, 0),
    ];

    private readonly Side _side;
    private readonly double _metres;
    private readonly Pose _handFromDrawing;

    /// <param name="size">1 for an average adult.</param>
    public VirtualArm(Side side, double size)
    {
        (_side, _metres) = (side, size / 1000);
        Vec3[] onSkin =
        [
            .. StickerTargets.Select(target =>
            {
                var above = Scaled(target) + Vec3.UnitZ;
                return above
                    - Vec3.UnitZ
                        * Palm().Min(capsule => (new Pose(Rotation.Identity, -above) * capsule).Hit(-Vec3.UnitZ));
            }),
        ];
        _handFromDrawing = new Pose(
            Rotation.FromXAndY(onSkin[3] - onSkin[0], (onSkin[2] - onSkin[5]) * side.RadialSign()),
            onSkin[0]
        ).Inverse;
        Stickers = [.. onSkin.Select(point => _handFromDrawing * point)];
    }

    /// <summary>In the hand's frame: wrist, thumb, then the knuckles from index to little.</summary>
    public IReadOnlyList<Vec3> Stickers { get; }

    public Pose StartFromHand(Posture posture) => AboutWrist(posture, posture.Angles.ToRotation(_side));

    public Pose StartFromForearm(Posture posture) =>
        AboutWrist(posture, (posture.Angles with { Flexion = 0, Ulnar = 0 }).ToRotation(_side));

    /// <summary>Where a sensor sits, with the axes of its segment.</summary>
    public Pose StartFromSensor(ImuPlace place, Posture posture) =>
        place switch
        {
            ImuPlace.Forearm => StartFromForearm(posture)
                * new Pose(Rotation.Identity, _handFromDrawing * Scaled(new(-55, 0, 22))),
            ImuPlace.Hand => StartFromHand(posture)
                * new Pose(Rotation.Identity, _handFromDrawing * Scaled(new(50, 0, 18))),
            _ => StartFromHand(posture)
                * _handFromDrawing
                * Bones(Digits[place - ImuPlace.Thumb], posture.Grip).Last().Frame
                * new Pose(Rotation.Identity, Scaled(new(9, 0, 9))),
        };

    /// <summary>The surface in the starting frame.</summary>
    public IEnumerable<Capsule> Capsules(Posture posture)
    {
        var (hand, forearm) = (StartFromHand(posture) * _handFromDrawing, StartFromForearm(posture) * _handFromDrawing);
        var fingers = Digits.SelectMany(digit =>
            Bones(digit, posture.Grip)
                .Select(
                    (bone, index) =>
                        bone.Frame
                        * new Capsule(Vec3.Zero, Vec3.UnitX * bone.Length, (digit.Radius - 0.7 * index) * _metres)
                )
        );
        Capsule[] arm =
        [
            Drawn(new(-6, 11, -2), new(-420, 24, -12), 16),
            Drawn(new(-6, -11, -2), new(-420, -24, -12), 16),
            Drawn(new(-8, 0, -1), new(-420, 0, -8), 17),
        ];
        return Palm()
            .Concat(fingers)
            .Select(capsule => hand * capsule)
            .Concat(arm.Select(capsule => forearm * capsule));
    }

    private IEnumerable<Capsule> Palm() =>
        [.. Digits.Select(digit => Drawn(digit.Base, digit.Knuckle, 14)), Drawn(new(22, 18, -5), new(62, 28, -6), 14)];

    private IEnumerable<(Pose Frame, double Length)> Bones(Digit digit, double grip)
    {
        var isThumb = digit.Bones.Length == 2;
        var turn =
            Rotation.AboutZ(double.DegreesToRadians(digit.Splay) * _side.RadialSign())
            * Rotation.AboutX(isThumb ? -0.9 * _side.RadialSign() : 0);
        var frame = new Pose(turn, Scaled(digit.Knuckle));
        foreach (var length in digit.Bones)
        {
            frame *= new Pose(Rotation.AboutY(grip * (isThumb ? 0.6 : 1)), Vec3.Zero);
            yield return (frame, length * _metres);
            frame *= new Pose(Rotation.Identity, Vec3.UnitX * (length * _metres));
        }
    }

    private Pose AboutWrist(Posture posture, Rotation joint)
    {
        var (rotation, centre) = (Rotation.Exp(posture.ArmTurn * (Math.PI / 180)) * joint, _handFromDrawing.Position);
        return new(rotation, centre - rotation * centre + posture.Shift);
    }

    private Capsule Drawn(Vec3 from, Vec3 to, double radius) => new(Scaled(from), Scaled(to), radius * _metres);

    private Vec3 Scaled(Vec3 millimetres) => (millimetres with { Y = millimetres.Y * _side.RadialSign() }) * _metres;

    private sealed record Digit(Vec3 Base, Vec3 Knuckle, double Splay, double[] Bones, double Radius);
}
