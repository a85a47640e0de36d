using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Paper.Model;
using HandLab.Tracking.Fingers.Paper.Prior;

namespace HandLab.Tracking.Fingers.Paper.Starting;

/// <summary>Everything that the first frame must tell, as one vector of departures from a rough guess, each in its own standard deviations.</summary>
/// <param name="Usual">The shape to expect.</param>
internal sealed record StartingGuess(ArticulationPrior Prior, HandSurface Surface, HandShape Usual, OrthoPose Pose)
{
    // The pose, the configuration, each digit's base (two), length, thickness and abduction, then the thumb's fleshiness and flexion.
    private const int PoseCount = 6,
        FirstOfDigits = PoseCount + ArticulationPrior.Dimensions,
        PerDigit = 5;

    public const int Count = FirstOfDigits + PerDigit * Digits.Count + 2;

    // Radians, metres, or shares of the usual size.
    private const double TurnSd = 0.1,
        ShiftSd = 0.01,
        ScaleSd = 0.1,
        BaseSd = 0.003,
        LengthSd = 0.05,
        RadiusSd = 0.1,
        FingerOffsetSd = 0.05,
        ThumbOffsetSd = 0.2;

    /// <summary>How far the palm may lean from the guess, in radians.</summary>
    public double LeanSd { get; init; } = 0.3;

    /// <summary>The configuration to expect.</summary>
    public double[] Configuration { get; init; } = new double[ArticulationPrior.Dimensions];

    /// <summary>How far from it the hand may be, in the prior's standard deviations.</summary>
    public double Freedom { get; init; } = 1;

    public OrthoPose PoseAt(double[] values) =>
        Pose.Moved(
            Rotation.Exp(new(values[0] * LeanSd, values[1] * LeanSd, values[2] * TurnSd)),
            Math.Exp(values[5] * ScaleSd),
            new Vec2(values[3], values[4]) * (ShiftSd * Pose.Scale)
        );

    public double[] PostureAt(double[] values) =>
        Prior.ToPosture([
            .. Prior.Sds.Select((sd, axis) => Configuration[axis] + Freedom * sd * values[PoseCount + axis]),
        ]);

    public CalibratedHand CalibrationAt(double[] values)
    {
        var (sizes, offsets) = (Usual.Values.ToArray(), new double[FreeAngles.Count]);
        foreach (var digit in Digits.All)
        {
            var own = values.AsSpan(FirstOfDigits + PerDigit * (int)digit, PerDigit);
            var baseSd = digit == Digit.Thumb ? 2 * BaseSd : BaseSd;
            sizes[HandShape.BaseIndex(digit)] += own[0] * baseSd;

            // The middle knuckle defines the hand's X axis.
            sizes[HandShape.BaseIndex(digit) + 1] += digit == Digit.Middle ? 0 : own[1] * baseSd;
            for (var bone = 0; bone < Digits.BonesEach; bone++)
                sizes[HandShape.LengthIndex(digit, bone)] *= Math.Exp(own[2] * LengthSd);
            for (var level = 0; level <= Digits.BonesEach; level++)
                sizes[HandShape.RadiusIndex(digit, level)] *= Math.Exp(own[3] * RadiusSd);
            offsets[FreeAngles.Abduction(digit)] = own[4] * (digit == Digit.Thumb ? ThumbOffsetSd : FingerOffsetSd);
        }

        offsets[FreeAngles.Flexion(Digit.Thumb, 0)] = values[^1] * ThumbOffsetSd;
        sizes[HandShape.RadiusIndex(Digit.Thumb, 0)] *= Math.Exp(values[^2] * 2 * RadiusSd);
        var shape = new HandShape(sizes);
        return new(Surface, shape, offsets, PalmPoint.ContourOf(shape));
    }
}
