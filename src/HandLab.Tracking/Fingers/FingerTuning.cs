using HandLab.Kinematics.LeastSquares;
using static HandLab.Kinematics.Geometry.Radians;

namespace HandLab.Tracking.Fingers;

/// <summary>Every tunable value of the finger estimator. <c>./handlab tune</c> varies them on rendered hands.</summary>
internal sealed record FingerTuning
{
    // The robust loss.

    /// <summary>Standard deviations beyond which a residual loses its influence.</summary>
    public double CauchyScale { get; init; } = 2;

    // The landmark network.

    /// <summary>Metres: the error of the wrist's landmark across the picture.</summary>
    public double WristLandmarkSd { get; init; } = 0.005;

    /// <summary>Metres: the same for the base of a digit.</summary>
    public double KnuckleLandmarkSd { get; init; } = 0.008;

    /// <summary>Metres: the same for a middle joint.</summary>
    public double JointLandmarkSd { get; init; } = 0.003;

    /// <summary>Metres: the same for a tip.</summary>
    public double TipLandmarkSd { get; init; } = 0.0035;

    /// <summary>Metres: the error in how far the network puts the thumb's tip before the palm.</summary>
    public double ThumbHeightSd { get; init; } = 0.016;

    /// <summary>Multiplies the errors of a joint that is behind the hand or outside the picture.</summary>
    public double HiddenSdFactor { get; init; } = 2.3;

    /// <summary>Multiplies the errors of the thumb's landmarks.</summary>
    public double ThumbSdFactor { get; init; } = 1.3;

    /// <summary>Multiplies all the network's errors beside depth, which knows better.</summary>
    public double NetworkSdFactorWithDepth { get; init; } = 2.2;

    /// <summary>Metres by which several looks may disagree before the network is taken to be guessing.</summary>
    public double UsualScatter { get; init; } = 0.008;

    /// <summary>Metres within which the network's thumb and fingertip count as touching.</summary>
    public double PinchReach { get; init; } = 0.02;

    // The outline.

    /// <summary>Metres: how closely a digit's outline follows the model.</summary>
    public double DigitOutlineSd { get; init; } = 0.0007;

    /// <summary>Metres: the same for the palm.</summary>
    public double PalmOutlineSd { get; init; } = 0.0025;

    /// <summary>Metres from the model beyond which an outline is something else's.</summary>
    public double OutlineReach { get; init; } = 0.012;

    /// <summary>
    /// What one point counts for. Rendered hands would bear more, but a real palm changes its outline.
    /// </summary>
    public double OutlineWeight { get; init; } = 0.2;

    /// <summary>Cosine: how well the outline's normal must agree with a link's to be matched to it.</summary>
    public double LeastFacing { get; init; } = 0.3;

    /// <summary>Metres by which a bone may lie outside the silhouette.</summary>
    public double InsideSd { get; init; } = 0.002;

    /// <summary>What one such point of a bone counts for.</summary>
    public double InsideWeight { get; init; } = 0.5;

    /// <summary>The contrast, from 0 to 1, up to which the outline is ignored.</summary>
    public double UselessContrast { get; init; } = 0.5;

    /// <summary>The contrast from which it counts fully.</summary>
    public double FullContrast { get; init; } = 0.8;

    // Edges within the outline.

    /// <summary>Metres between the samples across an edge. The search reaches three steps each way.</summary>
    public double EdgeStep { get; init; } = 0.0013;

    /// <summary>Metres: how closely an edge follows the model.</summary>
    public double EdgeSd { get; init; } = 0.001;

    /// <summary>What one clear edge counts for.</summary>
    public double EdgeWeight { get; init; } = 0.8;

    /// <summary>The share by which a line must be darker than its sides to count at all.</summary>
    public double FaintEdge { get; init; } = 0.015;

    /// <summary>The share from which it counts fully.</summary>
    public double ClearEdge { get; init; } = 0.1;

    // Contours within the outline, in the close-ups of a hold.

    /// <summary>Metres between the samples across a contour. The search reaches five steps each way.</summary>
    public double ContourStep { get; init; } = 0.0006;

    /// <summary>Metres: how closely an edge follows the model's contour.</summary>
    public double ContourSd { get; init; } = 0.001;

