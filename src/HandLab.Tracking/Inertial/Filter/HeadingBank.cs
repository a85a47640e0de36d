using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Inertial.Filter;

/// <summary>
/// Gravity leaves the relative heading open, and one Kalman filter cannot span a whole circle. So several start around it,
/// and movement weeds them out until one is left.
/// </summary>
internal sealed class HeadingBank
{
    private const int Size = 6;
    private const double SectorSd = 0.45,
        SameAngle = 0.05;

    // In units of cost. The first guess has a head start, and the lead changes only on clear evidence, not on noise.
    private const double HeadStart = 8,
        ClearLead = 15,
        Hopeless = 150;

    // Costs overstate the evidence, because consecutive steps are not independent.
    private const double Temper = 5;

    private readonly JointHypothesis[] _all;
    private int _alive = 1;

    public HeadingBank(JointAids aids, Func<int, IKalmanAlgebra> algebra)
    {
        _all = [.. Enumerable.Range(0, Size).Select(_ => new JointHypothesis(algebra(JointState.Size), aids))];
        Leader.Forget();
    }

    public JointHypothesis Leader => _all[0];

    /// <summary>The covariance that the rivals add to the leader's relative orientation and to its turn from the start, in the second sensor's frame.</summary>
    public (Mat3 Orientation, Mat3 FromStart) Dissent { get; private set; }

    /// <param name="covariance">In the first sensor's frame. If it leaves the heading too open for one filter, all start.</param>
    public void Orient(Rotation firstFromSecond, Mat3 covariance, Vec3 acceleration, bool isStart)
    {
        var up = acceleration.Normalized();
        _alive = covariance.VarianceAlong(up) > SectorSd * SectorSd ? Size : 1;
        var level = Mat3.Identity - Mat3.Outer(up, up);
        var each = _alive == 1 ? covariance : level.Carry(covariance) + Mat3.Outer(up, up) * (SectorSd * SectorSd);
        for (var index = _alive - 1; index >= 0; index--)
        {
            if (index > 0)
                _all[index].Inherit(Leader, reversed: false);
            _all[index]
                .Orient(Rotation.Exp(up * (2 * Math.PI * index / Size)) * firstFromSecond, each, acceleration, isStart);
            _all[index].Cost = index == 0 ? 0 : HeadStart;
        }

        Weigh();
    }

    public void Step(Preintegrator first, Preintegrator second, RotationBelief? anchor)
    {
        for (var index = 0; index < _alive; index++)
        {
            _all[index].Step(first, second, anchor);
            if (_all[index].Cost < Leader.Cost - ClearLead)
                (_all[0], _all[index]) = (_all[index], _all[0]);
        }

        for (var index = _alive - 1; index > 0; index--)
        {
            if (
                _all[index].Cost < Leader.Cost + Hopeless
                && _all[index].FirstFromSecond.AngleTo(Leader.FirstFromSecond) > SameAngle
            )
            {
                continue;
            }

            _alive--;
            (_all[index], _all[_alive]) = (_all[_alive], _all[index]);
        }

        Weigh();
    }

    private void Weigh()
    {
        var (total, orientation, fromStart) = (1.0, default(Mat3), default(Mat3));
        foreach (var rival in _all.AsSpan(1, _alive - 1))
        {
            var weight = Math.Exp((Leader.Cost - rival.Cost) / (2 * Temper));
            var apart = (Leader.FirstFromSecond.Inverse * rival.FirstFromSecond).Log();
            var turnedApart = (
                Leader.FirstFromSecond.Inverse * Leader.Start * rival.Start.Inverse * rival.FirstFromSecond
            ).Log();
            (total, orientation, fromStart) = (
                total + weight,
                orientation + Mat3.Outer(apart, apart) * weight,
                fromStart + Mat3.Outer(turnedApart, turnedApart) * weight
            );
        }

        Dissent = (orientation * (1 / total), fromStart * (1 / total));
    }
}
