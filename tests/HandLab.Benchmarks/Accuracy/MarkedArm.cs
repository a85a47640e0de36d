using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Markers;
using HandLab.Simulation.Body;
using HandLab.Simulation.Inertial;
using HandLab.Tracking.MotionLab;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>The virtual arm as a motion laboratory would record it, at 100 Hz with 0.3 mm of noise and in axes of its own.</summary>
internal static class MarkedArm
{
    // Metres from the wrist, on a right arm: distal, radial and dorsal.
    private static readonly (string Name, Vec3 Place)[] Markers =
    [
        ("H1", new(0.08, 0.025, 0)),
        ("H2", new(0.075, -0.03, 0)),
        ("H3", new(0.02, 0, 0.003)),
        ("H4", new(0.05, 0.005, 0.004)),
        ("F1", new(-0.02, 0.03, -0.005)),
        ("F2", new(-0.02, -0.03, -0.005)),
        ("F3", new(-0.12, 0, 0.01)),
        ("U1", new(-0.25, 0.03, 0.1)),
        ("U2", new(-0.25, -0.03, 0.1)),
        ("U3", new(-0.22, 0, 0.2)),
    ];

    public static MarkerRoles Roles { get; } = new(["F1", "F2", "F3"], ["H1", "H2", "H3", "H4"], "F1", "F2");

    /// <param name="clock">What the laboratory's clock reads at the start.</param>
    /// <param name="isHidden">Asked with a marker's name and the seconds from the start.</param>
    public static MarkerRecording Record(
        Movement movement,
        Side side,
        double seconds,
        double clock = 0,
        Func<string, double, bool>? isHidden = null
    )
    {
        var (arm, random, labFromStart) = (
            new VirtualArm(side, 1),
            new Random(1),
            new Pose(Rotation.Exp(new(0.4, -1.1, 2)), new(1, 2, 0.8))
        );
        double[] times = [.. Enumerable.Range(0, (int)(100 * seconds)).Select(frame => frame / 100.0)];
        Vec3 Place((string Name, Vec3 Place) marker, double time)
        {
            var posture = movement.At(time);
            var part = marker.Name[0] switch
            {
                'H' => arm.StartFromHand(posture),
                'F' => arm.StartFromForearm(posture),
                _ => arm.StartFromForearm(posture with { Pronation = 0 }),
            };
            return isHidden?.Invoke(marker.Name, time) == true
                ? MarkerRecording.Missing
                : labFromStart * part * (marker.Place with { Y = marker.Place.Y * side.RadialSign() })
                    + VirtualImu.Gaussian(random, 0.0003);
        }

        return new(
            "arm",
            [.. Markers.Select(marker => marker.Name)],
            [.. times.Select(time => clock + time)],
            [.. times.Select(time => Array.ConvertAll(Markers, marker => Place(marker, time)))]
        );
    }
}
