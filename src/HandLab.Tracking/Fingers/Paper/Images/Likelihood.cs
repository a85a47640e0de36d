using HandLab.Tracking.Fingers.Paper.Model;

namespace HandLab.Tracking.Fingers.Paper.Images;

/// <summary>Section 4.4. Lengths and areas are in the window's pixels, which are about a millimetre of hand.</summary>
internal static class Likelihood
{
    private const int SearchPixels = 9;

    // σₑ; q, the chance that a visible edge goes undetected; λ, clutter edges for each pixel; σₛ.
    private const double EdgeSd = 1.5,
        MissChance = 0.4,
        Clutter = 0.1,
        AreaSd = 60;

    // Samples closer together than this see the same edge, and share one vote.
    private const double IndependentPixels = 8;

    /// <summary>The logarithm of eq. 13, which is -E of section 6.</summary>
    public static double LogOf(ProjectedHand hand, Observation seen)
    {
        var difference = hand.Silhouette.Difference(seen.Skin, seen.Reach) / AreaSd;
        var sum = -difference * difference / 2;
        Span<double> offsets = stackalloc double[SearchPixels];
        for (var index = 0; index < hand.Edges.Count; index++)
        {
            var sample = hand.Edges[index];
            sum += sample.Length / IndependentPixels * LogOfEdges(offsets[..seen.EdgesAlong(sample, offsets)]);
        }

        return sum;
    }

    /// <summary>The area in which model and skin disagree, as a share of the model's.</summary>
    public static double Mismatch(ProjectedHand hand, Observation seen) =>
        (double)hand.Silhouette.Difference(seen.Skin, seen.Reach) / Math.Max(1, hand.Silhouette.Area);

    /// <summary>
    /// The paper's pₑ times q. That constant matters once occlusion changes the number of samples: without it a hypothesis
    /// could only gain by showing more edges.
    /// </summary>
    private static double LogOfEdges(ReadOnlySpan<double> offsets)
    {
        var nearness = 0.0;
        foreach (var offset in offsets)
            nearness += Math.Exp(-offset * offset / (2 * EdgeSd * EdgeSd));
        return Math.Log(MissChance + nearness / (Math.Sqrt(2 * Math.PI) * EdgeSd * Clutter));
    }
}
