using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Markers;
using HandLab.Simulation.Inertial;
using HandLab.Tracking;
using HandLab.Tracking.Anatomy;
using HandLab.Tracking.Anatomy.Paper;

namespace HandLab.Benchmarks.Accuracy.Segments;

/// <summary>The segment paper's experiment, in metres and radians. It gives the noise and the 500 frames; the markers' places and the movement are ours.</summary>
internal sealed record PaperRig
{
    public const double Length = 0.3;

    // A and E are from M, and C and F from N, in their own bodies' axes.
    private static readonly Vec3 A = new(-0.22, 0.03, 0),
        E = new(-0.08, -0.03, 0),
        C = new(0.22, 0.03, 0),
        F = new(0.08, -0.03, 0);

    public Vec3 B { get; init; } = new(0.1, 0.06, 0);
    public Vec3 D { get; init; } = new(0.23, -0.04, 0);
    public int Frames { get; init; } = 500;
    public double Noise { get; init; } = 0.015;

    /// <summary>Each joint bends by up to <see cref="Reach"/> either way from this. At 0 it passes through straight.</summary>
    public double Bend { get; init; } = 1.2;

    public double Reach { get; init; } = 0.9;

    public static SegmentRequest FourMarkers => new(["A"], ["B", "D"], ["C"]);
    public static SegmentRequest SixMarkers => new(["A", "E"], ["B", "D"], ["C", "F"]);

    public SegmentRequest CaseA => CaseB with { Segment = ["B"] };

    public SegmentRequest CaseB =>
        FourMarkers with
        {
            Method = TrackingMethod.Paper,
            Model = new PaperModel(
                new(A.Length, B.Length, D.Length),
                new(C.Length, (B - Vec3.UnitX * Length).Length, (D - Vec3.UnitX * Length).Length),
                Noise
            ),
        };

    public MarkerRecording Record(int seed)
    {
        var random = new Random(seed);
        var (travel, bends) = (MarkerRig.Wander(random), MarkerRig.Wander(random));
        var times = Enumerable.Range(0, Frames).Select(frame => frame / 30.0).ToArray();
        var frames = times.Select(time =>
        {
            var segment = new Pose(Rotation.AboutZ(travel(time).Z), (travel(time) * 0.2) with { Z = 0 });
            var proximal = segment * new Pose(Rotation.AboutZ(Bend + Reach * bends(time).X), Vec3.Zero);
            var distal = segment * new Pose(Rotation.AboutZ(-Bend - Reach * bends(time).Y), Vec3.UnitX * Length);
            return new[] { proximal * A, segment * B, distal * C, segment * D, proximal * E, distal * F }
                .Select(point => (point + VirtualImu.Gaussian(random, Noise)) with { Z = 0 })
                .ToArray();
        });
        return new("experiment", ["A", "B", "C", "D", "E", "F"], times, [.. frames]);
    }
}
