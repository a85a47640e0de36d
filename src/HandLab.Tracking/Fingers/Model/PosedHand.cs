using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;

namespace HandLab.Tracking.Fingers.Model;

/// <summary>
/// The <see cref="SphereMesh"/> in front of a camera, with the derivatives of its sites by the <see cref="Unknowns"/>.
/// One instance is placed again and again, so that a fit allocates little.
/// </summary>
internal sealed class PosedHand
{
    // Metres by which a fingertip's ball lies behind the tip, which is just under the skin.
    private const double TipInset = 0.004;

    private readonly Vec3[] _centres = new Vec3[SphereMesh.Sites.Length];
    private readonly double[] _radii = new double[SphereMesh.Sites.Length];

    public HandSkeleton Skeleton { get; } = new();

    public HandState State { get; private set; } = new(default, new double[Articulation.Count]);

    /// <summary>The true focal length over the one that the view assumes.</summary>
    public double Zoom { get; private set; } = 1;

    /// <summary>The hand's length over a typical one's.</summary>
    public double Size { get; private set; } = 1;

    public ReadOnlySpan<Vec3> Centres => _centres;

    public ReadOnlySpan<double> Radii => _radii;

    public PosedHand Place(HandState state, Calibration calibration)
    {
        var shape = calibration.Shape;
        var joints = Skeleton.Place(state.Pose, state.Angles, shape).Joints;
        State = state;
        Zoom = Math.Exp(calibration.LogZoom);
        Size = BodyShape.HandLength(shape) / BodyShape.HandLength(BodyShape.Typical);
        for (var index = 0; index < _centres.Length; index++)
        {
            var site = SphereMesh.Sites[index];
            _centres[index] = joints[site.Joint];
            _radii[index] = site.RadiusAt < 0 ? 0 : shape[site.RadiusAt];
            if (site.OffsetAt >= 0)
            {
                _centres[index] +=
                    AxesOf(site).Transposed
                    * new Vec3(shape[site.OffsetAt], shape[site.OffsetAt + 1], shape[site.OffsetAt + 2]);
            }
        }

        foreach (var digit in Digits.All)
            _centres[SphereMesh.TipBall(digit)] -= Skeleton.Bone(digit, 2).X * TipInset;
        return this;
    }

    /// <summary>Where a point appears on the view's image plane.</summary>
    public Vec2 Project(Vec3 point) => new Vec2(point.X, point.Y) * (Zoom / point.Z);

    /// <summary>The ball that lies a share of the way along a link.</summary>
    public (Vec3 Centre, double Radius) Ball(Link link, double share) =>
        (
            _centres[link.From] + (_centres[link.To] - _centres[link.From]) * share,
            double.Lerp(_radii[link.From], _radii[link.To], share)
        );

    /// <summary>
    /// How far a ball's image reaches in a direction of the image plane: zoom (direction · centre + rim radius) / z.
    /// </summary>
    /// <param name="rim">1 for the ball's rim, and 0 for its centre.</param>
    public double Reach(Link link, double share, Vec2 direction, double rim, JacobianRow? jacobian)
    {
        var (centre, radius) = Ball(link, share);
        var scale = Zoom / centre.Z;
        var reach = scale * (direction.X * centre.X + direction.Y * centre.Y + rim * radius);
        if (jacobian is null)
            return reach;
        AddDerivatives(
            jacobian,
            link,
            share,
            new Vec3(direction.X * scale, direction.Y * scale, -reach / centre.Z),
            rim * scale
        );
        jacobian.Add(Unknowns.Lens, reach);
        return reach;
    }

