using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Paper.Images;
using HandLab.Tracking.Fingers.Paper.Model;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Paper.Starting;

/// <summary>Learns the skin's colour along the bones, and the background's well away from them and from the forearm.</summary>
internal static class ColorSamples
{
    private const int SamplesEach = 300;

    // Widths of the strokes, in the window's pixels.
    private const int SkinStroke = 7,
        HandStroke = 44,
        ForearmStroke = 130;

    public static SkinColor Learn(Mat window, Vec2[] joints)
    {
        using Mat skin = new(window.Size(), MatType.CV_8UC1, Scalar.Black),
            background = new(window.Size(), MatType.CV_8UC1, Scalar.White);
        static void Stroke(Mat mask, Vec2 from, Vec2 to, Scalar value, int width) =>
            Cv2.Line(mask, new Point(from.X, from.Y), new Point(to.X, to.Y), value, width);
        foreach (
            var (digit, level) in Digits.All.SelectMany(digit =>
                Enumerable.Range(0, Digits.BonesEach + 1).Select(level => (digit, level))
            )
        )
        {
            var (from, to) = (joints[Digits.Parent(digit.Joint(level))], joints[digit.Joint(level)]);
            Stroke(skin, from, level == Digits.BonesEach ? (from + to) / 2 : to, Scalar.White, SkinStroke);
            Stroke(background, from, to, Scalar.Black, level == 0 ? 3 * HandStroke / 2 : HandStroke);
        }

        var proximal = joints[Digits.Wrist] - joints[Digit.Middle.Joint(0)];
        Stroke(
            background,
            joints[Digits.Wrist] + proximal * 0.3,
            joints[Digits.Wrist] + proximal / Math.Max(1, proximal.Length) * Silhouette.Side,
            Scalar.Black,
            ForearmStroke
        );
        return new(Pick(window, skin), Pick(window, background));
    }

    private static Vec3b[] Pick(Mat window, Mat mask)
    {
        var chosen = mask.AsSpan<byte>().ToArray();
        Vec3b[] colors = [.. window.AsSpan<Vec3b>().ToArray().Where((_, index) => chosen[index] > 0)];
        var count = Math.Min(SamplesEach, colors.Length);
        return [.. Enumerable.Range(0, count).Select(sample => colors[sample * colors.Length / count])];
    }
}
