using HandLab.Kinematics;
using HandLab.Server.History;
using HandLab.Server.Sessions;
using HandLab.Simulation;
using HandLab.Simulation.Body;

namespace HandLab.Demo;

/// <summary>One assessment of an invented patient.</summary>
/// <param name="Scene">Null for readings that are typed in.</param>
internal sealed record Visit(int Week, Side Side, string Protocol, Scene? Scene, params TypedReading[] Readings);

/// <param name="Weeks">From the onset until today.</param>
internal sealed record Story(
    string RecordNumber,
    string Name,
    string Diagnosis,
    Side Side,
    int Skin,
    double HandSize,
    int Weeks,
    Visit[] Visits
)
{
    /// <summary>With their days since the onset.</summary>
    public (int Day, string Title)[] Events { get; init; } = [];

    public GoalView[] Goals { get; init; } = [];
}

/// <summary>Invented patients. Their movements and typed scores are scripted; every other number comes from tracking a rendered recording.</summary>
internal static class DemoStories
{
    public static Story Live { get; } =
        new("DEMO-4", "Dana Livestream", "Healthy volunteer", Side.Right, Skin: 1, HandSize: 1, Weeks: 0, []);

    public static Story[] All { get; } =
    [
        new(
            "DEMO-1",
            "Anna Example",
            "Distal radius fracture, plated",
            Side.Right,
            Skin: 0,
            HandSize: 0.94,
            Weeks: 11,
            [
                Wrist(4, Side.Right, 20, 14, 11, 6, 20, 12),
                Wrist(4, Side.Left, 58, 55, 32, 20, 45, 48),
                Typed(4, Side.Right, new("grip", "strength", 8), new("prwe", "score", 71)),
                Wrist(6, Side.Right, 31, 25, 17, 10, 28, 22),
                Wrist(8, Side.Right, 42, 36, 23, 14, 36, 33),
                Typed(8, Side.Right, new("grip", "strength", 14.5), new("prwe", "score", 44)),
                Wrist(10, Side.Right, 50, 45, 28, 17, 42, 41),
                Typed(10, Side.Right, new("grip", "strength", 19), new("prwe", "score", 27)),
            ]
        )
        {
            Events = [(3, "Surgery"), (24, "Splint off")],
            Goals = [new(Side.Right, "wrist", "extension", 50)],
        },
        new(
            "DEMO-2",
            "Ben Sample",
            "Flexor tendon repairs, zone 2",
            Side.Left,
            Skin: 3,
            HandSize: 1.06,
            Weeks: 13,
            [
                Fingers(4, Side.Left, 28, 42),
                Fingers(4, Side.Right, 0, 76),
                Fingers(6, Side.Left, 22, 54),
                Fingers(8, Side.Left, 18, 61),
                Fingers(12, Side.Left, 18, 62),
            ]
        )
        {
            Events = [(2, "Repair"), (42, "Splint off")],
            Goals = [new(Side.Left, "ring", "total_motion", 200)],
        },
        new(
            "DEMO-3",
            "Carmen Specimen",
            "Stroke with arm weakness",
            Side.Right,
            Skin: 2,
            HandSize: 0.98,
            Weeks: 11,
            [
                Wrist(2, Side.Right, 18, 5, 8, 3, 22, 6),
                Reach(2, pushes: 4, seconds: 2.2),
                Typed(2, Side.Right, new("fugl_meyer", "upper_extremity", 24), new("box_and_block", "blocks", 6)),
                Wrist(6, Side.Right, 25, 13, 11, 5, 26, 13),
                Reach(6, pushes: 3, seconds: 1.6),
                Typed(6, Side.Right, new("fugl_meyer", "upper_extremity", 36), new("box_and_block", "blocks", 15)),
                Wrist(10, Side.Right, 33, 21, 15, 9, 30, 23),
                Reach(10, pushes: 2, seconds: 1.2),
                Typed(10, Side.Right, new("fugl_meyer", "upper_extremity", 45), new("box_and_block", "blocks", 24)),
            ]
        ),
    ];

    /// <summary>Each direction's reach, in degrees.</summary>
    private static Visit Wrist(
        int week,
        Side side,
        double flexion,
        double extension,
        double ulnar,
        double radial,
        double pronation,
        double supination
    ) =>
        new(
            week,
            side,
            "wrist-rom",
            new(Movement.RangeOfMotion(flexion, extension, ulnar, radial, pronation, supination)) { FrameRate = 15 }
        );

    /// <summary>The straightest and the most bent that each joint gets, in degrees.</summary>
    private static Visit Fingers(int week, Side side, double straightest, double mostBent) =>
        new(
            week,
            side,
            "finger-rom",
            Scene.BareHand(side, double.DegreesToRadians(straightest), double.DegreesToRadians(mostBent)) with
            {
                FrameRate = 15,
            }
        );

    private static Visit Reach(int week, int pushes, double seconds) =>
        new(
            week,
            Side.Right,
            "reach-grasp",
            new(Movement.Reaches(pushes, seconds)) { Distance = 0.7, CameraShift = new(0, -0.06, 0) }
        );

    private static Visit Typed(int week, Side side, params TypedReading[] readings) =>
        new(week, side, TypedReading.Protocol, null, readings);
}