    /// <summary>Adds the derivatives of <c>direction · centre + perRadius × radius</c> for one site.</summary>
    public void AddDerivatives(JacobianRow jacobian, int index, Vec3 direction, double perRadius = 0)
    {
        var site = SphereMesh.Sites[index];
        var isWrist = site.Joint == Digits.Wrist;
        var digit = isWrist ? default : (Digit)((site.Joint - 1) / 4);
        var level = isWrist ? 0 : (site.Joint - 1) % 4;
        AddPostureDerivatives(jacobian, _centres[index], direction, digit, site.RidesOnBone ? level + 1 : level);
        if (jacobian.Size <= Unknowns.Shape)
            return;

        if (!isWrist)
            jacobian.Add(Unknowns.Shape + HandShape.BaseIndex(digit), Skeleton.Palm * direction);
        for (var bone = 0; bone < level; bone++)
        {
            jacobian.Add(
                Unknowns.Shape + HandShape.LengthIndex(digit, bone),
                Skeleton.Bone(digit, bone).X.Dot(direction)
            );
        }
        if (perRadius != 0)
            jacobian.Add(Unknowns.Shape + site.RadiusAt, perRadius);
        if (site.OffsetAt >= 0)
            jacobian.Add(Unknowns.Shape + site.OffsetAt, AxesOf(site) * direction);
    }

    /// <summary>The same for the ball that lies a share of the way along a link.</summary>
    public void AddDerivatives(JacobianRow jacobian, Link link, double share, Vec3 direction, double perRadius)
    {
        // While the shape is fixed, a digit's ball is carried by its bone like any other point of it.
        if (jacobian.Size <= Unknowns.Shape && link.Digit is { } digit)
        {
            AddPostureDerivatives(jacobian, Ball(link, share).Centre, direction, digit, link.Bone + 1);
            return;
        }

        if (share < 1)
            AddDerivatives(jacobian, link.From, direction * (1 - share), perRadius * (1 - share));
        if (share > 0)
            AddDerivatives(jacobian, link.To, direction * share, perRadius * share);
    }

    /// <summary>From 0 for a joint in plain view to 1 for one that lies behind the rest of the hand.</summary>
    public double Occlusion(int joint)
    {
        // Metres: how far in front something must be to hide the joint, and the width of the ramp at its edge.
        const double clearance = 0.012;
        const double softness = 0.006;
        var ray = _centres[joint].Normalized();
        var nearerThan = _centres[joint].Length - clearance;
        var occlusion = 0.0;
        foreach (var link in SphereMesh.Links)
        {
            var from = _centres[link.From];
            if (from.Dot(ray) >= nearerThan && _centres[link.To].Dot(ray) >= nearerThan)
                continue;
            var axis = _centres[link.To] - from;
            var across = axis - ray * axis.Dot(ray);
            var (centre, radius) = Ball(link, Math.Clamp(-from.Dot(across) / (across.LengthSquared + 1e-12), 0, 1));
            if (centre.Dot(ray) < nearerThan && link.From != joint && link.To != joint)
                occlusion = Math.Max(occlusion, 0.5 + (radius - centre.Cross(ray).Length) / softness);
        }

        return Math.Min(1, occlusion);
    }

    /// <summary>For a point that moves with the palm and with so many of a digit's bones.</summary>
    private void AddPostureDerivatives(JacobianRow jacobian, Vec3 point, Vec3 direction, Digit digit, int bones)
    {
        var joints = Skeleton.Joints;
        for (var bone = 0; bone < bones; bone++)
        {
            var moment = (point - joints[digit.Joint(bone)]).Cross(direction);
            var first = Articulation.Flexion(digit, bone);
            var last = bone == 0 ? Articulation.Twist(digit) : first;
            for (var angle = first; angle <= last; angle++)
                jacobian.Add(angle, Skeleton.Axis(angle).Dot(moment));
        }

        jacobian.Add(Unknowns.Rotation, Skeleton.Palm * (point - joints[Digits.Wrist]).Cross(direction));
        jacobian.Add(Unknowns.Position, direction);
    }

    private Mat3 AxesOf(Site site) => site.RidesOnBone ? Skeleton.Bone((Digit)(site.Joint / 4), 0) : Skeleton.Palm;
}
