using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Simulation.Body;
using HandLab.Simulation.Camera;
using HandLab.Simulation.Inertial;

namespace HandLab.Simulation;

/// <summary>What a camera and IMUs would record of a scene, and the truth to score a tracker against.</summary>
internal sealed class SimulatedRecording(Scene scene) : IReadingSource
{
    private readonly Rotation[] _mountings =
    [
        .. Enum.GetValues<ImuPlace>()
            .Select(place =>
                Rotation.Exp(VirtualImu.Gaussian(new Random(scene.Seed * 7919 + 104_729 * (int)place), scene.ImuSkew))
            ),
    ];

    public Scene Scene => scene;
    public VirtualArm Arm { get; } = new(scene.Side, scene.HandSize);

    public SourceInfo Info { get; } =
        new(
            SourceKind.Simulator,
            [
                .. new[] { StreamNames.Color, StreamNames.Depth }.Take(
                    !scene.HasColor ? 0
                    : scene.HasDepth ? 2
                    : 1
                ),
                .. scene.Imus.Select(StreamNames.Imu),
            ],
            scene.HasColor ? Scene.Lens : null
        );

    public IEnumerable<Reading> Read() =>
        Timeline.Merge([scene.HasColor ? Frames() : [], .. scene.Imus.Select(Samples)]);

    public Pose CameraFromHand(double time) => scene.CameraFromStart * Arm.StartFromHand(scene.Movement.At(time));

    /// <summary>The arm starts level. If it is palm down, the starting frame is also the world's.</summary>
    public Pose WorldFromSensor(ImuPlace place, double time) =>
        new Pose(Rotation.AboutX(scene.StartsThumbUp ? Math.PI / 2 * scene.Side.RadialSign() : 0), Vec3.Zero)
        * Arm.StartFromSensor(place, scene.Movement.At(time))
        * new Pose(_mountings[(int)place], Vec3.Zero);

    public Rotation SegmentFromSensor(ImuPlace place) => _mountings[(int)place];

    private IEnumerable<Reading> Frames() => Times(scene.FrameRate).SelectMany(new VirtualCamera(scene, Arm).Capture);

    private IEnumerable<Reading> Samples(ImuPlace place)
    {
        var imu = new VirtualImu(
            time => WorldFromSensor(place, time),
            scene.ImuErrors,
            new Random(scene.Seed * 10 + (int)place)
        );
        return Times(scene.ImuRate)
            .Select(time =>
                (imu.Sample(time) with { Time = scene.ImuClock.Offset + time * (1 + scene.ImuClock.Drift) }).ToReading(
                    place
                )
            );
    }

    private IEnumerable<double> Times(double rate) =>
        Enumerable.Range(0, int.MaxValue).Select(index => index / rate).TakeWhile(time => time < scene.Duration);
}