    /// <summary>What one clear edge counts for.</summary>
    public double ContourWeight { get; init; } = 0.7;

    /// <summary>Metres along a contour within which samples share their errors.</summary>
    public double ContourSpacing { get; init; } = 0.006;

    /// <summary>Metres that a contour must lie within the outline to be looked for.</summary>
    public double ContourInset { get; init; } = 0.003;

    /// <summary>What the contour round a bent joint counts for, beside that round a tip.</summary>
    public double KnuckleContourShare { get; init; } = 0.5;

    /// <summary>The relative change of brightness per metre at which an edge counts half.</summary>
    public double ClearContour { get; init; } = 40;

    /// <summary>What an edge counts for that is brighter outside the finger than inside.</summary>
    public double BrighteningShare { get; init; } = 0.8;

    /// <summary>
    /// How clear a true contour usually is, from 0 to 1. One that is fainter counts against a posture.
    /// </summary>
    public double UsualClarity { get; init; } = 0.2;

    // Depth.

    /// <summary>Metres: how closely a digit's surface follows the model.</summary>
    public double DigitDepthSd { get; init; } = 0.0009;

    /// <summary>Metres: the same for the palm.</summary>
    public double PalmDepthSd { get; init; } = 0.0025;

    /// <summary>Metres from the model beyond which a point is something else's.</summary>
    public double DepthReach { get; init; } = 0.025;

    /// <summary>The share of the camera's noise that shows across the surface.</summary>
    public double DepthNoiseShare { get; init; } = 0.4;

    /// <summary>What one point counts for, as neighbours share the model's errors.</summary>
    public double DepthWeight { get; init; } = 0.3;

    // Anatomy.

    /// <summary>Radians by which a straight finger usually spreads.</summary>
    public double SpreadSd { get; init; } = 12 * Degree;

    /// <summary>Radians by which an MCP or a joint of the thumb usually bends back.</summary>
    public double BaseHyperextensionSd { get; init; } = 10 * Degree;

    /// <summary>Radians: the same for a PIP or a DIP.</summary>
    public double HingeHyperextensionSd { get; init; } = 6 * Degree;

    /// <summary>Radians of hyperextension beyond which a joint resists less and less.</summary>
    public double HyperextensionScale { get; init; } = 24 * Degree;

    /// <summary>Metres by which flesh gives.</summary>
    public double ContactSd { get; init; } = 0.002;

    /// <summary>The share of their radii to which two digits can be pressed together.</summary>
    public double FirmShare { get; init; } = 0.75;

    /// <summary>A healthy DIP's flexion as a share of its PIP's.</summary>
    public double DipPerPip { get; init; } = 0.55;

    /// <summary>Radians by which a DIP usually departs from that.</summary>
    public double DipCouplingSd { get; init; } = 8.5 * Degree;

    /// <summary>Radians by which neighbouring MCPs usually differ.</summary>
    public double NeighbourMcpSd { get; init; } = 10.5 * Degree;

    /// <summary>Radians: the same for PIPs and DIPs.</summary>
    public double NeighbourHingeSd { get; init; } = 14 * Degree;

    /// <summary>What these couplings count for. More steadies a hidden finger, and hides an injured one.</summary>
    public double CouplingWeight { get; init; } = 0.5;

    /// <summary>The same beside depth.</summary>
    public double CouplingWeightWithDepth { get; init; } = 0.2;

    /// <summary>What a fingertip's IMU counts for.</summary>
    public double FingertipWeight { get; init; } = 3;

    // From frame to frame.

    /// <summary>Radians a second at which a joint usually turns. Less is smoother, and lags more.</summary>
    public double JointSpeed { get; init; } = 4;

    /// <summary>Radians a second: the same for the palm.</summary>
    public double PalmSpeed { get; init; } = 1.5;

    /// <summary>The share of its last step that a hand is expected to repeat.</summary>
    public double Momentum { get; init; } = 0.6;

    /// <summary>Between two neighbours only the change of speed matters, which is this share of the speed.</summary>
    public double SmoothingShare { get; init; } = 0.15;

    /// <summary>A frame that is further away says nothing of this one.</summary>
    public double LongestStepSeconds { get; init; } = 0.25;

    // The solver.

