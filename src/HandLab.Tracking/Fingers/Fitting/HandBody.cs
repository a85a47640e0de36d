using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Fitting;

/// <summary>The skin between two balls.</summary>
/// <param name="Digit">Null on the palm, whose flesh follows the model less closely.</param>
/// <param name="Bone">Which of the digit's, from its base.</param>
internal readonly record struct Link(int From, int To, Digit? Digit, int Bone = 0);

/// <summary>
/// The skeleton clothed as a sphere mesh: balls, joined by tapered links and by flat sheets. Its sites are the 21 joints, then the
/// other balls, then the places where the network's landmarks belong. It knows how each site moves with each unknown.
/// </summary>
internal sealed class HandBody
{
    private const int Tips = Digits.JointCount,
        Pads = Tips + Digits.Count,
        RadialCarpus = Pads + 4,
        UlnarCarpus = Pads + 5,
        Hypothenar = Pads + 6,
        Thenar = Pads + 7,
        RadialCuff = Pads + 8,
        UlnarCuff = Pads + 9,
        Marks = Pads + 10;

    // A fingertip's ball lies this far behind the tip, which is just under the skin.
    private const double TipInset = 0.004;

    private static readonly Site[] Sites =
    [
        new(Digits.Wrist),
        .. from digit in Digits.All
        from level in Enumerable.Range(0, 4)
        select new Site(digit.Joint(level), RadiusAt: HandShape.RadiusIndex(digit, level)),
        .. Digits.All.Select(digit => new Site(digit.Tip(), RadiusAt: HandShape.RadiusIndex(digit, 3))),
        .. Digits.Fingers.Select(finger => Flesh(finger.Joint(0), HandBuild.Pads)),
        Flesh(Digits.Wrist, HandBuild.RadialCarpus),
        Flesh(Digits.Wrist, HandBuild.UlnarCarpus),
        Flesh(Digits.Wrist, HandBuild.Hypothenar),
        Flesh(Digit.Thumb.Joint(0), HandBuild.Thenar) with
        {
            RidesOnBone = true,
        },
        Flesh(Digits.Wrist, HandBuild.RadialCuff),
        Flesh(Digits.Wrist, HandBuild.UlnarCuff),
        .. Enumerable.Range(0, Digits.JointCount).Select(Landmark),
    ];

    private readonly Vec3[] _centres = new Vec3[Sites.Length];
    private readonly double[] _radii = new double[Sites.Length];

    /// <summary>The digits' bones come first, in the order of their joints.</summary>
    public static Link[] Links { get; } =
    [
        .. from digit in Digits.All
        from bone in Enumerable.Range(0, Digits.BonesEach)
        select new Link(
            digit.Joint(bone),
            bone == 2 ? Tips + (int)digit : digit.Joint(bone + 1),
            bone == 0 && digit == Digit.Thumb ? null : digit,
            bone
        ),
        .. new[]
        {
            (RadialCarpus, 5),
            (RadialCarpus, 9),
            (UlnarCarpus, 13),
            (UlnarCarpus, 17),
            (RadialCarpus, UlnarCarpus),
            (Pads, Pads + 1),
            (Pads + 1, Pads + 2),
            (Pads + 2, Pads + 3),
            (UlnarCarpus, Hypothenar),
            (Hypothenar, Pads + 3),
            (Thenar, 2),
            (Thenar, RadialCarpus),
            (RadialCuff, UlnarCuff),
            (RadialCuff, RadialCarpus),
            (UlnarCuff, UlnarCarpus),
        }.Select(ends => new Link(ends.Item1, ends.Item2, null)),
    ];

    /// <summary>The palm, the heel of the hand and the thumb's web.</summary>
    public static (int A, int B, int C)[] Sheets { get; } =
    [
        (RadialCarpus, 5, 9),
        (RadialCarpus, 9, UlnarCarpus),
        (UlnarCarpus, 9, 13),
        (UlnarCarpus, 13, 17),
        (Hypothenar, Pads + 2, Pads + 3),
        (RadialCarpus, 2, 5),
    ];

    public HandSkeleton Skeleton { get; } = new();

    public LinkSearch Search { get; } = new();

    public ReadOnlySpan<Vec3> Centres => _centres;

    public ReadOnlySpan<double> Radii => _radii;

    /// <summary>The site at which the network should put a joint's landmark.</summary>
    public static int Mark(int joint) => Marks + joint;

    public void Place(HandState state, ReadOnlySpan<double> build)
    {
        var joints = Skeleton.Place(state.Pose, state.Angles, build).Joints;
        for (var index = 0; index < Sites.Length; index++)
        {
            var site = Sites[index];
            var offset =
                site.OffsetAt < 0
                    ? Vec3.Zero
                    : Frame(site).Transposed
                        * new Vec3(build[site.OffsetAt], build[site.OffsetAt + 1], build[site.OffsetAt + 2]);
            (_centres[index], _radii[index]) = (
                joints[site.Joint] + offset,
                site.RadiusAt < 0 ? 0 : build[site.RadiusAt]
            );
        }

        foreach (var digit in Digits.All)
            _centres[Tips + (int)digit] -= Skeleton.Bone(digit, 2).X * TipInset;
    }

