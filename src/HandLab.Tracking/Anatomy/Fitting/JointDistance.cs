using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Anatomy.Fitting;

/// <summary>The shortest distance between a model's two joints, each a point or a line.</summary>
internal static class JointDistance
{
    // Lines that are parallel but for a small error may cross metres away, where their distance says nothing about the segment.
    private const double ParallelDegrees = 10;

    /// <summary>The rule that suits this model, fixed so that it can be differentiated.</summary>
    public static Func<ChainModel, double> RuleFor(ChainModel fitted) =>
        fitted.Kinds switch
        {
            [JointKind.Ball, JointKind.Ball] => model => Span(model).Length,
            [JointKind.Ball, _] => model => Span(model).Cross(model.Axis(1)).Length,
            [_, JointKind.Ball] => model => Span(model).Cross(model.Axis(0)).Length,
            _ when Skew(fitted) < ParallelDegrees => BesideTheMarkers,
            _ => model => Math.Abs(Span(model).Dot(model.Axis(0).Cross(model.Axis(1)).Normalized())),
        };

    /// <summary>Says so when two hinges leave room for a different reading of "length".</summary>
    public static string? Caveat(ChainModel model)
    {
        if (model.Kinds.Contains(JointKind.Ball))
            return null;
        var (skew, beside) = (Skew(model), BesideTheMarkers(model));
        if (skew < ParallelDegrees)
        {
            return skew > 2
                ? $"The hinges are {skew:0}° from parallel, so their distance was taken beside the segment's markers."
                : null;
        }

        return beside > 1.05 * RuleFor(model)(model)
            ? $"The hinges come closest away from the segment's markers. Beside the markers they are {beside * 1000:0} mm apart."
            : null;
    }

    private static Vec3 Span(ChainModel model) => model.Centre(1) - model.Centre(0);

    private static double Skew(ChainModel model) =>
        double.RadiansToDegrees(Math.Asin(Math.Min(1, model.Axis(0).Cross(model.Axis(1)).Length)));

    /// <summary>Between the points where the hinges pierce the plane that lies across them through the segment's markers.</summary>
    private static double BesideTheMarkers(ChainModel model)
    {
        var normal = model.Axis(0) + model.Axis(1) * Math.CopySign(1, model.Axis(0).Dot(model.Axis(1)));
        Vec3 Pierce(int joint) =>
            model.Centre(joint)
            + model.Axis(joint)
                * ((model.SegmentCentroid - model.Centre(joint)).Dot(normal) / model.Axis(joint).Dot(normal));
        return (Pierce(1) - Pierce(0)).Length;
    }
}
