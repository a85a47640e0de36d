using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Anatomy.Clusters;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Anatomy.Fitting;

/// <summary>The default method: markers and joints fitted together, with the length and half of its 95% interval in metres.</summary>
internal sealed record FittedChain(ChainModel Model, double Length, double Margin, int Frames, JointSummary[] Joints)
{
    private const double LeastSweepDegrees = 15,
        LeastRadiusInNoise = 3.5;

    public static FittedChain Of(MarkerChain chain, (JointKind Proximal, JointKind Distal)? kinds, List<string> notes)
    {
        var (start, guesses) = ChainStart.From(chain, kinds, notes);
        var fit = start.Converge()
            ?? throw new UnidentifiedException(
                "No pair of joints fits these markers clearly. Check that each marker is in the right group, bend and straighten both joints through 60° or more, and move a ball joint sideways too."
            );
        var used = Enumerable.Range(0, fit.Frames.Length).Where(frame => fit.Weights[frame] > 0.5).ToArray();
        JointSummary[] joints =
        [
            .. fit.Model.Kinds.Select(
                (kind, joint) => new JointSummary(kind, Math.Round(SweepDegrees(fit, used, joint)))
            ),
        ];
        if (
            joints
                .Index()
                .Where(joint => !(joint.Item.SweepDeg >= LeastSweepDegrees))
                .Select(joint => (Body)joint.Index)
                .ToArray()
            is [_, ..] still
        )
        {
            throw ChainStart.TooLittleMovement(still);
        }

        foreach (var joint in Enumerable.Range(0, 2))
            CheckRadius(fit, joint, guesses[joint].PathNoise);

        if (used.Length < fit.Frames.Length)
            notes.Add($"{fit.Frames.Length - used.Length} frames did not fit the joints, and were left out.");
        if (JointDistance.Caveat(fit.Model) is { } caveat)
            notes.Add(caveat);
        var (errors, distance) = (new FitErrors(fit, chain), JointDistance.RuleFor(fit.Model));
        var model = errors.UnbiasedModel();
        return new(model, distance(model), errors.Margin(distance), used.Length, joints);
    }

    /// <summary>A lone marker shows its joint only by the curve of its path. If noise hides the curve, a small circle inside the noise fits as well.</summary>
    private static void CheckRadius(ChainFit fit, int joint, double pathNoise)
    {
        var model = fit.Model;
        var arms = Enumerable
            .Range(0, model.Bodies.Length)
            .Where(marker => model.Bodies[marker] == (Body)joint)
            .Select(marker => fit.Postures[0][joint] * model.Values[marker]);
        if (
            arms.Max(arm => (model.Kinds[joint] == JointKind.Hinge ? arm.Cross(model.Axis(joint)) : arm).Length)
            < LeastRadiusInNoise * pathNoise
        )
        {
            throw new UnidentifiedException(
                $"The {MarkerChain.NameOf((Body)joint)} markers' path curves too little, against the noise, to show the joint. Bend and straighten it through a wider range, or add markers to that body."
            );
        }
    }

    private static double SweepDegrees(ChainFit fit, int[] used, int joint)
    {
        var rotations = used.Where(frame =>
                fit.Frames[frame]
                    .Where((_, marker) => fit.Model.Bodies[marker] == (Body)joint)
                    .Any(point => point.IsFinite)
            )
            .Select(frame => fit.Postures[frame][joint])
            .ToArray();
        var meanInverse = rotations.Mean().Inverse;
        var turns = rotations.Select(rotation => (rotation * meanInverse).Log()).ToArray();
        var widest = (-turns.Covariance()).NarrowestDirection();
        var angles = turns.Select(widest.Dot).ToArray();
        return double.RadiansToDegrees(angles.Quantile(0.98) - angles.Quantile(0.02));
    }
}
