using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Networks;
using HandLab.Tracking.Fingers.Observations;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Detection;

/// <summary>
/// What tells one hand in a picture from another: where its wrist is, where it points, its size and its skin.
/// </summary>
/// <param name="Wrist">In pixels.</param>
/// <param name="Pointing">
/// From the wrist to the middle knuckle, in pixels. A forearm keeps to one side of the picture.
/// </param>
/// <param name="Color">The logarithms of blue, green and red, so that a difference is a ratio.</param>
internal sealed record Appearance(Vec2 Wrist, Vec2 Pointing, double PixelsPerMetre, Vec3 Color)
{
    // Metres. A palm that looks shorter points at the camera, and its direction in the picture means nothing.
    private const double ShortestPalm = 0.045;

    // How far the logarithm of one hand's colour usually strays: far in brightness, and little in hue.
    private const double BrightnessSpread = 0.6;
    private const double HueSpread = 0.17;

    /// <summary>Skin of any tone is redder than it is blue or green. Most examination gloves are not.</summary>
    public bool LooksGloved => Math.Max(Color.X, Color.Y) - Color.Z > 0.15;

    public static Appearance Of(Landmarks hand, Mat picture)
    {
        var wrist = hand.Pixels[Digits.Wrist];
        return new(
            wrist,
            hand.Pixels[Digit.Middle.Joint(0)] - wrist,
            HandObservation.PixelsPerMetre(hand),
            ColorOf(hand, picture)
        );
    }

    /// <summary>Metres between the two wrists, across the picture.</summary>
    public double ShiftTo(Appearance other) => (other.Wrist - Wrist).Length / PixelsPerMetre;

    /// <summary>Radians between the two directions; 0 if either is unclear.</summary>
    public double TurnTo(Appearance other)
    {
        var isClear =
            Pointing.Length > ShortestPalm * PixelsPerMetre
            && other.Pointing.Length > ShortestPalm * other.PixelsPerMetre;
        return isClear ? Math.Abs(Math.Atan2(Pointing.Cross(other.Pointing), Pointing.Dot(other.Pointing))) : 0;
    }

    /// <summary>How many times larger one of the two looks.</summary>
    public double SizeRatioTo(Appearance other) => Math.Exp(Math.Abs(Math.Log(other.PixelsPerMetre / PixelsPerMetre)));

    /// <summary>In units of how far one hand's colour usually strays.</summary>
    public double ColorDistanceTo(Appearance other)
    {
        var change = other.Color - Color;
        var brighter = (change.X + change.Y + change.Z) / 3;
        var hueChange = change - new Vec3(brighter, brighter, brighter);
        return double.Hypot(brighter / BrightnessSpread, hueChange.Length / HueSpread);
    }

    /// <summary>The median over the middles of the bones.</summary>
    private static Vec3 ColorOf(Landmarks hand, Mat picture)
    {
        var size = picture.Size();
        Vec3b[] samples =
        [
            .. from joint in Enumerable.Range(1, Digits.JointCount - 1)
            let middle = (hand.Pixels[joint] + hand.Pixels[Digits.Parent(joint)]) / 2
            select picture.At<Vec3b>(
                (int)Math.Clamp(middle.Y, 0, size.Height - 1),
                (int)Math.Clamp(middle.X, 0, size.Width - 1)
            ),
        ];
        double Channel(int channel) =>
            Math.Log(10 + samples.Select(sample => sample[channel]).Order().ElementAt(samples.Length / 2));
        return new(Channel(0), Channel(1), Channel(2));
    }
}
