using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using static HandLab.Tracking.Inertial.Filter.JointState;

namespace HandLab.Tracking.Inertial.Filter;

/// <summary>An error-state Kalman filter for one guess at the relative heading. docs/methods.md derives its equations.</summary>
internal sealed class JointHypothesis(IKalmanAlgebra algebra, JointAids aids)
{
    private Vec3 _velocity,
        _roughUp,
        _disagreement;
    private Rotation? _floatingFromAnchor;
    private double _slipVariance = 0.1,
        _unequalSpeeds,
        _age;
    private Mat3 _articulation = Mat3.Isotropic(0.3);
    private bool _knowsVelocity;

    public SensorState First { get; private set; }
    public SensorState Second { get; private set; }

    /// <summary>The relative orientation at the first sample.</summary>
    public Rotation Start { get; private set; }

    /// <summary>In the floating frame; not of unit length.</summary>
    public Vec3 Up { get; private set; }

    /// <summary>Twice the negative log-likelihood of everything seen since the hypotheses last parted.</summary>
    public double Cost { get; set; }

    /// <summary>Radians by which the two sensors have lately disagreed on gravity. It stays small unless the estimate is lost.</summary>
    public double Tension => _disagreement.Length / Recordings.Streams.ImuSample.Gravity;

    public IKalmanAlgebra Errors => algebra;
    public Rotation FirstFromSecond => First.Orientation.Inverse * Second.Orientation;

    /// <summary>Knows nothing yet of biases and lever arms.</summary>
    public void Forget()
    {
        (First, Second) = (new() { Orientation = First.Orientation }, new() { Orientation = Second.Orientation });
        for (var block = FirstGyroBias; block < StartTurn; block += 3)
        {
            algebra.Reset(
                block,
                Mat3.Isotropic(
                    block < FirstAccelerometerBias ? JointTuning.GyroBias
                    : block < FirstLever ? JointTuning.AccelerometerBias
                    : JointTuning.Lever
                )
            );
        }
    }

    /// <summary>Takes over what another hypothesis knows, apart from the orientation.</summary>
    /// <param name="reversed">For a pass through the same data in the other direction: rates change sign, and what is used twice is trusted half.</param>
    public void Inherit(JointHypothesis other, bool reversed)
    {
        int Sign(int block) => reversed && block is FirstGyroBias or SecondGyroBias ? -1 : 1;
        for (var row = FirstGyroBias; row <= StartTurn; row += 3)
        {
            for (var column = row; column <= StartTurn; column += 3)
                algebra[row, column] = other.Errors[row, column] * (Sign(row) * Sign(column) * (reversed ? 2 : 1));
        }

        First = other.First with { GyroBias = other.First.GyroBias * Sign(FirstGyroBias) };
        Second = other.Second with { GyroBias = other.Second.GyroBias * Sign(SecondGyroBias) };
        (Start, _slipVariance) = (other.Start, other._slipVariance);
    }

    /// <summary>Starts from an orientation, and makes the first sensor's present frame the floating one.</summary>
    /// <param name="covariance">In the first sensor's frame.</param>
    public void Orient(Rotation firstFromSecond, Mat3 covariance, Vec3 up, bool isStart)
    {
        (First, Second) = (
            First with
            {
                Orientation = Rotation.Identity,
            },
            Second with
            {
                Orientation = firstFromSecond,
            }
        );
        (Up, _roughUp, _disagreement, _age, _floatingFromAnchor, _knowsVelocity) = (up, up, default, 0, null, false);
        algebra.Reset(Turn, covariance);
        if (!isStart)
            return;
        Start = firstFromSecond;
        algebra.Reset(StartTurn, covariance);
        algebra[Turn, StartTurn] = covariance;
    }

    public void Step(Preintegrator first, Preintegrator second, RotationBelief? anchor)
    {
        SensorStep one = new(First, first),
            two = new(Second, second);
        var dt = first.Seconds;

        // The Jacobian needs the joint's acceleration, which either sensor can give. The one that turns less gives it better,
        // because an error in its lever arm matters less. Otherwise that error would pass for knowledge of the heading.
        var (firstTurn, secondTurn) = (Square(first.PathAngle) + 1e-6, Square(second.PathAngle) + 1e-6);
        var firstShare = secondTurn / (secondTurn + 3 * firstTurn);
        var velocityByTurn = -Mat3.Cross(one.VelocityChange * firstShare + two.VelocityChange * (1 - firstShare));
        Predict(one, two, velocityByTurn, first, second);
        Cost +=
            ObserveJoint(one, two, velocityByTurn, firstShare, dt)
            + ObserveCommonMotion(one, two, dt)
            + ObserveHinge(one, two, dt);
        ObserveRest(first.Rest, FirstGyroBias, First.GyroBias);
        ObserveRest(second.Rest, SecondGyroBias, Second.GyroBias);
        if (anchor is { } seen)
            ObserveAnchor(seen);
        Correct();
        FollowGravity(one.VelocityChange / dt, dt);
        _disagreement +=
            ((two.VelocityChange - one.VelocityChange) / dt - _disagreement)
            * Math.Min(1, dt / JointTuning.TensionMemory);
    }

