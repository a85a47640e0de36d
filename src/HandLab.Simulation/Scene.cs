using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Simulation.Body;
using HandLab.Simulation.Inertial;

namespace HandLab.Simulation;

/// <summary>A dark disc held in front of the hand for a while.</summary>
/// <param name="Centre">In the hand's frame, metres.</param>
internal sealed record Cover(double From, double Until, Vec3 Centre, double Radius);

/// <summary>Everything about a simulated session. The same scene always gives the same readings.</summary>
internal sealed record Scene(Movement Movement)
{
    public const int Width = 640,
        Height = 480;

    public static readonly Lens Lens = new(560, 560, 319.5, 239.5);

    /// <summary>Red, green and blue, from light to dark.</summary>
    public static IReadOnlyList<Vec3> SkinTones { get; } =
    [new(244, 208, 190), new(226, 172, 140), new(190, 134, 96), new(136, 88, 60), new(78, 52, 40)];

    /// <summary>A hand without stickers, seen obliquely from its palm, that opens and closes twice.</summary>
    /// <param name="straightest">The least <see cref="Posture.Grip"/> that it can reach, and then the most.</param>
    public static Scene BareHand(Side side, double straightest = 0, double mostBent = 1.3, double hold = 0.6) =>
        new(Movement.OpenAndClose(straightest, mostBent, hold))
        {
            Side = side,
            StickerColor = null,
            View = new(-120 * side.RadialSign(), 0, 0),
            Distance = 0.45,
        };

    /// <summary>
    /// A hand without stickers that follows the finger protocol. At no pronation its palm faces the camera.
    /// </summary>
    public static Scene TurningHand(Side side) =>
        new(Movement.HoldAndTurn())
        {
            Side = side,
            StickerColor = null,
            View = new(180, 0, 0),
            Distance = 0.45,
        };

    public Side Side { get; init; }
    public int Seed { get; init; } = 1;

    /// <summary>Seconds; infinite for a station that streams until it is stopped.</summary>
    public double Duration { get; init; } = Movement.Duration;

    public double FrameRate { get; init; } = 30;
    public bool HasColor { get; init; } = true;
    public bool HasDepth { get; init; } = true;
    public double HandSize { get; init; } = 1;
    public Vec3 Skin { get; init; } = SkinTones[1];

    /// <summary>Null for a bare hand.</summary>
    public Vec3? StickerColor { get; init; } = new(28, 84, 200);

    /// <summary>Metres that the stickers slide over the bones for each radian that the wrist bends.</summary>
    public double SkinSlide { get; init; }

    /// <summary>Spare stickers lying on the table.</summary>
    public int Clutter { get; init; }

    public IReadOnlyList<Cover> Covers { get; init; } = [];

    /// <summary>Metres from the camera to the wrist.</summary>
    public double Distance { get; init; } = 0.62;

    /// <summary>Moves the camera, in its own frame.</summary>
    public Vec3 CameraShift { get; init; }

    /// <summary>Turns the arm from lying face-on with the fingers up the picture: a rotation vector in the hand's frame, degrees.</summary>
    public Vec3 View { get; init; }

    public IReadOnlyList<ImuPlace> Imus { get; init; } = [];

    /// <summary>For the IMUs, the arm starts as for a handshake, and not palm down.</summary>
    public bool StartsThumbUp { get; init; }

    public double ImuRate { get; init; } = 100;
    public ImuErrors ImuErrors { get; init; } = new();

    /// <summary>RMS radians, about each axis, by which the sensors sit askew on their segments.</summary>
    public double ImuSkew { get; init; } = 0.1;

    /// <summary>The IMUs' clock: what it reads when the camera's reads zero, and how much faster it runs.</summary>
    public (double Offset, double Drift) ImuClock { get; init; }

    public Pose CameraFromStart
    {
        get
        {
            var rotation = Rotation.FromXAndY(-Vec3.UnitY, -Vec3.UnitX) * Rotation.Exp(View * (Math.PI / 180));
            return new(rotation, Vec3.UnitZ * Distance - CameraShift - rotation * new Vec3(0.09, 0, 0));
        }
    }
}