    /// <summary>Gives the slopes of <c>along · centre + perRadius × radius</c> for one site.</summary>
    public void Slopes(NormalEquations equations, int index, Vec3 along, double perRadius = 0)
    {
        var site = Sites[index];
        var (digit, level) =
            site.Joint == Digits.Wrist ? default : ((Digit)((site.Joint - 1) / 4), (site.Joint - 1) % 4);
        PostureSlopes(equations, _centres[index], along, digit, site.RidesOnBone ? level + 1 : level);
        if (equations.Size == HandState.Size)
            return;

        if (site.OffsetAt >= 0)
            equations.Slopes(HandState.Size + site.OffsetAt, Frame(site) * along);
        if (perRadius != 0)
            equations.Slope(HandState.Size + site.RadiusAt, perRadius);
        if (site.Joint != Digits.Wrist)
            equations.Slopes(HandState.Size + HandShape.BaseIndex(digit), Skeleton.Palm * along);
        for (var bone = 0; bone < level; bone++)
        {
            equations.Slope(
                HandState.Size + HandShape.LengthIndex(digit, bone),
                Skeleton.Bone(digit, bone).X.Dot(along)
            );
        }
    }

    /// <summary>The same for the ball that lies a share of the way along a link.</summary>
    public void Slopes(NormalEquations equations, Link link, double share, Vec3 along, double perRadius)
    {
        // Unless the build is fitted too, a digit's ball is carried by its bone like any other point of it.
        if (equations.Size == HandState.Size && link.Digit is { } digit)
        {
            PostureSlopes(equations, Ball(link, share).Centre, along, digit, link.Bone + 1);
            return;
        }

        if (share < 1)
            Slopes(equations, link.From, along * (1 - share), perRadius * (1 - share));
        if (share > 0)
            Slopes(equations, link.To, along * share, perRadius * share);
    }

    /// <summary>Gives the slopes of how far one site is dorsal of another, and returns that.</summary>
    public double Height(NormalEquations equations, int site, int above)
    {
        var (offset, palm) = (_centres[site] - _centres[above], Skeleton.Palm);
        Slopes(equations, site, palm.Z);
        Slopes(equations, above, -palm.Z);
        equations.Slopes(0, palm * palm.Z.Cross(offset));
        return offset.Dot(palm.Z);
    }

    public (Vec3 Centre, double Radius) Ball(Link link, double share) =>
        (
            _centres[link.From] + (_centres[link.To] - _centres[link.From]) * share,
            double.Lerp(_radii[link.From], _radii[link.To], share)
        );

    /// <summary>From 0 for a joint in plain view to 1 for one that lies behind the rest of the hand.</summary>
    public double Hiddenness(int joint)
    {
        const double clearance = 0.012,
            softness = 0.006;
        var (point, hidden) = (_centres[joint], 0.0);
        var (ray, distance) = (point.Normalized(), point.Length);
        foreach (var link in Links)
        {
            var (from, axis) = (_centres[link.From], _centres[link.To] - _centres[link.From]);
            if (from.Dot(ray) >= distance - clearance && _centres[link.To].Dot(ray) >= distance - clearance)
                continue;
            var across = axis - ray * axis.Dot(ray);
            var (centre, radius) = Ball(link, Math.Clamp(-from.Dot(across) / (across.LengthSquared + 1e-12), 0, 1));
            if (centre.Dot(ray) < distance - clearance && link.From != joint && link.To != joint)
                hidden = Math.Max(hidden, 0.5 + (radius - centre.Cross(ray).Length) / softness);
        }

        return Math.Min(1, hidden);
    }

    private static Site Landmark(int joint) =>
        joint == Digits.Wrist ? new(joint, HandBuild.WristMark)
        : joint == Digit.Thumb.Joint(0) ? new(joint, HandBuild.ThumbMark)
        : Digits.Parent(joint) == Digits.Wrist ? new(joint, HandBuild.KnuckleMarks, RidesOnBone: true)
        : new(joint);

    private static Site Flesh(int joint, int at) => new(joint, at, at + 3);

    /// <summary>For a point that moves with the palm and with so many of a digit's bones.</summary>
    private void PostureSlopes(NormalEquations equations, Vec3 point, Vec3 along, Digit digit, int bones)
    {
        var joints = Skeleton.Joints;
        equations.Slopes(0, Skeleton.Palm * (point - joints[Digits.Wrist]).Cross(along));
        equations.Slopes(3, along);
        for (var bone = 0; bone < bones; bone++)
        {
            var moment = (point - joints[digit.Joint(bone)]).Cross(along);
            for (
                var angle = Articulation.Flexion(digit, bone);
                angle <= (bone == 0 ? Articulation.Twist(digit) : Articulation.Flexion(digit, bone));
                angle++
            )
            {
                equations.Slope(HandState.AnglesAt + angle, Skeleton.Axis(angle).Dot(moment));
            }
        }
    }

    private Mat3 Frame(Site site) => site.RidesOnBone ? Skeleton.Bone((Digit)(site.Joint / 4), 0) : Skeleton.Palm;

    /// <param name="OffsetAt">Where the build has the site's offset from its joint, in the palm's frame; -1 for none.</param>
    /// <param name="RidesOnBone">The offset turns with the digit's first bone instead.</param>
    private readonly record struct Site(int Joint, int OffsetAt = -1, int RadiusAt = -1, bool RidesOnBone = false);
}