    /// <summary>Radians: about the largest step of an angle that nothing constrains.</summary>
    public double AngleStep { get; init; } = 0.3;

    /// <summary>Metres: the same for the position.</summary>
    public double PositionStep { get; init; } = 0.05;

    /// <summary>Radians by which two fits must differ to count as two postures.</summary>
    public double DifferentPosture { get; init; } = 0.25;

    /// <summary>The cost that a fresh start must gain to replace the fit that was carried on.</summary>
    public double LeapCost { get; init; } = 20;

    /// <summary>The share by which the cost must rise to force a fresh start.</summary>
    public double RestartCostShare { get; init; } = 0.3;

    // The shape, from frames as they come.

    /// <summary>How many frames of unlike postures are kept.</summary>
    public int KeyFrames { get; init; } = 16;

    /// <summary>How many independent frames they count as, since the errors of one view repeat.</summary>
    public double KeyFramesWorth { get; init; } = 6;

    /// <summary>How many times as novel a frame must be as the one that it replaces.</summary>
    public double KeyFrameMargin { get; init; } = 1.2;

    /// <summary>The relative error of the hand's size with depth.</summary>
    public double MeasuredSizeSd { get; init; } = 0.02;

    /// <summary>The same when it comes from the patient's profile.</summary>
    public double RememberedSizeSd { get; init; } = 0.04;

    /// <summary>The same when it is assumed.</summary>
    public double AssumedSizeSd { get; init; } = 0.1;

    // Finding holds.

    /// <summary>A posture that is kept for less is a movement's end, not a hold.</summary>
    public double ShortestHoldSeconds { get; init; } = 0.25;

    /// <summary>The width of the running median over the fits.</summary>
    public double HoldSmoothingSeconds { get; init; } = 0.15;

    /// <summary>How far a joint may wander within a hold, as a share of the widest movement.</summary>
    public double HoldToleranceShare { get; init; } = 0.15;

    /// <summary>Metres: the least that this may be.</summary>
    public double LeastHoldTolerance { get; init; } = 0.006;

    /// <summary>Metres: the most.</summary>
    public double MostHoldTolerance { get; init; } = 0.014;

    /// <summary>The share by which it grows between views a radian apart.</summary>
    public double HoldTolerancePerRadian { get; init; } = 1;

    /// <summary>What a joint's place across the hand counts for, beside its place along it.</summary>
    public double HoldCrossShare { get; init; } = 0.35;

    /// <summary>The same for the thumb, which bends across the hand.</summary>
    public double HoldThumbCrossShare { get; init; } = 0.8;

    /// <summary>The longest that the fits may stumble within one hold.</summary>
    public double LongestStumbleSeconds { get; init; } = 1;

    /// <summary>The most that one posture may cost beyond two, in each view, for two parts to be one hold.</summary>
    public double JoinCost { get; init; } = 50;

    /// <summary>The same for the thumb, whose posture changes the picture much less.</summary>
    public double ThumbJoinCost { get; init; } = 6;

    /// <summary>Radians by which every digit's bend may seem to change within one hold.</summary>
    public double WidestJoin { get; init; } = 70 * Degree;

    /// <summary>
    /// Radians by which one joint of every digit may seem to change in frames that look like one hold.
    /// </summary>
    public double WidestHingeChange { get; init; } = 45 * Degree;

    /// <summary>Radians between the views that a hold keeps.</summary>
    public double ViewSpacing { get; init; } = 7.5 * Degree;

    /// <summary>How many pictures a hold keeps even if they are all from one side.</summary>
    public int FewestViews { get; init; } = 3;

    /// <summary>The most that it keeps.</summary>
    public int MostViews { get; init; } = 28;

    /// <summary>Radians through which a hold must turn to count as seen from several sides.</summary>
    public double LeastSweep { get; init; } = 25 * Degree;

    // Fitting holds.

    /// <summary>Radians by which a joint may drift within a hold.</summary>
    public double HoldDriftSd { get; init; } = 2 * Degree;

    /// <summary>How much more the network counts for the thumb, whose outline shows little of its bend.</summary>
    public double HoldThumbNetworkWeight { get; init; } = 3;

    /// <summary>Multiplies the errors of a hidden joint's landmark where other views may show it.</summary>
    public double HeldHiddenSdFactor { get; init; } = 5;

