using HandLab.Tracking;

namespace HandLab.Server.Assessments;

/// <summary>The measurements of one angle's two directions in one session.</summary>
internal sealed record AngleRangeView(AngleKind Kind, MeasurementView Positive, MeasurementView? Negative)
{
    public double Arc => Ends.Sum(end => Math.Round(end.Value, MidpointRounding.AwayFromZero));

    /// <summary>The negative direction first, as range of motion is written.</summary>
    public MeasurementView[] Ends => Negative is null ? [Positive] : [Negative, Positive];

    public static IEnumerable<AngleRangeView> Of(IEnumerable<MeasurementView> measurements) =>
        from session in measurements.GroupBy(measurement => measurement.SessionId)
        from kind in AngleKind.All
        let ofJoint = session.Where(measurement => measurement.Joint == kind.Joint)
        from positive in ofJoint.Where(measurement => measurement.Measure == kind.Positive)
        select new AngleRangeView(
            kind,
            positive,
            ofJoint.FirstOrDefault(measurement => measurement.Measure == kind.Negative)
        );
}
