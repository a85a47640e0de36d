using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Residuals;

/// <summary>How much each kind of evidence counts in one picture's problem.</summary>
/// <param name="Tolerance">
/// Multiplies the standard deviations of the outline, the edges and depth. 0 leaves them out.
/// </param>
internal readonly record struct TermWeights(double Tolerance)
{
    public double Network { get; init; } = 1;

    public double NetworkOnThumb { get; init; } = 1;

    /// <summary>The outline, the edges and depth.</summary>
    public double Picture { get; init; } = 1;

    public double Limits { get; init; } = 1;

    public double Hyperextension { get; init; } = 1;

    public double Couplings { get; init; } = 1;

    /// <summary>The picture is one of several views of a hold.</summary>
    public bool IsHeld { get; init; }

    /// <summary>An uncertainty leaves out what is merely usual, so that no joint is sure by habit alone.</summary>
    public TermWeights WithoutHabits() => this with { Hyperextension = 0, Couplings = 0 };
}

/// <summary>All that one picture and the anatomy say about a posed hand.</summary>
internal sealed class PictureTerms(FingerTuning tuning)
{
    private readonly NetworkTerms _network = new(tuning);
    private readonly OutlineTerms _outline = new(tuning);
    private readonly EdgeTerms _edges = new(tuning);
    private readonly ContourTerms _contours = new(tuning);
    private readonly DepthTerms _depth = new(tuning);
    private readonly AnatomyTerms _anatomy = new(tuning);
    private readonly double[] _occlusions = new double[Digits.JointCount];

    public void Add(Linearization<PosedHand> problem, HandObservation seen, TermWeights weights)
    {
        var usesPicture = weights.Tolerance > 0;
        for (var joint = 0; joint < Digits.JointCount; joint++)
        {
            var isOnPalm = joint == Digits.Wrist || Digits.Parent(joint) == Digits.Wrist;
            var occlusion = usesPicture && !isOnPalm ? problem.Model.Occlusion(joint) : 0;
            _occlusions[joint] = seen.IsOutside[joint] ? 1 : occlusion;
        }

        _network.Add(problem, seen, _occlusions, weights);
        _anatomy.AddLimits(problem, weights.Limits);
        _anatomy.AddHyperextension(problem, weights.Hyperextension);
        _anatomy.AddCouplings(problem, hasDepth: seen.Cloud is not null, weights);
        if (!usesPicture)
            return;

        _outline.Add(problem, seen, weights.Tolerance, weights.Picture);
        if (seen.Cloud is { } cloud)
            _depth.Add(problem, cloud, weights.Tolerance, weights.Picture);
        else if (seen.Gradients is { } gradients)
            _contours.Add(problem, seen, gradients, weights.Tolerance, weights.Picture);
        else
            _edges.Add(problem, seen, _occlusions, weights.Tolerance, weights.Picture);
    }
}
