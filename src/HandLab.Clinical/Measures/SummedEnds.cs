using HandLab.Kinematics.Hand;
using HandLab.Tracking;

namespace HandLab.Clinical.Measures;

/// <summary>A finger's totals, added up from the ends of its joints' ranges as a therapist would add them.</summary>
internal static class SummedEnds
{
    private const string TotalMotion = "total_motion";
    private const string ExtensionDeficit = "extension_deficit";
    private const string Strickland = "strickland";
    private const string TipToPalm = "tip_to_palm";

    /// <summary>The PIP and DIP joints of a normal finger together (Strickland and Glogovac).</summary>
    public const double NormalStricklandDegrees = 175;

    public static bool IsSum(MeasureKind kind) => kind.Measure is TotalMotion or ExtensionDeficit or Strickland;

    /// <summary>The ends on which a measure of a whole finger rests. Any other measure has none.</summary>
    public static MeasureKind[] EndsOf(MeasureKind kind)
    {
        var hinges = Digits
            .Fingers.Where(finger => finger.Name() == kind.Joint)
            .SelectMany(finger => AngleKind.Of(finger)[..Digits.BonesEach]);
        static MeasureKind Bent(AngleKind hinge) => MeasureKind.Of(hinge, "flexion");
        static MeasureKind Straight(AngleKind hinge) => MeasureKind.Of(hinge, "extension");
        return kind.Measure switch
        {
            TotalMotion => [.. hinges.Select(Bent), .. hinges.Select(Straight)],
            Strickland => [.. hinges.Skip(1).Select(Bent), .. hinges.Skip(1).Select(Straight)],
            ExtensionDeficit => [.. hinges.Select(Straight)],
            TipToPalm => [.. hinges.Select(Bent)],
            _ => [],
        };
    }

    /// <summary>Null if an end is missing, or if a joint's ends contradict each other.</summary>
    /// <param name="kind">One for which <see cref="IsSum"/> holds.</param>
    /// <param name="valueOf">Gives an end, or null if it is missing.</param>
    public static Finding? Sum(MeasureKind kind, Func<MeasureKind, Finding?> valueOf, bool isPassive)
    {
        var needed = EndsOf(kind);
        var ends = needed.Select(valueOf).OfType<Finding>().ToArray();
        var isCrossed = ends.GroupBy(end => end.Kind.Joint, end => end.Value)
            .Any(joint => joint.Count() == 2 && joint.Sum() < 0);
        if (ends.Length < needed.Length || isCrossed || (kind.Measure == Strickland && isPassive))
            return null;

        // A joint that bends back lacks nothing, and makes up for no other.
        var flexion = ends.Where(end => end.Kind.Measure == "flexion").Sum(end => Math.Max(0, end.Value));
        var deficit = ends.Where(end => end.Kind.Measure == "extension").Sum(end => Math.Max(0, -end.Value));
        var degrees = kind.Measure == ExtensionDeficit ? deficit : flexion - deficit;
        var scale = kind.Measure == Strickland ? 100 / NormalStricklandDegrees : 1;

        // Only the tracked ends have a bound. Their errors are taken to be independent.
        var bounds = ends.Select(end => end.Uncertainty).OfType<double>().ToArray();
        double? bound = bounds is [] ? null : Math.Ceiling(10 * scale * bounds.Aggregate(double.Hypot)) / 10;

        // The sum keeps the tracker's method and version, so that it is not compared across a change of either.
        var source = ends.FirstOrDefault(end => !end.Method.IsManual) ?? ends[0];
        var isMixed = ends.Any(end => end.Method != source.Method);
        var method = source.Method with { IncludesManual = isMixed };
        return new(kind, Math.Round(scale * degrees, 1), bound, source.AtSeconds, method, source.MethodVersion)
        {
            IsLowerBound = ends.Any(end => end.IsLowerBound),
        };
    }
}
