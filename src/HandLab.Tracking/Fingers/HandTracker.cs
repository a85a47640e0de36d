using HandLab.Kinematics;
using HandLab.Kinematics.Hand;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Fingers.Detection;
using HandLab.Tracking.Fingers.Estimation;
using HandLab.Tracking.Fingers.Fingertips;
using HandLab.Tracking.Fingers.Networks;
using HandLab.Tracking.Fingers.Observations;
using HandLab.Tracking.Inertial.Input;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers;

/// <summary>The default method: the networks' landmarks are evidence, and the patient's own hand is fitted to them and to the picture.</summary>
internal sealed class HandTracker(SourceInfo source, TrackingOptions options, PipelineMode mode) : IHandTracker
{
    private const double ArrivalSeconds = 0.6;

    // The lite network often mistakes one bent finger for another. Depth corrects that, and needs the time that it saves.
    private readonly HandFollower _follower = new(
        options.ExpectedSide,
        mode != PipelineMode.Final && options.UseDepth && source.HasDepth
            ? Network.LiteLandmarks
            : Network.FullLandmarks,
        isThorough: mode == PipelineMode.Final
    );

    private readonly Dictionary<Side, IHandSequence> _hands = [];
    private readonly FingertipImu[] _imus =
        options.UseImus && source.ImuPlaces.Contains(ImuPlace.Hand)
            ?
            [
                .. source
                    .ImuPlaces.Where(place => place >= ImuPlace.Thumb)
                    .Select(place => new FingertipImu(place, options)),
            ]
            : [];

    private double? _start;
    private int _glovedFrames;

    public Method Method =>
        new(Technique.Fingers)
        {
            LacksDepth = Main.Value?.Tracker.UsedDepth != true,
            FusedWith =
                Main.Value?.Tracker.Links.Any(link => link.HasHelped) == true
                    ? FusedWith.FingertipImus
                    : FusedWith.Nothing,
        };

    public HandProfile? Profile => Main.Value?.Tracker.Shape.Measure();

    public bool SawOtherSide => Main.Value is not null && Main.Key != options.ExpectedSide;

    public IEnumerable<Message> Notes
    {
        get
        {
            if (Main is not (var shown, { } hand))
                yield break;
            if (shown != options.ExpectedSide)
                yield return CautionCodes.OtherSideMirrored(shown.Name(), options.Side.Name());
            if (_glovedFrames > hand.Tracker.FrameCount / 4)
                yield return CautionCodes.Gloved;
            if (options.UseDepth && source.HasDepth && hand.Tracker.DepthShare < 0.9)
                yield return CautionCodes.DepthUsableInPart(Math.Floor(100 * hand.Tracker.DepthShare));
            if (hand.Tracker.UsedDepth && source.Lens is null)
                yield return CautionCodes.DepthLensAssumed;
            if (!hand.Tracker.UsedDepth && options.Profile is not { HasScale: true })
                yield return CautionCodes.HandSizeAssumed;
            foreach (var link in hand.Tracker.Links.Where(link => !link.HasHelped))
                yield return CautionCodes.FingertipSensorUnused(link.Digit.Name());
            foreach (var advice in hand.Coach.Lasting)
                yield return advice;
        }
    }

    /// <summary>The hand that was followed for longest. Any other was a mistake, or someone else's.</summary>
    private KeyValuePair<Side, IHandSequence> Main =>
        _hands.OrderByDescending(hand => hand.Value.Tracker.FrameCount).FirstOrDefault();

    public HandSample Add(double time, Mat color, Mat? depth)
    {
        var start = _start ??= time;
        if (_follower.Follow(time, color) is not { } landmarks)
            return Missing(time);

        var shown = _follower.Shown;
        if (!_hands.TryGetValue(shown, out var hand))
        {
            _hands[shown] = hand = Begin(start);
        }

        var view = new CameraView(source.CameraFor(color.Width, color.Height), shown)
        {
            IsCalibrated = source.Lens is not null,
        };
        var observation = new HandObservation(time, view, landmarks, color, depth, source.DepthUnitMetres);
        var sample = hand.Add(mode == PipelineMode.Final ? observation.WithCloseUp(landmarks, color) : observation);
        _glovedFrames += _follower.LooksGloved ? 1 : 0;
        return shown != options.ExpectedSide ? sample with { Advice = OtherSide(shown) }
            : _follower.LooksGloved ? sample with { Advice = CautionCodes.Gloved }
            : sample;
    }

    public void Add(ImuPlace place, ScreenedSample sample)
    {
        foreach (var imu in _imus)
            imu.Add(place, sample);
    }

    /// <summary>Every frame that had the hand, refitted with hindsight.</summary>
    public IEnumerable<HandSample> Refined() => (Main.Value as SmoothedSequence)?.Finish() ?? [];

    public IReadOnlyList<HeldPosture> Holds => (Main.Value as SmoothedSequence)?.Holds ?? [];

    private HandSample Missing(double time)
    {
        if (!_follower.IsCovered)
        {
            return new(time, HandStatus.NoHand)
            {
                Advice = _follower.SeesAnotherHand ? AdviceCodes.AnotherHand : FailureCodes.NoHand,
            };
        }

        // A hand is noticed only some time after its fingers have arrived.
        (Main.Value as SmoothedSequence)?.Retract(from: time - ArrivalSeconds);
        return new(time, HandStatus.Covered) { Advice = AdviceCodes.HandCovered };
    }

    private IHandSequence Begin(double start)
    {
        var tracker = new FrameTracker(
            options.FingerTuning,
            options.Profile,
            [.. _imus.Select(imu => new FingertipLink(imu, start))]
        );
        return mode == PipelineMode.Final
            ? new SmoothedSequence(tracker, options.WristAtStart, time => options.Counts(time - start))
            : new LiveSequence(tracker, options.WristAtStart);
    }

    private static Message OtherSide(Side shown) => AdviceCodes.OtherSide(shown.Name());
}
