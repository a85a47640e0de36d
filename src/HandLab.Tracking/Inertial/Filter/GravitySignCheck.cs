using HandLab.Tracking.Inertial.Input;

namespace HandLab.Tracking.Inertial.Filter;

/// <summary>
/// Some devices report acceleration with the opposite sign. Alone, such a sensor looks sound, and a filter turns it upside
/// down to match its partner. Only the sideways accelerations give it away.
/// </summary>
internal static class GravitySignCheck
{
    public const int PairsUsed = 3000;

    // In units of cost: far beyond what chance gives.
    private const double ClearlyBetter = 300;

    public static bool IsOpposite(IEnumerable<(ScreenedSample First, ScreenedSample Second)> pairs)
    {
        JointFilter asGiven = new(new()),
            negated = new(new());
        foreach (var (first, second) in pairs.Take(PairsUsed))
        {
            asGiven.Add(first, second);
            negated.Add(
                first,
                second with
                {
                    Sample = second.Sample with { Acceleration = -second.Sample.Acceleration },
                }
            );
        }

        return negated.Cost < asGiven.Cost - ClearlyBetter;
    }
}
