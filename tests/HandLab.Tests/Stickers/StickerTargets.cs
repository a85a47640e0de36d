using HandLab.Benchmarks.Accuracy;
using HandLab.Tests.Baselines;

namespace HandLab.Tests.Stickers;

/// <summary>What the default sticker method must reach with depth, on any scene.</summary>
internal static class StickerTargets
{
    public static void Hold(WristScore score, Baseline baseline)
    {
        baseline.Degrees("worst-angle-rms", score.WorstAngleRms, atMost: 1.5);
        baseline.Millimetres("position-rms", score.PositionRms, atMost: 2);
        baseline.Error("refinding", score.Refinding, FigureUnit.Seconds, atMost: 0.5);
        baseline.Error("coasting", score.Coasting, FigureUnit.Seconds, atMost: 0.15);
        baseline.Share("present", score.Present, atLeast: 0.95);
        baseline.Bounds(score.Covered, score.Width, coversAtLeast: 0.9);
    }
}
