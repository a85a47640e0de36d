using HandLab.Kinematics.Hand;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Fingers.Estimation.Holds;

/// <summary>A run of frames in which some digits kept one posture.</summary>
/// <param name="Frames">The most typical of the posture first.</param>
internal sealed record Stillness(Digit[] Digits, TrackedFrame[] Frames)
{
    /// <inheritdoc cref="Hold.IsCutOff"/>
    public bool IsCutOff { get; init; }

    public double From => Frames.Min(frame => frame.Time);

    public double Until => Frames.Max(frame => frame.Time);

    /// <summary>The most typical frame from each side that the hand was seen from, in the order of time.</summary>
    /// <param name="spacing">The least angle between two of them, in radians.</param>
    /// <param name="isPreferred">Frames to take before others.</param>
    public List<TrackedFrame> Sides(double spacing, Func<TrackedFrame, bool> isPreferred)
    {
        var closest = Math.Cos(spacing);
        List<TrackedFrame> chosen = [];
        foreach (var frame in Frames.OrderByDescending(isPreferred))
        {
            if (chosen.TrueForAll(other => other.State.Sight.Dot(frame.State.Sight) < closest))
                chosen.Add(frame);
        }

        return [.. chosen.OrderBy(frame => frame.Time)];
    }

    public static double[] MedianAngles(IReadOnlyList<TrackedFrame> frames) =>
        [
            .. Enumerable
                .Range(0, Articulation.Count)
                .Select(angle => frames.Select(frame => frame.State.Angles[angle]).Median()),
        ];
}
