using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;

namespace HandLab.Tracking.Fingers.Residuals;

/// <summary>How far a site's image lies beyond a point of the image plane, in one direction.</summary>
internal readonly record struct ProjectionResidual(int Site, Vec2 Direction, Vec2 Observed) : IResidual<PosedHand>
{
    public double Evaluate(PosedHand hand, JacobianRow? jacobian) =>
        hand.Reach(new(Site, Site, null), share: 0, Direction, rim: 0, jacobian) - Direction.Dot(Observed);
}

/// <summary>How far a ball's image lies beyond a point of the image plane, in one direction.</summary>
/// <param name="Rim">1 to measure from the ball's rim, and 0 from its centre.</param>
internal readonly record struct ContourResidual(Link Link, double Share, double Rim, Vec2 Outward, Vec2 Observed)
    : IResidual<PosedHand>
{
    public double Evaluate(PosedHand hand, JacobianRow? jacobian) =>
        hand.Reach(Link, Share, Outward, Rim, jacobian) - Outward.Dot(Observed);
}

/// <summary>How far a ball's surface lies beyond a point in space, along the surface's normal.</summary>
internal readonly record struct LinkSurfaceResidual(Link Link, double Share, Vec3 Normal, Vec3 Observed)
    : IResidual<PosedHand>
{
    public double Evaluate(PosedHand hand, JacobianRow? jacobian)
    {
        var (centre, radius) = hand.Ball(Link, Share);
        if (jacobian is not null)
            hand.AddDerivatives(jacobian, Link, Share, Normal, perRadius: 1);
        return Normal.Dot(centre - Observed) + radius;
    }
}

/// <summary>The same for a sheet, at a point given by barycentric coordinates.</summary>
internal readonly record struct SheetSurfaceResidual(int Sheet, Vec3 Barycentric, Vec3 Normal, Vec3 Observed)
    : IResidual<PosedHand>
{
    public double Evaluate(PosedHand hand, JacobianRow? jacobian)
    {
        var (a, b, c) = SphereMesh.Sheets[Sheet];
        ReadOnlySpan<int> corners = [a, b, c];
        var residual = -Normal.Dot(Observed);
        for (var corner = 0; corner < corners.Length; corner++)
        {
            var share = Barycentric[corner];
            residual += share * (Normal.Dot(hand.Centres[corners[corner]]) + hand.Radii[corners[corner]]);
            if (jacobian is not null)
                hand.AddDerivatives(jacobian, corners[corner], Normal * share, perRadius: share);
        }

        return residual;
    }
}

/// <summary>gain × angle - target.</summary>
internal readonly record struct AngleResidual(int Angle, double Target, double Gain = 1) : IResidual<PosedHand>
{
    public double Evaluate(PosedHand hand, JacobianRow? jacobian)
    {
        jacobian?.Add(Angle, Gain);
        return Gain * hand.State.Angles[Angle] - Target;
    }
}

/// <summary>angle - ratio × another angle.</summary>
internal readonly record struct CouplingResidual(int Angle, int Other, double Ratio) : IResidual<PosedHand>
{
    public double Evaluate(PosedHand hand, JacobianRow? jacobian)
    {
        jacobian?.Add(Angle, 1);
        jacobian?.Add(Other, -Ratio);
        return hand.State.Angles[Angle] - Ratio * hand.State.Angles[Other];
    }
}

/// <summary>How far one site is dorsal of another, less a target.</summary>
internal readonly record struct HeightResidual(int Site, int Reference, double Target) : IResidual<PosedHand>
{
    public double Evaluate(PosedHand hand, JacobianRow? jacobian)
    {
        var offset = hand.Centres[Site] - hand.Centres[Reference];
        var palm = hand.Skeleton.Palm;
        if (jacobian is not null)
        {
            hand.AddDerivatives(jacobian, Site, palm.Z);
            hand.AddDerivatives(jacobian, Reference, -palm.Z);
            jacobian.Add(Unknowns.Rotation, palm * palm.Z.Cross(offset));
        }

        return offset.Dot(palm.Z) - Target;
    }
}

/// <summary>
/// The distance between the centres of two balls along a direction, less the least that flesh allows.
/// </summary>
internal readonly record struct ContactResidual(
    Link First,
    double FirstShare,
    Link Second,
    double SecondShare,
    Vec3 Apart,
    double Least
) : IResidual<PosedHand>
{
    public double Evaluate(PosedHand hand, JacobianRow? jacobian)
    {
        if (jacobian is not null)
        {
            hand.AddDerivatives(jacobian, First, FirstShare, Apart, perRadius: 0);
            hand.AddDerivatives(jacobian, Second, SecondShare, -Apart, perRadius: 0);
        }

        return Apart.Dot(hand.Ball(First, FirstShare).Centre - hand.Ball(Second, SecondShare).Centre) - Least;
    }
}

/// <summary>
/// How much further from the camera the network should put one joint than another, less what it said:
/// zoom × gain × ln(far / near) + usual · sight - observed. A share of the distance says nothing about the hand's size.
/// </summary>
/// <param name="Usual">The part that the network adds from its habitual hand, in the palm's frame.</param>
/// <param name="Sight">The line of sight, in the camera's frame.</param>
internal readonly record struct ReliefResidual(int From, int To, double Gain, Vec3 Usual, Vec3 Sight, double Observed)
    : IResidual<PosedHand>
{
    public double Evaluate(PosedHand hand, JacobianRow? jacobian)
    {
        var near = hand.Centres[From];
        var far = hand.Centres[To];
        var gain = hand.Zoom * Gain;
        var relief = gain * Math.Log(far.LengthSquared / near.LengthSquared) / 2;
        var sightInPalm = hand.Skeleton.Palm * Sight;
        if (jacobian is not null)
        {
            hand.AddDerivatives(jacobian, To, far * (gain / far.LengthSquared));
            hand.AddDerivatives(jacobian, From, near * (-gain / near.LengthSquared));
            jacobian.Add(Unknowns.Rotation, Usual.Cross(sightInPalm));
            jacobian.Add(Unknowns.Lens, relief);
        }

        return relief + Usual.Dot(sightInPalm) - Observed;
    }
}

/// <summary>
/// One component of the palm's turn from an expected orientation. Its derivative is exact for a small turn.
/// </summary>
internal readonly record struct TurnResidual(int Axis, Rotation Expected) : IResidual<PosedHand>
{
    public double Evaluate(PosedHand hand, JacobianRow? jacobian)
    {
        jacobian?.Add(Unknowns.Rotation + Axis, 1);
        return (Expected.Inverse * hand.State.Pose.Rotation).Log()[Axis];
    }
}

/// <summary>
/// One component of a last bone's turn from where its IMU puts it. Its derivative is exact for a small turn.
/// </summary>
/// <param name="Whitening">A row of the matrix that makes the sensor's errors independent and of size 1.</param>
internal readonly record struct FingertipResidual(Digit Digit, Rotation PalmFromTip, Vec3 Whitening)
    : IResidual<PosedHand>
{
    public double Evaluate(PosedHand hand, JacobianRow? jacobian)
    {
        var skeleton = hand.Skeleton;
        for (var angle = Articulation.Flexion(Digit, 0); angle <= Articulation.Flexion(Digit, 2); angle++)
            jacobian?.Add(angle, Whitening.Dot(skeleton.Bone(Digit, 2) * skeleton.Axis(angle)));
        return Whitening.Dot((PalmFromTip.Inverse * skeleton.PalmFromTip(Digit)).Log());
    }
}
