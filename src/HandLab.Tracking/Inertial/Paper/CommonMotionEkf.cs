using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;

namespace HandLab.Tracking.Inertial.Paper;

/// <summary>Which sensors correct the paper's filter. Its section 4.1 compares the three.</summary>
internal enum PaperUpdates
{
    Both,
    Gyro,
    Accelerometer,
}

/// <summary>
/// The IMU paper's extended Kalman filter: it integrates both gyroscopes, and corrects itself whenever the two sensors move
/// as one. docs/methods.md lists where it departs from the printed equations, and why.
/// </summary>
internal sealed class CommonMotionEkf(PaperUpdates updates)
{
    // Q = 3e-7 I a sample at 50 Hz, as a rate so that it holds at any other.
    private const double ProcessVariancePerSecond = 1.5e-5;

    // Floors for eq. 23, at the sensors' own noise. Without them one lucky sample would be believed for ever.
    private const double LeastAccelerationSd = 0.1,
        LeastAngularVelocitySd = 0.05,
        LengthSd = 1e-3;
    private const double StartVariance = 0.01;

    private readonly Quaternion4[] _covariance = new Quaternion4[4];
    private (ImuSample First, ImuSample Second)? _previous;
    private Quaternion4 _state;

    // σg and σa of eq. 18 and 21, with their floors.
    private double _angularVelocitySd = 1,
        _accelerationSd = 1;

    public Rotation FirstFromSecond => _state.ToRotation();

    /// <summary>The filter's own idea of its error, in radians. A quaternion moves by half the angle.</summary>
    public double Sd =>
        2 * Math.Sqrt(Math.Max(0, _covariance[0][0] + _covariance[1][1] + _covariance[2][2] + _covariance[3][3]));

    /// <summary>The logarithm of the geometric mean of σa and σg: low when the estimate explains the latest samples.</summary>
    public double LogMismatch => Math.Log(_accelerationSd * _angularVelocitySd) / 2;

    public void Add(ImuSample first, ImuSample second, bool hasAcceleration)
    {
        if (_previous is var (firstBefore, secondBefore))
        {
            var dt = first.Time - firstBefore.Time;
            var firstTurn = Rotation.Exp((first.AngularVelocity + firstBefore.AngularVelocity) * (dt / 2));
            var secondTurn = Rotation.Exp((second.AngularVelocity + secondBefore.AngularVelocity) * (dt / 2));
            Predict(dt, firstTurn, secondTurn);
        }

        _previous = (first, second);
        Correct(
            first,
            second,
            useAcceleration: hasAcceleration && updates != PaperUpdates.Gyro,
            useRate: updates != PaperUpdates.Accelerometer
        );
    }

    public void Restart(Rotation firstFromSecond)
    {
        _state = new(firstFromSecond);
        for (var row = 0; row < 4; row++)
            _covariance[row] = Quaternion4.Unit(row) * StartVariance;
    }

    /// <summary>Eq. 3 and 4, corrected: q ← exp(-ω₁ dt/2) ⊗ q ⊗ exp(ω₂ dt/2). It is linear in q, so F is the same map.</summary>
    private void Predict(double dt, Rotation firstTurn, Rotation secondTurn)
    {
        var (left, right) = (new Quaternion4(firstTurn.Inverse), new Quaternion4(secondTurn));
        _state = left * _state * right;
        Span<Quaternion4> half = stackalloc Quaternion4[4];
        for (var row = 0; row < 4; row++)
            half[row] = left * _covariance[row] * right;
        for (var row = 0; row < 4; row++)
        {
            _covariance[row] =
                left * new Quaternion4(half[0][row], new(half[1][row], half[2][row], half[3][row])) * right
                + Quaternion4.Unit(row) * (ProcessVariancePerSecond * dt);
        }
    }

    /// <summary>Eq. 14 to 16. R is diagonal, so the rows are taken in turn, all linearised at the prediction.</summary>
    private void Correct(ImuSample first, ImuSample second, bool useAcceleration, bool useRate)
    {
        var predicted = _state;
        var accelerationError = first.Acceleration - predicted.Sandwich(second.Acceleration);
        var angularVelocityError = first.AngularVelocity - predicted.Sandwich(second.AngularVelocity);
        _accelerationSd = Math.Max(accelerationError.Length, LeastAccelerationSd);
        _angularVelocitySd = Math.Max(angularVelocityError.Length, LeastAngularVelocitySd);
        for (var axis = 0; axis < 3; axis++)
        {
            if (useAcceleration)
            {
                Update(
                    predicted,
                    predicted.SandwichGradient(second.Acceleration, axis),
                    accelerationError[axis],
                    _accelerationSd
                );
            }

            if (useRate)
            {
                Update(
                    predicted,
                    predicted.SandwichGradient(second.AngularVelocity, axis),
                    angularVelocityError[axis],
                    _angularVelocitySd
                );
            }
        }

        Update(predicted, predicted * 2, 1 - predicted.Dot(predicted), LengthSd);
        _state = new(_state.ToRotation());
    }

    private void Update(Quaternion4 predicted, Quaternion4 gradient, double error, double sd)
    {
        var spread = new Quaternion4(
            _covariance[0].Dot(gradient),
            new(_covariance[1].Dot(gradient), _covariance[2].Dot(gradient), _covariance[3].Dot(gradient))
        );
        var variance = gradient.Dot(spread) + sd * sd;
        _state += spread * ((error - gradient.Dot(_state + predicted * -1)) / variance);
        for (var row = 0; row < 4; row++)
            _covariance[row] += spread * (-spread[row] / variance);
    }
}
