using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Evidence;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Fingers.Fitting;

/// <summary>Where the neighbouring frames put the hand.</summary>
/// <param name="Seconds">How far away in time they are. The longer, the less they say.</param>
internal readonly record struct Continuity(HandState State, double Seconds);

/// <summary>One frame's evidence, and whatever else bears on it.</summary>
internal sealed record FitProblem(HandEvidence Evidence)
{
    public Continuity? Continuity { get; init; }

    /// <summary>The last bones in the palm's frame, by their IMUs.</summary>
    public (Digit Digit, RotationBelief PalmFromTip)[] Fingertips { get; init; } = [];
}

internal readonly record struct HandFit(HandState State, double Cost);

/// <summary>Fits the hand to one frame, by damped Gauss-Newton steps on robust residuals.</summary>
internal sealed class HandFitter
{
    // Radians or metres: a step is held to about this size in directions that nothing constrains.
    private const double AngleStep = 0.3,
        PositionStep = 0.05;

    // Radians a second: how fast a joint and the palm usually turn.
    private const double AngleRate = 4,
        PoseRate = 1.5;

    private readonly NormalEquations _equations = new(HandState.Size);
    private readonly double[] _hiddenness = new double[Digits.JointCount];

    public HandBody Body { get; } = new();

    /// <summary>The values of a <see cref="HandBuild"/>.</summary>
    public double[] Build { get; set; } = HandBuild.Typical;

    /// <summary>A start from the network alone.</summary>
    public HandState Guess(HandEvidence evidence)
    {
        var distance =
            evidence.Range * new HandShape(Build.AsSpan(0, HandShape.Count)).HandLength / HandShape.Typical.HandLength;
        var middle = evidence.Reliefs.Average();
        Vec3[] joints =
        [
            .. evidence.Marks.Select(
                (mark, joint) => HandView.Ray(mark) * (distance * Math.Exp(evidence.Reliefs[joint] - middle))
            ),
        ];
        var angles = new double[Articulation.Count];
        foreach (var finger in Digits.Fingers)
        {
            for (var level = 0; level < Digits.BonesEach; level++)
            {
                angles[Articulation.Flexion(finger, level)] = Math.Clamp(
                    LandmarkTerms.Unshrunk(evidence.NetworkAngles[HandAngles.Index(finger, level)], level),
                    0.1,
                    1.5
                );
            }
        }

        var state = Descend(new(evidence), new(HandAngles.PalmPose(joints), angles), [0, 0, 0, 0, 0]).State;
        if (evidence.Cloud is not { } cloud)
            return state;

        // Size in the picture gives the distance only roughly, so the hand slides along its line of sight until its front meets the depth's.
        const double front = 0.2;
        var modelled = Enumerable
            .Range(1, Digits.JointCount - 1)
            .Select(joint => Body.Centres[joint].Z - Body.Radii[joint])
            .Quantile(front);
        var knuckle = Body.Centres[Digit.Middle.Joint(0)];
        return state with
        {
            Pose = state.Pose with
            {
                Position =
                    state.Pose.Position
                    + knuckle * ((cloud.Points.Select(point => point.Z).Quantile(front) - modelled) / knuckle.Z),
            },
        };
    }

    /// <param name="slacks">One for each step: 1 takes the silhouette and depth at their word, more widens them, and 0 leaves them out.</param>
    /// <returns>The state after the last step, with the cost before it.</returns>
    public HandFit Descend(FitProblem problem, HandState state, ReadOnlySpan<double> slacks)
    {
        foreach (var slack in slacks)
        {
            Linearise(_equations, problem, state, slack);
            AnatomyTerms.AddHabits(_equations, state, problem.Evidence.Cloud is not null);
            Damp(_equations);
            if (_equations.Solve() is var step && step.All(double.IsFinite))
                state = state.Plus(step);
        }

        return new(state, _equations.Cost);
    }

    /// <summary>The solved system of what is seen, from which variances can be read. It is valid until the next fit.</summary>
    public NormalEquations Certainty(FitProblem problem, HandState state)
    {
        Linearise(_equations, problem with { Continuity = null }, state, 1);
        _equations.Eliminate(HandState.Size);
        return _equations;
    }

    public void Linearise(NormalEquations equations, FitProblem problem, HandState state, double slack)
    {
        var evidence = problem.Evidence;
        equations.Clear();
        Body.Place(state, Build);
        for (var joint = 0; joint < Digits.JointCount; joint++)
        {
            _hiddenness[joint] =
                evidence.IsOutside[joint] ? 1
                : joint % 4 == 1 || joint == Digits.Wrist || slack == 0 ? 0
                : Body.Hiddenness(joint);
        }

        LandmarkTerms.Add(equations, Body, state, evidence, _hiddenness);
        AnatomyTerms.AddLimits(equations, Body, state);
        if (problem.Continuity is { } continuity)
            AddContinuity(equations, state, continuity);
        foreach (var (digit, sensed) in problem.Fingertips)
            AddFingertip(equations, digit, sensed);
        if (slack == 0)
            return;
        OutlineTerms.Add(equations, Body, evidence, slack);
        if (evidence.Cloud is { } cloud)
            DepthTerms.Add(equations, Body, cloud, slack);
        else
            EdgeTerms.Add(equations, Body, evidence, _hiddenness, slack);
    }

    private void AddFingertip(NormalEquations equations, Digit digit, RotationBelief sensed)
    {
        // The sensors may know nothing of the turn about the vertical, and yet the rest exactly.
        var whitening = sensed.Covariance.Whitening();
        var (miss, bone) = (
            whitening * (sensed.Mean.Inverse * Body.Skeleton.PalmFromTip(digit)).Log(),
            whitening * Body.Skeleton.Bone(digit, 2)
        );
        for (var axis = 0; axis < 3; axis++)
        {
            for (var angle = Articulation.Flexion(digit, 0); angle <= Articulation.Flexion(digit, 2); angle++)
                equations.Slope(HandState.AnglesAt + angle, bone[axis].Dot(Body.Skeleton.Axis(angle)));
            equations.AddRobust(miss[axis], sd: 1, share: 3);
        }
    }

    private static void Damp(NormalEquations equations)
    {
        for (var unknown = 0; unknown < HandState.Size; unknown++)
            equations.Row(unknown)[0] += 1 / Math.Pow(unknown is >= 3 and < 6 ? PositionStep : AngleStep, 2);
    }

    /// <summary>Robust, so that a sudden movement costs little more than a brisk one.</summary>
    private static void AddContinuity(NormalEquations equations, HandState state, Continuity continuity)
    {
        var turn = state.Pose.Minus(continuity.State.Pose).Angular;
        for (var axis = 0; axis < 3; axis++)
        {
            equations.Slope(axis, 1);
            equations.AddRobust(turn[axis], PoseRate * continuity.Seconds);
        }

        for (var angle = 0; angle < Articulation.Count; angle++)
        {
            equations.Slope(HandState.AnglesAt + angle, 1);
            equations.AddRobust(state.Angles[angle] - continuity.State.Angles[angle], AngleRate * continuity.Seconds);
        }
    }
}
