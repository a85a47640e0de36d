using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Inertial;
using HandLab.Tracking.Wrist;

namespace HandLab.Tracking;

/// <summary>Everything that was tracked in one recording.</summary>
/// <param name="Wrist">Null without a camera or a pair of sensors across the wrist.</param>
/// <param name="Joints">Only those whose two sensors gave sound data.</param>
/// <param name="SensorFaults">The likely cause for each sensor whose data cannot be right.</param>
/// <param name="Motionless">Sensors that never turned.</param>
internal sealed record SessionResult(
    WristTrack? Wrist,
    IReadOnlyList<JointTrack> Joints,
    InputFaults Faults,
    IReadOnlyDictionary<ImuPlace, Message> SensorFaults,
    IReadOnlyList<ImuPlace> Motionless
)
{
    /// <summary>Null unless a camera followed the fingers.</summary>
    public HandTrack? Hand { get; init; }

    /// <summary>The tracks' pixels are those of straightened frames. This puts them back on the recorded ones.</summary>
    public Lens? Lens { get; init; }

    /// <summary>How fast the hand's IMU turned at each of its samples, in rad/s; empty without a sound one.</summary>
    public IReadOnlyList<(double Time, double? Speed)> HandTurning { get; init; } = [];

    /// <summary>A wrist that was measured from markers.</summary>
    public static SessionResult Of(WristTrack wrist) => new(wrist, [], new(), new Dictionary<ImuPlace, Message>(), []);

    public static Message DescribeFault(ImuPlace place, Message fault) =>
        CautionCodes.SensorUnusable(place.Name(), fault);

    /// <summary>The wrist and the digits in clinical angles where they are known, and the whole bend of every other joint.</summary>
    public IEnumerable<AngleSeries> Angles() =>
        [
            .. Wrist is { Failure: null } ? Wrist.Angles() : [],
            .. Hand?.Angles()
                .Where(series => Wrist is not { Failure: null } || !AngleKind.OfWrist.Contains(series.Kind))
                ?? [],
            .. Joints
                .Where(track => track.Joint != Joint.Wrist || Wrist is not { Failure: null })
                .Select(track => track.Bend()),
        ];

    /// <summary>What a reader must know before trusting the result.</summary>
    public IEnumerable<Message> Caveats() =>
        [
            .. SensorFaults.Select(fault => DescribeFault(fault.Key, fault.Value)),
            .. Motionless.Except(SensorFaults.Keys).Select(place => CautionCodes.SensorMotionless(place.Name())),
            .. Hand?.Caveats ?? [],
            .. Wrist?.Caveats ?? [],
            .. Joints.SelectMany(track => track.Caveats()),
        ];
}
