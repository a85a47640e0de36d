using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Paper.Prior;

namespace HandLab.Tracking.Fingers.Paper.Model;

/// <summary>The hypothesised observation of section 4.4: the model's silhouette and visible edges. One instance draws every hypothesis in turn.</summary>
internal sealed class ProjectedHand
{
    private const int SamplesPerLateral = 3;

    // The skin ends this share of its radius beyond a fingertip's joint.
    private const double TipOverhang = 0.5;

    private const double ThumbRoll = Math.PI / 3;

    private readonly HandSkeleton _skeleton = new();
    private readonly double[] _articulation = new double[Articulation.Count];
    private readonly Patch[] _patches = new Patch[Digits.Count * Digits.BonesEach];
    private readonly Silhouette _palm = new();
    private readonly List<ModelEdge> _edges = [];
    private Vec3 _palmNormal;

    public ProjectedHand(CalibratedHand calibration, OrthoPose pose) => Place(Calibration = calibration, pose);

    public CalibratedHand Calibration { get; private set; }
    public OrthoPose Pose { get; private set; }
    public Silhouette Silhouette { get; } = new();

    /// <summary>The K samples of eq. 13: those on the patches' laterals and at the fingertips that nothing hides.</summary>
    public IReadOnlyList<ModelEdge> Edges => _edges;

    public Patch PatchOf(Digit digit, int bone) => _patches[Digits.BonesEach * (int)digit + bone];

    public ProjectedHand Place(OrthoPose pose) => Place(Calibration, pose);

    /// <summary>Draws the palm, which all the postures at one pose share.</summary>
    public ProjectedHand Place(CalibratedHand calibration, OrthoPose pose)
    {
        (Calibration, Pose, _palmNormal) = (calibration, pose, pose.Rotation * Vec3.UnitZ);
        var (centre, last) = (
            pose.Project(OrthoPose.PalmCentre),
            calibration.Palm[^1].Project(pose, calibration.PalmRim).Pixel
        );
        _palm.Clear();
        foreach (var point in calibration.Palm)
        {
            var next = point.Project(pose, calibration.PalmRim).Pixel;
            _palm.AddConvex([centre, last, next]);
            last = next;
        }

        return this;
    }

    public ProjectedHand Bend(double[] posture)
    {
        FreeAngles.ToArticulation(posture, Calibration.Offsets, _articulation);
        _skeleton.Place(default, _articulation, Calibration.Shape.Values);
        Silhouette.CopyFrom(_palm);
        for (var patch = 0; patch < _patches.Length; patch++)
            (_patches[patch] = Cut((Digit)(patch / Digits.BonesEach), patch % Digits.BonesEach)).Draw(Silhouette);
        foreach (var digit in Calibration.Surface == HandSurface.Quadric ? Digits.All : [])
            Silhouette.AddDisc(Pixel(digit.Joint(0)), Calibration.Shape.Radius(digit, 0) * Pose.Scale);

        // The web between the thumb and the index finger.
        Silhouette.AddConvex([Pixel(Digit.Thumb.Joint(0)), Pixel(Digit.Thumb.Joint(1)), Pixel(Digit.Index.Joint(0))]);
        SampleEdges();
        return this;
    }

    /// <summary>Whether a point lies on the outside of the silhouette, where skin meets background.</summary>
    public bool IsOnOutline(ModelEdge point) =>
        !Silhouette.Contains(point.Pixel + point.Normal * 2) && !Silhouette.Contains(point.Pixel + point.Normal * 4);

    private Vec2 Pixel(int joint) => Pose.Project(_skeleton.Joints[joint]);

    private Patch Cut(Digit digit, int bone)
    {
        var (shape, axes, isRound) = (
            Calibration.Shape,
            _skeleton.Bone(digit, bone),
            Calibration.Surface == HandSurface.Quadric
        );
        var (end, endRadius) = (_skeleton.Joints[digit.Joint(bone + 1)], shape.Radius(digit, bone + 1));
        if (bone == Digits.BonesEach - 1)
            end += axes.X * (endRadius * (isRound ? TipOverhang - 1 : TipOverhang));

        // The thumb is rolled out of the palm's plane, so its cardboard is cut side-on, as the front view shows it.
        Vec3? hinge = isRound
            ? null
            : Pose.Rotation
                * (digit == Digit.Thumb ? axes.Z * Math.Sin(ThumbRoll) + axes.Y * Math.Cos(ThumbRoll) : axes.Y);
        var (from, to) = (Pose.View(_skeleton.Joints[digit.Joint(bone)]), Pose.View(end));
        return new(from.Point, to.Point, shape.Radius(digit, bone) * from.Scale, endRadius * to.Scale, hinge);
    }

    private void SampleEdges()
    {
        _edges.Clear();

        // The thumb's metacarpal, patch 0, lies in the flesh of the palm and has no edges of its own.
        for (var index = 1; index < _patches.Length; index++)
        {
            ref readonly var patch = ref _patches[index];
            for (var sample = 0; sample < 2 * SamplesPerLateral; sample++)
            {
                var share = (sample / 2 + 0.5) / SamplesPerLateral;
                var point = patch.Lateral(share, sample % 2 * 2 - 1);
                if (!IsHidden(point.Pixel, patch.Depth(share), index))
                    _edges.Add(point with { Length = point.Length / SamplesPerLateral });
            }

            if (index % Digits.BonesEach == Digits.BonesEach - 1 && !IsHidden(patch.End.Pixel, patch.Depth(1), index))
                _edges.Add(patch.End);
        }
    }

    private bool IsHidden(Vec2 pixel, double depth, int owner)
    {
        // Along the palm's normal, away from the camera. A patch must stand clear of the palm to show an edge on it.
        var behindPalm =
            new Vec3(pixel.X - Pose.Wrist.X, pixel.Y - Pose.Wrist.Y, depth).Dot(_palmNormal)
            * Math.CopySign(1, _palmNormal.Z);
        if (behindPalm > -Calibration.Shape.Radius(Digit.Middle, 0) * Pose.Scale && _palm.Contains(pixel))
            return true;
        for (var other = 0; other < _patches.Length; other++)
        {
            if (other != owner && _patches[other].Hides(pixel, depth))
                return true;
        }

        return false;
    }
}
