using HandLab.Kinematics.Geometry;

namespace HandLab.Kinematics.Hand;

/// <summary>Forward kinematics of a right hand. One instance is posed again and again, so that a fit allocates nothing.</summary>
internal sealed class HandSkeleton
{
    // Each digit's frame with all its angles at zero. The thumb stands out from the palm, rolled so that it bends across it.
    private static readonly Mat3[] HandFromRest =
    [
        Rest(38, 25, -60),
        Rest(5, 0, 0),
        Rest(0, 0, 0),
        Rest(-5, 0, 0),
        Rest(-12, 0, 0),
    ];

    private readonly Vec3[] _joints = new Vec3[Digits.JointCount];
    private readonly Vec3[] _axes = new Vec3[Articulation.Count];
    private readonly Mat3[] _bones = new Mat3[Digits.Count * Digits.BonesEach];

    public ReadOnlySpan<Vec3> Joints => _joints;

    /// <summary>The palm's axes, as rows.</summary>
    public Mat3 Palm { get; private set; }

    /// <summary>A bone's axes, as rows: X along it, Y its hinge and Z dorsal.</summary>
    public Mat3 Bone(Digit digit, int bone) => _bones[Digits.BonesEach * (int)digit + bone];

    /// <summary>How a digit's last bone is turned, as an IMU on it would tell.</summary>
    public Rotation PalmFromTip(Digit digit) => Rotation.FromXAndY(Palm * Bone(digit, 2).X, Palm * Bone(digit, 2).Y);

    /// <summary>The axis about which one of the <see cref="Articulation"/> angles turns everything beyond its joint.</summary>
    public Vec3 Axis(int angle) => _axes[angle];

    /// <param name="shape">The values of a <see cref="HandShape"/>.</param>
    public HandSkeleton Place(Pose worldFromHand, ReadOnlySpan<double> angles, ReadOnlySpan<double> shape)
    {
        Palm = Mat3.Of(worldFromHand.Rotation).Transposed;
        _joints[Digits.Wrist] = worldFromHand.Position;
        foreach (var digit in Digits.All)
        {
            var at = HandShape.BaseIndex(digit);
            var joint = _joints[digit.Joint(0)] = worldFromHand * new Vec3(shape[at], shape[at + 1], shape[at + 2]);
            var frame = HandFromRest[(int)digit] * Palm;
            for (var bone = 0; bone < Digits.BonesEach; bone++)
            {
                frame = Flex(frame, Articulation.Flexion(digit, bone), angles);
                if (bone == 0)
                {
                    frame = Twist(
                        Abduct(frame, Articulation.Abduction(digit), angles),
                        Articulation.Twist(digit),
                        angles
                    );
                }

                _bones[Digits.BonesEach * (int)digit + bone] = frame;
                joint = _joints[digit.Joint(bone + 1)] = joint + frame.X * shape[HandShape.LengthIndex(digit, bone)];
            }
        }

        return this;
    }

    private static Mat3 Rest(double radialDegrees, double palmarDegrees, double rollDegrees) =>
        Mat3.Of(
            Rotation.AboutZ(double.DegreesToRadians(radialDegrees))
                * Rotation.AboutY(double.DegreesToRadians(palmarDegrees))
                * Rotation.AboutX(double.DegreesToRadians(rollDegrees))
        ).Transposed;

    private Mat3 Flex(in Mat3 frame, int angle, ReadOnlySpan<double> angles)
    {
        var (sine, cosine) = Math.SinCos(angles[angle]);
        return new(frame.X * cosine - frame.Z * sine, _axes[angle] = frame.Y, frame.Z * cosine + frame.X * sine);
    }

    private Mat3 Abduct(in Mat3 frame, int angle, ReadOnlySpan<double> angles)
    {
        var (sine, cosine) = Math.SinCos(angles[angle]);
        return new(frame.X * cosine + frame.Y * sine, frame.Y * cosine - frame.X * sine, _axes[angle] = frame.Z);
    }

    private Mat3 Twist(in Mat3 frame, int angle, ReadOnlySpan<double> angles)
    {
        var (sine, cosine) = Math.SinCos(angles[angle]);
        return new(_axes[angle] = frame.X, frame.Y * cosine + frame.Z * sine, frame.Z * cosine - frame.Y * sine);
    }
}
