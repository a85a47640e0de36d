using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Inertial.Input;
using static HandLab.Tracking.Inertial.Filter.JointState;

namespace HandLab.Tracking.Inertial.Filter;

/// <summary>The default filter, live. It gives an estimate for every pair of samples, and allocates nothing while it runs.</summary>
internal sealed class JointFilter(JointAids aids, Func<int, IKalmanAlgebra>? algebra = null) : IJointFilter
{
    // Beyond this many radians of doubt, the gyroscopes have lost the thread, and gravity is the better guess.
    private const double LostDoubt = 0.45;

    private readonly HeadingBank _bank = new(aids, algebra ?? (size => new SparseKalmanAlgebra(size)));
    private readonly Preintegrator _first = new(),
        _second = new();
    private RotationBelief? _seed;
    private Mat3 _orientationCovariance,
        _fromStartCovariance;
    private double _pastCost;
    private bool _hasBegun,
        _hasSlipped;

    public SensorGeometry Geometry =>
        new(
            _bank.Leader.First.GyroBias,
            _bank.Leader.Second.Lever,
            _bank.Leader.Errors[SecondLever, SecondLever],
            _hasSlipped
        );

    /// <summary>How badly the samples fit, for comparing two readings of the same data.</summary>
    public double Cost => _pastCost + _bank.Leader.Cost;

    /// <summary>A filter for the same samples in the opposite order, which starts from all that this one has learnt.</summary>
    public JointFilter Reversed(JointAids reversedAids)
    {
        const double distrust = 4;
        var reversed = new JointFilter(reversedAids, algebra)
        {
            _seed = new(Orientation(out _), _orientationCovariance * distrust),
        };
        reversed._bank.Leader.Inherit(_bank.Leader, reversed: true);
        return reversed;
    }

    public JointEstimate Add(in ScreenedSample first, in ScreenedSample second)
    {
        if (!_hasBegun)
        {
            Orient(first, second, _seed, isStart: true);
            _hasBegun = true;
        }
        else
        {
            var dt = first.Sample.Time - _first.Last.Time;
            _first.Add(first.Sample, first.DoubtOver(dt, _first.Last.AngularVelocity));
            _second.Add(second.Sample, second.DoubtOver(dt, _second.Last.AngularVelocity));
            if (_bank.Leader.Tension > JointTuning.LostTension)
                StartAfresh(first, second);
            else if (_first.Doubt + _second.Doubt > LostDoubt)
                Orient(first, second, seed: null, isStart: false);
            else if (_first.Seconds >= JointTuning.StepSeconds - 1e-4)
                Step(first.Sample.Time);
        }

        var (firstFromSecond, doubt) = (
            Orientation(out var floatingFromFirst),
            Mat3.Isotropic(_first.Doubt + _second.Doubt)
        );

        // Until the next correction, an error in the heading leaks into the turn as the first sensor tilts.
        var leak = Mat3.Cross(firstFromSecond.Inverse * _first.Turn.Vector * 2).Carry(_orientationCovariance);
        return new(
            new(firstFromSecond, _orientationCovariance + doubt),
            new(_bank.Leader.Start.Inverse * firstFromSecond, _fromStartCovariance + doubt + leak * 2),
            (floatingFromFirst.Inverse * _bank.Leader.Up).Normalized()
        );
    }

    /// <summary>
    /// The sensors no longer agree on gravity, as when one has been knocked round on its strap. What was learnt of them is
    /// void, and so is the starting pose.
    /// </summary>
    private void StartAfresh(in ScreenedSample first, in ScreenedSample second)
    {
        _bank.Leader.Forget();
        _bank.Leader.Errors.Reset(StartTurn, Mat3.Isotropic(1));
        Orient(first, second, seed: null, isStart: false);
        _hasSlipped = true;
    }

    private Rotation Orientation(out Rotation floatingFromFirst)
    {
        floatingFromFirst = _bank.Leader.First.After(_first);
        return floatingFromFirst.Inverse * _bank.Leader.Second.After(_second);
    }

    /// <summary>Without a seed, tilts the last estimate until both sensors agree on gravity, and leaves the heading open.</summary>
    private void Orient(in ScreenedSample first, in ScreenedSample second, RotationBelief? seed, bool isStart)
    {
        var (up, upInSecond) = (first.Sample.Acceleration, second.Sample.Acceleration);
        if (up.Length < 1 || upInSecond.Length < 1)
            (up, upInSecond) = (Vec3.UnitZ, Vec3.UnitZ);
        var last = isStart ? aids.Straight ?? Rotation.Identity : _bank.Leader.FirstFromSecond;
        var headingSd = isStart && aids.Straight is not null ? JointTuning.StraightHeading : Math.PI / 2;
        var tiltSd = Math.Min(
            0.5,
            0.1 + 0.05 * (first.Sample.AngularVelocity.Length + second.Sample.AngularVelocity.Length)
        );
        var (guess, covariance) = seed is { } known
            ? (known.Mean, Mat3.Of(known.Mean).Carry(known.Covariance))
            : (
                Rotation.Between(last * upInSecond, up) * last,
                Mat3.Isotropic(tiltSd) + Mat3.Outer(up, up) * (headingSd * headingSd / up.LengthSquared)
            );
        _pastCost = Cost;
        _bank.Orient(guess, covariance, up, isStart);
        _first.Restart(first.Sample);
        _second.Restart(second.Sample);
        TakeCovariances();
    }

    private void Step(double time)
    {
        _first.EndStep();
        _second.EndStep();
        _bank.Step(_first, _second, aids.Anchor?.Invoke(time));
        _first.BeginStep();
        _second.BeginStep();
        TakeCovariances();
    }

    private void TakeCovariances()
    {
        var leader = _bank.Leader;
        var (secondFromFloating, floatingFromFirst) = (
            Mat3.Of(leader.Second.Orientation.Inverse),
            Mat3.Of(leader.First.Orientation)
        );
        var (now, shared) = (leader.Errors[Turn, Turn], leader.Errors[Turn, StartTurn] * floatingFromFirst.Transposed);
        var tension = Mat3.Isotropic(Math.Max(0, leader.Tension - JointTuning.LostTension / 3) * 3);
        _orientationCovariance = secondFromFloating.Carry(now) + _bank.Dissent.Orientation + tension;

        // A heading error that was there at the start cancels in the turn since, as far as the first sensor has not tilted.
        var sinceStart =
            now - shared - shared.Transposed + floatingFromFirst.Carry(leader.Errors[StartTurn, StartTurn]);
        _fromStartCovariance =
            secondFromFloating.Carry(sinceStart) + _bank.Dissent.FromStart + tension + Mat3.Isotropic(0.002);
    }
}
