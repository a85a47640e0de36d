using HandLab.Clinical.Goniometry;
using HandLab.Clinical.Measures;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Server.Sessions;

namespace HandLab.Server.Assessments;

/// <summary>The frame that a value came from, and what to draw on it. Points are in the picture's pixels.</summary>
/// <param name="Lines">Each is a chain of joints, or one sticker.</param>
/// <param name="Focus">The points that a close-up must show. Without any it shows the whole picture.</param>
public sealed record ValuePicture(
    string Address,
    int Width,
    int Height,
    IReadOnlyList<IReadOnlyList<Pixel>> Lines,
    IReadOnlyList<Pixel> Focus
);

/// <summary>Finds each value's frame. It keeps only those frames of the replay from which a value came.</summary>
internal sealed class ValuePictures
{
    private readonly Guid _sessionId;
    private readonly (int Width, int Height) _size;
    private readonly Dictionary<double, ReplayFrame?> _frames;

    public ValuePictures(AssessmentView assessment, (int Width, int Height) size, IReadOnlyList<ReplayFrame> replay)
    {
        _sessionId = assessment.SessionId;
        _size = size;
        _frames = assessment
            .Measurements.Concat(assessment.Overruled)
            .Select(value => value.AtSeconds)
            .Distinct()
            .ToDictionary(seconds => seconds, seconds => replay.MinBy(frame => Math.Abs(frame.Seconds - seconds)));
    }

    public ValuePicture Of(Drawing drawing)
    {
        Pixel[] points = [.. drawing.Points?.OfType<Pixel>() ?? []];
        return At(drawing.AtSeconds, [points], points);
    }

    /// <summary>With the fitted finger, or for any other measure all that was tracked. Null without a moment.</summary>
    public ValuePicture? Of(MeasureKind kind, double? atSeconds)
    {
        if (atSeconds is not { } seconds)
            return null;
        if (_frames.GetValueOrDefault(seconds) is not { } frame)
            return At(seconds, [], []);
        var pixels = Array.ConvertAll(frame.Pixels(), ToPixel);
        if (frame.Skeleton is null)
            return At(frame.Seconds, [.. pixels.Select(sticker => new[] { sticker })], pixels);

        Pixel[] Chain(Digit digit) => [pixels[Digits.Wrist], .. pixels[digit.Joint(0)..(digit.Tip() + 1)]];
        var named = Array.FindAll(Digits.All, digit => kind.Key.Split('_').Contains(digit.Name()));
        var chains = Array.ConvertAll(named is [] ? Digits.All : named, Chain);
        var focus = Hinge.Of(kind)?.Joints.Select(joint => pixels[joint]) ?? chains.SelectMany(chain => chain);
        return At(frame.Seconds, chains, [.. focus]);
    }

    private static Pixel ToPixel(Vec2 point) => new(point.X, point.Y);

    private ValuePicture At(double seconds, Pixel[][] lines, Pixel[] focus) =>
        new(
            FormattableString.Invariant($"api/v1/sessions/{_sessionId}/frame?at={seconds:0.0000}"),
            _size.Width,
            _size.Height,
            lines,
            focus
        );
}