    private void Predict(
        in SensorStep one,
        in SensorStep two,
        in Mat3 velocityByTurn,
        Preintegrator first,
        Preintegrator second
    )
    {
        var dt = first.Seconds;
        (First, Second) = (First with { Orientation = one.Orientation }, Second with { Orientation = two.Orientation });
        _velocity += two.VelocityChange - one.VelocityChange;
        algebra.Propagate([
            new(Velocity, Turn, velocityByTurn),
            new(Velocity, FirstAccelerometerBias, one.Sweep),
            new(Velocity, SecondAccelerometerBias, -two.Sweep),
            new(Turn, FirstGyroBias, one.Sweep),
            new(Turn, SecondGyroBias, -two.Sweep),
            new(AnchorTurn, FirstGyroBias, one.Sweep),
        ]);

        // The first gyroscope's noise turns the floating frame, and so moves the second sensor and the anchor alike.
        var frameNoise = TurnVariance(first);
        AddVariance(Turn, frameNoise + TurnVariance(second));
        AddVariance(AnchorTurn, frameNoise);
        algebra[Turn, AnchorTurn] += Mat3.Identity * frameNoise;
        AddVariance(Velocity, Square(JointTuning.VelocityNoise) * dt);
        for (var block = FirstGyroBias; block < StartTurn; block += 3)
        {
            AddVariance(
                block,
                dt
                    * Square(
                        block < FirstAccelerometerBias ? JointTuning.GyroBiasWander
                        : block < FirstLever ? JointTuning.AccelerometerBiasWander
                        : JointTuning.LeverWander
                    )
            );
        }

        if (_knowsVelocity && first.Doubt + second.Doubt < 0.02)
            return;
        _velocity = one.EndRate * First.Lever - two.EndRate * Second.Lever;
        algebra.Reset(
            Velocity,
            Mat3.Isotropic(0.02 + 1.5 * JointTuning.Lever * (first.PathAngle + second.PathAngle) / dt)
        );
        _knowsVelocity = true;
    }

    /// <summary>Both sensors must agree on the velocity of the joint's centre. Their slip s is taken to obey s' + λ s = noise.</summary>
    private double ObserveJoint(
        in SensorStep one,
        in SensorStep two,
        in Mat3 velocityByTurn,
        double firstShare,
        double dt
    )
    {
        var byFirstLever = (one.StartRate - one.EndRate) * (1 / dt) - one.EndRate * JointTuning.SlipDecay;
        var bySecondLever = (two.EndRate - two.StartRate) * (1 / dt) + two.EndRate * JointTuning.SlipDecay;
        var mismatch =
            (two.VelocityChange - one.VelocityChange) / dt
            + _velocity * JointTuning.SlipDecay
            + byFirstLever * First.Lever
            + bySecondLever * Second.Lever;
        _slipVariance += (mismatch.LengthSquared / 3 - _slipVariance) * Math.Min(1, dt / JointTuning.MismatchMemory);
        return algebra.Update(
            [
                new(
                    Turn,
                    velocityByTurn * (1 / dt)
                        - Mat3.Cross(
                            bySecondLever * Second.Lever * (1 - firstShare) - byFirstLever * First.Lever * firstShare
                        )
                ),
                new(Velocity, Mat3.Identity * JointTuning.SlipDecay),
                new(FirstAccelerometerBias, one.Sweep * (1 / dt)),
                new(SecondAccelerometerBias, two.Sweep * (-1 / dt)),
                new(FirstLever, byFirstLever),
                new(SecondLever, bySecondLever),
            ],
            -mismatch,
            Square(JointTuning.LeastSlip) + JointTuning.MismatchSteps * _slipVariance
        );
    }

