using HandLab.Kinematics.Geometry;
using HandLab.Simulation.Body;

namespace HandLab.Benchmarks.Accuracy.FingerPaper;

/// <summary>A right hand of capsules with its own kinematics, proportions and way of curling. Each seed gives another person, and no tracker knows any of them.</summary>
internal sealed class SyntheticHand
{
    // Millimetres from the wrist: x distal, y radial, z dorsal. Angles are in degrees.
    private static readonly Chain[] Average =
    [
        new(new(20, 19, -7), [43, 33, 24], 11.5, Splay: 44, Straight: [0, 2, 6], Curled: [30, 38, 52]),
        new(new(89, 24, -1), [43, 25, 18], 9.6, Splay: 8, Straight: [0, 0, 0], Curled: [68, 98, 55]),
        new(new(93, 0, 0), [48, 29, 19], 9.8, Splay: 0, Straight: [0, 0, 0], Curled: [74, 100, 58]),
        new(new(87, -20, -1), [44, 27, 19], 9.2, Splay: -7, Straight: [0, 0, 0], Curled: [78, 100, 56]),
        new(new(78, -38, -3), [35, 20, 17], 8.3, Splay: -16, Straight: [0, 0, 0], Curled: [80, 90, 58]),
    ];

    private readonly Chain[] _digits;
    private readonly double _metres;

    public SyntheticHand(Random random)
    {
        double Within(double reach) => reach * (2 * random.NextDouble() - 1);
        _metres = (1 + Within(0.08)) / 1000;
        _digits =
        [
            .. Average.Select(digit =>
                digit with
                {
                    Base = digit.Base + Vec3.UnitX * Within(2),
                    Bones = [.. digit.Bones.Select(length => length * (1 + Within(0.06)))],
                    Radius = digit.Radius * (1 + Within(0.06)),
                    Splay = digit.Splay + Within(2),
                    Curled = [.. digit.Curled.Select(angle => angle + Within(5))],
                }
            ),
        ];
    }

    /// <summary>The 21 joints in the hand's frame, in metres.</summary>
    /// <param name="curls">For each digit, from 0 for straight to 1.</param>
    /// <param name="fan">Scales the splay of straight fingers.</param>
    public Vec3[] Joints(double[] curls, double fan)
    {
        List<Vec3> joints = [Vec3.Zero];
        foreach (var (number, digit) in _digits.Index())
        {
            var (curl, radians) = (curls[number], Math.PI / 180);
            var turn =
                number == 0
                    ? Rotation.AboutZ(digit.Splay * radians)
                        * Rotation.AboutY((20 + 8 * curl) * radians)
                        * Rotation.AboutX(-(62 + 12 * curl) * radians)
                    : Rotation.AboutZ(digit.Splay * double.Lerp(fan, 0.4, curl) * radians);
            joints.Add(digit.Base * _metres);
            foreach (var (bone, length) in digit.Bones.Index())
            {
                turn *= Rotation.AboutY(double.Lerp(digit.Straight[bone], digit.Curled[bone], curl) * radians);
                joints.Add(joints[^1] + turn * Vec3.UnitX * (length * _metres));
            }
        }

        return [.. joints];
    }

    /// <summary>The palm and forearm, and then each digit: the groups within which the skin is smooth.</summary>
    public Capsule[][] Flesh(Vec3[] joints)
    {
        Capsule Drawn(Vec3 from, Vec3 to, double radius) => new(from * _metres, to * _metres, radius * _metres);
        Capsule[] palm =
        [
            .. _digits[1..]
                .Select(digit => Drawn(new(10, 0.55 * digit.Base.Y, 0), digit.Base - Vec3.UnitX * 2, digit.Radius + 3)),
            Drawn(new(22, -22, -4), new(60, -33, -4), 13),
            new(joints[1], joints[2], 14.5 * _metres),
            new((joints[1] + joints[2] * 3) / 4, joints[5] * 0.75, 9 * _metres),
            .. new[] { -1, 0, 1 }.Select(side => Drawn(new(0, 11 * side, 0), new(-300, 22 * side, 0), 17)),
        ];
        return
        [
            palm,
            .. _digits.Select(
                (digit, number) =>
                    Enumerable
                        .Range(0, 3)
                        .Skip(number == 0 ? 1 : 0)
                        .Select(bone => new Capsule(
                            joints[1 + 4 * number + bone],
                            joints[2 + 4 * number + bone],
                            (digit.Radius - 0.9 * bone) * _metres
                        ))
                        .ToArray()
            ),
        ];
    }

    private sealed record Chain(
        Vec3 Base,
        double[] Bones,
        double Radius,
        double Splay,
        double[] Straight,
        double[] Curled
    );
}
