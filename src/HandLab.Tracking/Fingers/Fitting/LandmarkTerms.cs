using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Evidence;
using static HandLab.Kinematics.Geometry.Radians;

namespace HandLab.Tracking.Fingers.Fitting;

/// <summary>What the network says, each part weighted by how far it can be trusted.</summary>
internal static class LandmarkTerms
{
    // Metres, by a joint's place in its digit from base to tip.
    private static readonly double[] MarkSds = [0.008, 0.003, 0.003, 0.0035];

    // Two more in metres, and the factors on every error: for a hidden joint, for the thumb, and beside depth, which knows better.
    private const double WristSd = 0.005,
        ThumbHeightSd = 0.016,
        WhenHidden = 2.3,
        OnThumb = 1.3,
        WithDepth = 2.2;

    // Where looks disagree by much more than this, in metres, the network is guessing.
    private const double UsualScatter = 0.008;

    // For the bone that leads to each joint of a finger.
    private static readonly ReliefModel[] Reliefs =
    [
        new(0.88, new(0.002, 0, -0.009), 0.02),
        new(0.35, new(0.004, 0, -0.009), 0.008),
        new(0.55, new(0.004, 0, -0.012), 0.006),
        new(0.65, new(0.003, 0, -0.0095), 0.003),
    ];

    private static readonly ReliefModel ThumbBone = new(0.4, new(0, 0, -0.002), 0.006),
        KnuckleLine = new(0.85, new(0, 0, -0.004), 0.013);

    // Two tips that the network puts within this many metres of each other are at nearly one depth, however it misjudges the bones that lead there.
    private const double PinchReach = 0.02;
    private static readonly ReliefModel Pinch = new(1, Vec3.Zero, 0.005);

    // The network's own angles shrink towards a half-bent finger: reading = offset + gain × truth.
    private static readonly (double Offset, double Gain, double Sd)[] Readings =
    [
        (6 * Degree, 0.72, 15 * Degree),
        (14 * Degree, 0.63, 15 * Degree),
        (21 * Degree, 0.6, 18 * Degree),
    ];

    /// <summary>The flexion that one of the network's own angles stands for.</summary>
    public static double Unshrunk(double reading, int level) =>
        (reading - Readings[level].Offset) / Readings[level].Gain;

    /// <param name="hiddenness">For each joint.</param>
    public static void Add(
        NormalEquations equations,
        HandBody body,
        HandState state,
        HandEvidence evidence,
        ReadOnlySpan<double> hiddenness
    )
    {
        var doubt = evidence.Cloud is null ? 1 : WithDepth;
        for (var joint = 0; joint < Digits.JointCount; joint++)
        {
            var (level, worse) = (
                (joint + 3) % 4,
                doubt * double.Lerp(1, WhenHidden, hiddenness[joint]) * (joint is >= 1 and <= 4 ? OnThumb : 1)
            );
            worse *= double.Hypot(1, evidence.Scatter[joint] * evidence.Range / UsualScatter);
            AddMark(
                equations,
                body,
                joint,
                evidence.Marks[joint],
                worse * (joint == Digits.Wrist ? WristSd : MarkSds[level]) / evidence.Range
            );
            if (joint != Digits.Wrist)
            {
                AddRelief(
                    equations,
                    body,
                    evidence,
                    Digits.Parent(joint),
                    joint,
                    joint is > 1 and <= 4 ? ThumbBone : Reliefs[level],
                    worse
                );
            }
        }

        AddRelief(equations, body, evidence, Digit.Index.Joint(0), Digit.Little.Joint(0), KnuckleLine, doubt);
        foreach (var finger in evidence.Cloud is null ? Digits.Fingers : [])
        {
            var (thumb, tip) = (Digit.Thumb.Tip(), finger.Tip());
            if (
                double.Hypot(
                    (evidence.Marks[tip] - evidence.Marks[thumb]).Length,
                    evidence.Reliefs[tip] - evidence.Reliefs[thumb]
                ) * evidence.Range
                < PinchReach
            )
            {
                AddRelief(equations, body, evidence, thumb, tip, Pinch, doubt);
            }
        }

        // Relief hardly tells a thumb beside the palm from one in front of it, and the network's own hand does, though it understates.
        const double gainOnThumb = 0.72;
        equations.AddRobust(
            body.Height(equations, Digit.Thumb.Tip(), Digits.Wrist) - evidence.ThumbHeight / gainOnThumb,
            doubt * ThumbHeightSd
        );
        foreach (var digit in Digits.All)
        {
            for (var level = digit == Digit.Thumb ? 1 : 0; level < Digits.BonesEach; level++)
            {
                var (angle, (offset, gain, sd)) = (Articulation.Flexion(digit, level), Readings[level]);
                equations.Slope(HandState.AnglesAt + angle, gain);
                equations.AddRobust(
                    offset + gain * state.Angles[angle] - evidence.NetworkAngles[HandAngles.Index(digit, level)],
                    doubt * sd
                );
            }
        }
    }

    private static void AddMark(NormalEquations equations, HandBody body, int joint, Vec2 mark, double sd)
    {
        var point = body.Centres[HandBody.Mark(joint)];
        var seen = HandView.OnPlane(point);
        var miss = seen - mark;
        var weight = 1 / (sd * sd + miss.LengthSquared / 4);
        equations.Cost += NormalEquations.RobustCost(miss.Length / sd);
        body.Slopes(equations, HandBody.Mark(joint), new Vec3(1, 0, -seen.X) / point.Z);
        equations.Accumulate(miss.X, weight);
        body.Slopes(equations, HandBody.Mark(joint), new Vec3(0, 1, -seen.Y) / point.Z);
        equations.Accumulate(miss.Y, weight);
    }

    /// <summary>Relief is a share of the distance, so that it says nothing about the hand's size.</summary>
    private static void AddRelief(
        NormalEquations equations,
        HandBody body,
        HandEvidence evidence,
        int from,
        int to,
        ReliefModel model,
        double doubt
    )
    {
        var (near, far) = (body.Centres[from], body.Centres[to]);
        var (usual, sight) = (model.Usual / evidence.Range, body.Skeleton.Palm * near.Normalized());
        body.Slopes(equations, to, far * (model.Gain / far.LengthSquared));
        body.Slopes(equations, from, near * (-model.Gain / near.LengthSquared));
        equations.Slopes(0, usual.Cross(sight));
        equations.AddRobust(
            model.Gain * Math.Log(far.Length / near.Length)
                + usual.Dot(sight)
                - (evidence.Reliefs[to] - evidence.Reliefs[from]),
            doubt * model.Sd / evidence.Range
        );
    }

    /// <summary>The depth that the network gives a bone is part the truth and part that of its usual, half-curled hand.</summary>
    /// <param name="Usual">The second part, in metres in the palm's frame.</param>
    private readonly record struct ReliefModel(double Gain, Vec3 Usual, double Sd);
}
