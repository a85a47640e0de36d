using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Networks;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Observations;

/// <summary>
/// All that the fit needs from one frame, in the frame of a <see cref="CameraView"/>. It is small enough to keep for a
/// while.
/// </summary>
internal sealed record HandObservation
{
    /// <param name="depthUnit">Metres.</param>
    public HandObservation(double time, CameraView view, Landmarks landmarks, Mat color, Mat? depth, double depthUnit)
    {
        (Time, View) = (time, view);
        IsOutside = landmarks.Outside(color);
        Marks = Array.ConvertAll(landmarks.Pixels, view.FromPixel);
        Reliefs = Array.ConvertAll(landmarks.Reliefs, relief => relief / view.Camera.Fx);
        Scatter = Array.ConvertAll(landmarks.Scatter, scatter => scatter / view.Camera.Fx);
        var world = Array.ConvertAll(landmarks.World, view.Mirror);
        (NetworkAngles, ThumbHeight) = (
            HandAngles.Of(world),
            (HandAngles.PalmPose(world).Inverse * world[Digit.Thumb.Tip()]).Z
        );
        Range = view.Camera.Fx / PixelsPerMetre(landmarks);
        using var patch = new HandPatch(view, landmarks.Pixels, Range, color, depth, depthUnit);
        Outline = new(patch);
        Cloud = DepthCloud.Of(patch, Outline);
        Shading = Cloud is null ? new(patch) : null;
        Forearm = ForearmAxis.Find(view, Marks, Range, patch, color, Cloud is null ? null : depth, depthUnit);
    }

    public double Time { get; }

    public CameraView View { get; }

    /// <summary>For each joint, whether it lies beyond the picture's edge.</summary>
    public bool[] IsOutside { get; }

    /// <summary>The network's 21 joints on the image plane.</summary>
    public Vec2[] Marks { get; }

    /// <summary>How far several looks disagreed about each, on the image plane.</summary>
    public double[] Scatter { get; }

    /// <summary>How far the network puts each joint behind the wrist, as a share of the hand's distance.</summary>
    public double[] Reliefs { get; }

    /// <summary>The <see cref="HandAngles"/> of the network's own 3D hand.</summary>
    public double[] NetworkAngles { get; }

    /// <summary>In that hand, how many metres the thumb's tip is dorsal of the palm.</summary>
    public double ThumbHeight { get; }

    /// <summary>The distance at which a typical hand would look this large. It turns errors in metres into errors on the image plane.</summary>
    public double Range { get; }

    public Outline Outline { get; private init; }

    /// <summary>Null unless the frame may become a view of a hold.</summary>
    public CloseUp? CloseUp { get; private init; }

    /// <summary>Null until the observation has been <see cref="Detailed"/>.</summary>
    public Gradients? Gradients { get; private init; }

    /// <summary>Null where depth shows the same edges better.</summary>
    public Shading? Shading { get; }

    /// <summary>Null without usable depth.</summary>
    public DepthCloud? Cloud { get; }

    /// <summary>Null unless the forearm is in view.</summary>
    public ForearmAxis? Forearm { get; }

    /// <summary>Metres between the tips of the thumb and of a finger, by the network alone.</summary>
    public double GapToThumb(Digit finger)
    {
        var thumb = Digit.Thumb.Tip();
        var tip = finger.Tip();
        return Range * double.Hypot((Marks[tip] - Marks[thumb]).Length, Reliefs[tip] - Reliefs[thumb]);
    }

    /// <summary>The same, keeping what <see cref="Detailed"/> needs. Depth has the detail already.</summary>
    public HandObservation WithCloseUp(Landmarks landmarks, Mat color) =>
        Cloud is null ? this with { CloseUp = new(View, landmarks.Pixels, Range, color) } : this;

    /// <summary>The same with a finer outline and with edges, which take too long to find in every frame.</summary>
    public HandObservation Detailed()
    {
        if (CloseUp is null)
            return this;
        using var patch = new HandPatch(CloseUp, Marks, Range);
        return this with { Outline = new(patch), Gradients = new(patch), CloseUp = null };
    }

    /// <summary>For a typical hand, from the summed length of all the bones.</summary>
    public static double PixelsPerMetre(Landmarks landmarks)
    {
        double Bone(int joint) =>
            double.Hypot(
                (landmarks.Pixels[joint] - landmarks.Pixels[Digits.Parent(joint)]).Length,
                landmarks.Reliefs[joint] - landmarks.Reliefs[Digits.Parent(joint)]
            );
        var typical = HandShape.Typical;
        return Math.Max(1, Enumerable.Range(1, Digits.JointCount - 1).Sum(Bone))
            / Digits.All.Sum(digit =>
                typical.Base(digit).Length
                + typical.Length(digit, 0)
                + typical.Length(digit, 1)
                + typical.Length(digit, 2)
            );
    }
}
