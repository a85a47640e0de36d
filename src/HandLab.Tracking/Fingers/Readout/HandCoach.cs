using HandLab.Kinematics.Hand;
using HandLab.Messages;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Readout;

/// <summary>Says what would make the measurement better. A fault must last a moment before it is named, and be gone a moment before it is dropped.</summary>
internal sealed class HandCoach
{
    private const double MemorySeconds = 0.7;

    // At fewer pixels to the metre a finger is under 8 pixels wide.
    private const double LeastPixelsPerMetre = 450;

    private static readonly (Message Advice, Func<HandObservation, HandEstimate, bool> Applies)[] Faults =
    [
        (AdviceCodes.HandPartlyOutside, (observation, _) => observation.IsOutside.Contains(true)),
        (AdviceCodes.HandTooSmall, (observation, _) =>
            observation.View.Camera.Fx / observation.Range < LeastPixelsPerMetre
        ),
        (AdviceCodes.JointsUnclear, (_, hand) => UnsureFingerAngles(hand) > 3),
        (AdviceCodes.ShowFromTheSide, (observation, hand) =>
            observation.Cloud is null
            && Math.Abs((hand.CameraFromHand.Rotation.Inverse * hand.CameraFromHand.Position.Normalized()).Y) < 0.4
        ),
        (AdviceCodes.PoorContrast, (observation, _) => observation.Outline.Contrast < 0.65),
    ];

    private readonly double[] _lately = new double[Faults.Length];
    private readonly int[] _frames = new int[Faults.Length];
    private double _time = double.NegativeInfinity;
    private int _frameCount,
        _named = -1;

    /// <summary>What was wrong for most of the recording.</summary>
    public IEnumerable<Message> Lasting =>
        Faults
            .Where((_, index) => _frames[index] > _frameCount / 2)
            .Select(fault => CautionCodes.NextTime(fault.Advice))
            .Take(1);

    public Message? Advise(HandObservation observation, HandEstimate hand)
    {
        var share = 1 - Math.Exp((_time - observation.Time) / MemorySeconds);
        (_time, _frameCount) = (observation.Time, _frameCount + 1);
        foreach (var (index, fault) in Faults.Index())
        {
            var applies = fault.Applies(observation, hand) ? 1 : 0;
            (_lately[index], _frames[index]) = (double.Lerp(_lately[index], applies, share), _frames[index] + applies);
        }

        _named = Enumerable
            .Range(0, Faults.Length)
            .FirstOrDefault(index => _lately[index] > (index == _named ? 0.3 : 0.6), -1);
        return _named < 0 ? null : Faults[_named].Advice;
    }

    private static int UnsureFingerAngles(HandEstimate hand) =>
        Enumerable.Range(0, HandAngles.Count).Skip(HandAngles.PerDigit).Count(angle => hand.Trusted(angle) is null);
}
