using HandLab.Clinical.Goniometry;
using HandLab.Clinical.Measures;
using HandLab.Kinematics.Geometry;
using HandLab.Server.Api;
using HandLab.Server.Assessments;

namespace HandLab.Server.Review;

/// <summary>Checks a drawing, and reads its angle.</summary>
internal static class DrawnValue
{
    // With a shorter arm, one pixel would be more than 11°.
    private const double ShortestArmPixels = 5;

    // As the pictures are found: a time that was rounded must still find its own frame.
    private const double SlackSeconds = 0.002;

    /// <summary>The decision, with its value and with what HandLab knows of the view.</summary>
    public static Decision Measure(Decision decision, MeasureKind kind, Drawing? drawing, GoniometerView view)
    {
        if (drawing?.Points is not [{ } first, { } second, { } third])
            throw RefusalException.Invalid("Give a drawing with three points.");
        if (!(drawing.AtSeconds >= 0 && drawing.AtSeconds <= view.DurationSeconds + SlackSeconds))
            throw RefusalException.Invalid("The drawing's moment must lie within the recording.");
        Vec2[] points = [new(first.X, first.Y), new(second.X, second.Y), new(third.X, third.Y)];
        if (!points.All(point => point.X >= 0 && point.X <= view.Width && point.Y >= 0 && point.Y <= view.Height))
            throw RefusalException.Invalid("All three points must lie within the picture.");
        if (Math.Min((points[0] - points[1]).Length, (points[2] - points[1]).Length) < ShortestArmPixels)
            throw RefusalException.Invalid("The points are too close together. Move the outer ones along their bones.");

        var frame = view.Frames.LastOrDefault(frame => frame.Seconds <= drawing.AtSeconds + SlackSeconds);
        var flexesClockwise = drawing.FlexesClockwise
            ?? frame?.FlexesClockwise
            ?? throw RefusalException.Invalid("No hand was fitted in that frame, so give flexesClockwise.");
        var flexion = Goniometer.FlexionDegrees(points[0], points[1], points[2], flexesClockwise);
        var value = Math.Round(Hinge.SignOf(kind) * flexion, 1) + 0.0;
        if (kind.Typed is var (least, most) && (value < least || value > most))
        {
            throw RefusalException.Invalid(
                "No joint reaches that angle. Check the order of the points, and the direction of bending."
            );
        }

        return decision with
        {
            Value = value,
            Drawing = drawing with { FlexesClockwise = flexesClockwise, ObliquityDegrees = frame?.ObliquityDegrees },
        };
    }
}
