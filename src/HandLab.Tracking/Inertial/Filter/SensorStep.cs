using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Inertial.Filter;

/// <summary>One sensor's movement over a filter step, in the floating frame and with its biases taken off.</summary>
internal readonly struct SensorStep
{
    public readonly Rotation Orientation;
    public readonly Vec3 VelocityChange,
        MeanRate;

    /// <summary>The orientation at the step's end, and its integral over the step.</summary>
    public readonly Mat3 End,
        Sweep;

    /// <summary>The orientation's derivative, R [ω]×, which turns a lever arm into its tip's velocity.</summary>
    public readonly Mat3 StartRate,
        EndRate;

    public SensorStep(in SensorState state, Preintegrator raw)
    {
        var start = Mat3.Of(state.Orientation);
        Orientation = state.After(raw);
        (End, Sweep) = (Mat3.Of(Orientation), start * raw.Sweep);
        var (drift, offset, gained) = (
            Sweep * state.GyroBias,
            Sweep * state.AccelerometerBias,
            start * raw.VelocityChange
        );
        VelocityChange = gained - offset - drift.Cross(gained) / 2;
        MeanRate = (Orientation * state.Orientation.Inverse).Log() / raw.Seconds;
        (StartRate, EndRate) = (
            start * Mat3.Cross(raw.StartAngularVelocity - state.GyroBias),
            End * Mat3.Cross(raw.Last.AngularVelocity - state.GyroBias)
        );
    }
}