    /// <summary>A DIP's flexion as a share of its PIP's at the end of a range, where it is greater.</summary>
    public double HeldDipPerPip { get; init; } = 0.64;

    /// <summary>Power: the network's weight in each view is the number of sides to minus this.</summary>
    public double HoldNetworkFade { get; init; } = 0.5;

    /// <summary>Power: the same for the anatomy's limits.</summary>
    public double HoldLimitsFade { get; init; } = 1;

    /// <summary>Power: the same for the couplings of a healthy hand.</summary>
    public double HoldCouplingFade { get; init; } = 0.7;

    /// <summary>The Gauss-Newton steps that end the fit.</summary>
    public int HoldSteps { get; init; } = 8;

    /// <summary>Multiplies each step, since reweighted least squares understates it.</summary>
    public double HoldStepGain { get; init; } = 1.3;

    /// <summary>How many independent views all the holds count as, beside the priors of shape and lens.</summary>
    public double HoldViewsWorth { get; init; } = 2;

    /// <summary>
    /// The relative error of an assumed focal length. A wider prior lets the model's errors into the lens.
    /// </summary>
    public double LensSd { get; init; } = 0.12;

    /// <summary>How many views score each posture that the search tries.</summary>
    public int SearchViews { get; init; } = 7;

    /// <summary>Multiplies the picture's standard deviations while they do.</summary>
    public double SearchTolerance { get; init; } = 3;

    /// <summary>How many of those postures are then refined.</summary>
    public int SearchStarts { get; init; } = 4;

    /// <summary>How often the search may be repeated.</summary>
    public int SearchRounds { get; init; } = 2;

    // The uncertainty of a hold.

    /// <summary>Radians: the least error of a finger's held angle.</summary>
    public double HeldSdFloor { get; init; } = 4 * Degree;

    /// <summary>Radians: the same for the thumb, whose base lies deep in flesh.</summary>
    public double HeldThumbSdFloor { get; init; } = 8 * Degree;

    /// <summary>What the linearised fit's standard deviation adds to that.</summary>
    public double LinearSdFactor { get; init; } = 1.8;

    /// <summary>What the disagreement of two sets of views adds.</summary>
    public double DisagreementFactor { get; init; } = 1.5;

    /// <summary>What the spread of other likely postures adds.</summary>
    public double AmbiguityFactor { get; init; } = 0.5;

    /// <summary>The same where a plain camera saw the hold from one side only.</summary>
    public double OneSideAmbiguityFactor { get; init; } = 1;

    /// <summary>The cost, in one view, that makes a posture e times less likely.</summary>
    public double AmbiguityTemperature { get; init; } = 2;

    /// <summary>Radians: an angle that is less sure counts as not seen.</summary>
    public double WorstHeldSd { get; init; } = 20 * Degree;

    // The uncertainty of one frame.

    /// <summary>Multiplies the fit's own standard deviations, which miss the errors of the model.</summary>
    public double FrameSdFactor { get; init; } = 1.4;

    /// <summary>Radians that are added to them.</summary>
    public double FrameSdFloor { get; init; } = 4 * Degree;

    /// <summary>The factor with depth.</summary>
    public double FrameSdFactorWithDepth { get; init; } = 1.25;

    /// <summary>Radians: the floor with depth.</summary>
    public double FrameSdFloorWithDepth { get; init; } = 3 * Degree;

    /// <summary>Beyond this cost, both grow with the misfit.</summary>
    public double UsualCostPerDepthPoint { get; init; } = 0.5;

    /// <summary>Multiplies them for the thumb, whose base lies deep in flesh.</summary>
    public double ThumbAngleSdFactor { get; init; } = 1.5;

    /// <summary>Radians by which the palm's lean towards a plain camera may be wrong unnoticed.</summary>
    public double LeanSd { get; init; } = 14 * Degree;

    /// <summary>Radians: the same within a hold that was seen from several sides.</summary>
    public double TurnedLeanSd { get; init; } = 5 * Degree;

    /// <summary>Radians: an angle that is less sure is left empty.</summary>
    public double WorstFrameSd { get; init; } = 30 * Degree;

    public Loss RobustLoss(double weight = 1) => Loss.Cauchy(CauchyScale, weight);
}
