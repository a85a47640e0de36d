using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Residuals;

/// <summary>Points in space: each belongs on the side of the model that faces the camera.</summary>
internal sealed class DepthTerms(FingerTuning tuning)
{
    // The model ends this many metres behind the wrist.
    private const double Cuff = 0.016;

    private readonly LinkSearch _search = new();
    private readonly SheetPlane[] _sheets = new SheetPlane[SphereMesh.Sheets.Length];

    /// <param name="tolerance">
    /// Multiplies every standard deviation while the fit is far off. The points are thinned to match.
    /// </param>
    public void Add(Linearization<PosedHand> problem, DepthCloud cloud, double tolerance, double weight)
    {
        var hand = problem.Model;
        _search.Place(hand, isFlattened: false);
        for (var sheet = 0; sheet < _sheets.Length; sheet++)
            _sheets[sheet] = new(hand, SphereMesh.Sheets[sheet]);

        var stride = tolerance > 1 ? 2 : 1;
        var loss = tuning.RobustLoss(weight * tuning.DepthWeight * stride);
        var noiseSd = tuning.DepthNoiseShare * cloud.Noise;
        var digitSd = tolerance * Math.Max(noiseSd, tuning.DigitDepthSd);
        var palmSd = tolerance * Math.Max(noiseSd, tuning.PalmDepthSd);
        var reach = tuning.DepthReach * Math.Sqrt(tolerance);
        for (var index = 0; index < cloud.Points.Length; index += stride)
        {
            // The forearm is not modelled. It costs the same wherever it lies, so that no fit gains by leaving points
            // to it.
            var point = cloud.Points[index];
            if ((point - hand.Centres[Digits.Wrist]).Dot(hand.Skeleton.Palm.X) <= -Cuff)
            {
                problem.AddConstant(loss.Cost(1));
                continue;
            }

            var gap = reach;
            var onLink = NearestLink(point, ref gap);
            var onSheet = NearestSheet(point, ref gap);
            if (onSheet is { } sheet)
                problem.Add(sheet, palmSd, loss);
            else if (onLink is { } link)
                problem.Add(link, link.Link.Digit is null ? palmSd : digitSd, loss);
            else
                problem.AddConstant(loss.Cost(Math.Pow(reach / palmSd, 2)));
        }
    }

    /// <param name="gap">The match must be nearer than this, and then lowers it.</param>
    private LinkSurfaceResidual? NearestLink(Vec3 point, ref double gap)
    {
        var ray = point.Normalized();
        LinkSurfaceResidual? nearest = null;
        _search.Begin(point);
        while (_search.TakeNearest(gap, out var offset))
        {
            var behind = offset.Away.Dot(ray);
            var normal = offset.Away.Normalized();
            var distance = offset.Away.Length - offset.Radius;
            var observed = point;
            if (behind > 0)
            {
                // A point behind the link can only be on its rim. The residual is then the way from the rim to the
                // point.
                var toRim = (offset.Away - ray * behind + ray.Cross(offset.Axis) * 1e-9).Normalized() * offset.Radius;
                distance = (offset.Away - toRim).Length;
                normal = (offset.Away - toRim) / distance;
                observed = point - toRim + normal * offset.Radius;
            }

            if (distance >= gap)
                continue;
            gap = distance;
            nearest = new(SphereMesh.Links[offset.Link], offset.Share, normal, observed);
        }

        return nearest;
    }

    private SheetSurfaceResidual? NearestSheet(Vec3 point, ref double gap)
    {
        SheetSurfaceResidual? nearest = null;
        for (var index = 0; index < _sheets.Length; index++)
        {
            ref readonly var sheet = ref _sheets[index];
            var offset = point - sheet.Corner;
            var u = offset.Dot(sheet.PerU);
            var v = offset.Dot(sheet.PerV);
            var height = offset.Dot(sheet.Normal);
            if (u < 0 || v < 0 || u + v > 1 || height <= 0)
                continue;
            var barycentric = new Vec3(1 - u - v, u, v);
            var distance = height - barycentric.Dot(sheet.Radii);
            if (!(distance < gap))
                continue;
            gap = distance;
            nearest = new(index, barycentric, sheet.Normal, point);
        }

        return nearest;
    }

    /// <summary>
    /// A sheet's middle plane, with its normal towards the camera and the gradients of two barycentric coordinates.
    /// </summary>
    private readonly struct SheetPlane
    {
        public readonly Vec3 Corner,
            Normal,
            PerU,
            PerV,
            Radii;

        public SheetPlane(PosedHand hand, (int A, int B, int C) sheet)
        {
            Corner = hand.Centres[sheet.A];
            Radii = new(hand.Radii[sheet.A], hand.Radii[sheet.B], hand.Radii[sheet.C]);
            var u = hand.Centres[sheet.B] - Corner;
            var v = hand.Centres[sheet.C] - Corner;
            var area = u.Cross(v);
            PerU = v.Cross(area) / area.LengthSquared;
            PerV = area.Cross(u) / area.LengthSquared;
            Normal = area.Normalized() * -Math.CopySign(1, area.Dot(Corner));
        }
    }
}