    /// <summary>
    /// The paper's moments of common motion, axis by axis: the sensors turn alike except where the joint has lately been
    /// turning. A finger bends about one axis, so the other two keep informing the filter while it does.
    /// </summary>
    private double ObserveCommonMotion(in SensorStep one, in SensorStep two, double dt)
    {
        var secondFromFloating = two.Sweep.Transposed * (1 / dt);
        var rate = secondFromFloating * (two.MeanRate - one.MeanRate);
        _articulation += (Mat3.Outer(rate, rate) - _articulation) * Math.Min(1, dt / JointTuning.MismatchMemory);
        var leak = Mat3.Identity * (0.05 * _articulation.Trace + Square(JointTuning.LeastArticulation));

        // Arm and joint often move in step, which looks just like a wrong heading. Unequal speeds betray it, whatever the heading.
        var unequal =
            Square(two.MeanRate.Length - one.MeanRate.Length)
            / (Square(2 * JointTuning.LeastArticulation) + Square(0.06 * one.MeanRate.Length));
        _unequalSpeeds += (unequal - _unequalSpeeds) * Math.Min(1, dt / JointTuning.MismatchMemory);
        var distrust = Math.Min(JointTuning.MostDistrust, 1 + Math.Max(unequal, _unequalSpeeds));
        var whitening = ((_articulation + leak) * (JointTuning.MismatchSteps * distrust)).Whitening();
        var cost = algebra.Update(
            [new(Turn, -(whitening * secondFromFloating * Mat3.Cross(one.MeanRate)))],
            -(whitening * rate),
            1
        );
        return cost + Math.Log((_articulation + leak).Determinant) / distrust;
    }

    private double ObserveHinge(in SensorStep one, in SensorStep two, double dt) =>
        aids.Hinge is var (inFirst, inSecond)
            ? algebra.Update(
                [new(Turn, -Mat3.Cross(two.End * inSecond))],
                one.End * inFirst - two.End * inSecond,
                Square(JointTuning.FingerSplay) * JointTuning.FingerSplaySeconds / dt
            )
            : 0;

    /// <summary>A reading that the bias cannot explain is a slow movement, unless it lasts: then the bias has changed.</summary>
    private void ObserveRest(RestDetector rest, int block, Vec3 bias)
    {
        const double leastSd = 0.001,
            worstMisfit = 12;
        var variance = Square(leastSd) + 2 * rest.RateVariance;
        if (!rest.IsAtRest)
            return;
        var isExplained =
            (algebra[block, block] + Mat3.Identity * variance).Inverse.VarianceAlong(rest.Rate - bias) < worstMisfit;
        if (!isExplained && rest.IsSurelyAtRest)
            algebra[block, block] += Mat3.Outer(rest.Rate - bias, rest.Rate - bias);
        if (isExplained || rest.IsSurelyAtRest)
            algebra.Update([new(block, Mat3.Identity)], rest.Rate - bias, variance);
    }

    private void ObserveAnchor(RotationBelief anchorFromSecond)
    {
        if (_floatingFromAnchor is null)
            algebra.Reset(AnchorTurn, Mat3.Isotropic(1));
        _floatingFromAnchor ??= Second.Orientation * anchorFromSecond.Mean.Inverse;
        var residual = (_floatingFromAnchor.Value * anchorFromSecond.Mean * Second.Orientation.Inverse).Log();
        algebra.Update(
            [new(Turn, Mat3.Identity), new(AnchorTurn, -Mat3.Identity)],
            residual,
            JointTuning.MismatchSteps * anchorFromSecond.Covariance.Trace / 3
        );
    }

    private void Correct()
    {
        First = new(
            First.Orientation,
            First.GyroBias + algebra.TakeCorrection(FirstGyroBias),
            First.AccelerometerBias + algebra.TakeCorrection(FirstAccelerometerBias),
            First.Lever + algebra.TakeCorrection(FirstLever)
        );
        Second = new(
            Rotation.Exp(algebra.TakeCorrection(Turn)) * Second.Orientation,
            Second.GyroBias + algebra.TakeCorrection(SecondGyroBias),
            Second.AccelerometerBias + algebra.TakeCorrection(SecondAccelerometerBias),
            Second.Lever + algebra.TakeCorrection(SecondLever)
        );
        _velocity += algebra.TakeCorrection(Velocity);
        Start = Rotation.Exp(algebra.TakeCorrection(StartTurn)) * Start;
        _floatingFromAnchor = Rotation.Exp(algebra.TakeCorrection(AnchorTurn)) * _floatingFromAnchor;
    }

    /// <summary>An arm goes nowhere for long, so its acceleration averages out in a frame that does not turn, and gravity remains.</summary>
    private void FollowGravity(Vec3 acceleration, double dt)
    {
        const double memorySeconds = 1.2;
        var share = Math.Min(1, dt / Math.Min(_age += dt, memorySeconds));
        _roughUp += (acceleration - _roughUp) * share;
        Up += (_roughUp - Up) * share;
    }

    private void AddVariance(int block, double variance) => algebra[block, block] += Mat3.Identity * variance;

    private static double TurnVariance(Preintegrator step) =>
        Square(JointTuning.GyroNoise) * step.Seconds
        + Square(JointTuning.GyroScaleNoise * step.PathAngle) / step.Seconds
        + Square(JointTuning.RoughnessShare) * step.Roughness
        + Square(step.Doubt);

    private static double Square(double value) => value * value;
}
