using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;

namespace HandLab.Tracking.Inertial.Filter;

/// <summary>
/// Sums one sensor's raw samples over a filter step, in its frame at the step's start. Biases are taken off afterwards, to
/// first order, so that one sum serves every hypothesis.
/// </summary>
internal sealed class Preintegrator
{
    private ImuSample _beforeLast;
    private Mat3 _orientation = Mat3.Identity;

    public ImuSample Last { get; private set; }
    public double Seconds { get; private set; }
    public Rotation Turn { get; private set; }
    public Vec3 VelocityChange { get; private set; }

    /// <summary>The orientation's integral, through which a constant bias acts.</summary>
    public Mat3 Sweep { get; private set; }

    public Vec3 StartAngularVelocity { get; private set; }

    /// <summary>Radians turned along the path, which scale errors grow with.</summary>
    public double PathAngle { get; private set; }

    /// <summary>Radians that the turn may be wrong by, beyond the sensor's noise: from a gap, or from a saturated gyroscope.</summary>
    public double Doubt { get; private set; }

    /// <summary>rad²: how much the rate bends from sample to sample. It is large when vibration is too quick for the sampling.</summary>
    public double Roughness { get; private set; }

    public RestDetector Rest { get; } = new();

    /// <summary>The rotation vector from one sample to the next: the trapezoid, and a coning term for a moving axis.</summary>
    public static Vec3 TurnBetween(in ImuSample from, in ImuSample to)
    {
        var dt = to.Time - from.Time;
        return (from.AngularVelocity + to.AngularVelocity) * (dt / 2)
            + from.AngularVelocity.Cross(to.AngularVelocity) * (dt * dt / 12);
    }

    public void Restart(ImuSample sample)
    {
        _beforeLast = Last = sample;
        BeginStep();
    }

    public void BeginStep()
    {
        (Seconds, Turn, VelocityChange, Sweep, PathAngle, Doubt, Roughness) = (0, default, default, default, 0, 0, 0);
        (_orientation, StartAngularVelocity) = (Mat3.Identity, Last.AngularVelocity);
    }

    /// <param name="doubt">Radians by which the turn up to this sample may be wrong.</param>
    public void Add(ImuSample sample, double doubt)
    {
        var (dt, previousDt) = (sample.Time - Last.Time, Last.Time - _beforeLast.Time);

        // For evenly spaced samples, the curvature that the trapezoid cuts off can be put back.
        var step = TurnBetween(Last, sample);
        if (Math.Abs(dt - previousDt) < 0.2 * Math.Abs(dt))
        {
            var curvature = sample.AngularVelocity - Last.AngularVelocity * 2 + _beforeLast.AngularVelocity;
            step -= curvature * (dt / 12);
            Roughness += curvature.LengthSquared * dt * dt;
        }

        Turn *= Rotation.Exp(step);

        var orientation = Mat3.Of(Turn);
        VelocityChange += (_orientation * Last.Acceleration + orientation * sample.Acceleration) * (dt / 2);
        Sweep += (_orientation + orientation) * (dt / 2);
        (Seconds, PathAngle, Doubt) = (Seconds + dt, PathAngle + step.Length, Doubt + doubt);
        (_beforeLast, Last, _orientation) = (Last, sample, orientation);
    }

    public void EndStep() => Rest.Add(Seconds, Turn.Log() / Seconds, VelocityChange / Seconds);
}
