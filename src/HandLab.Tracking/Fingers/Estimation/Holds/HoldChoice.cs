using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Estimation.Holds;

/// <param name="Sides">How many it was seen from; 1 if it hardly turned.</param>
internal sealed record HoldSummary(Digit[] Digits, double[] Angles, int Sides);

/// <summary>
/// Keeps the holds that may be the end of some range, so that time and memory do not grow with a recording.
/// </summary>
internal static class HoldChoice
{
    private const int MostTurned = 6;

    /// <param name="holds">All of the same digits.</param>
    public static List<T> Telling<T>(List<T> holds, Func<T, HoldSummary> summarise)
    {
        var summaries = holds.ConvertAll(hold => summarise(hold));
        var indices = Enumerable.Range(0, holds.Count).ToArray();
        var kept = indices
            .Where(index => summaries[index].Sides > 1)
            .OrderByDescending(index => summaries[index].Sides)
            .Take(MostTurned)
            .ToHashSet();
        foreach (var angles in summaries.Take(1).SelectMany(first => first.Digits).SelectMany(Movements))
        {
            double Bend(int index) => angles.Sum(angle => summaries[index].Angles[angle]);
            kept.Add(indices.MinBy(Bend));
            kept.Add(indices.MaxBy(Bend));
        }

        return [.. kept.Order().Select(index => holds[index])];
    }

    /// <summary>
    /// Sets of angles whose sum has ends that matter: for a finger the fist, the hook and the table-top.
    /// </summary>
    private static int[][] Movements(Digit digit)
    {
        int[] flexions = [.. Enumerable.Range(0, Digits.BonesEach).Select(level => Articulation.Flexion(digit, level))];
        return digit == Digit.Thumb
            ?
            [
                [flexions[0]],
                [flexions[1]],
                [flexions[2]],
                [Articulation.Abduction(digit)],
            ]
            : [flexions, flexions[1..], flexions[..1]];
    }
}
