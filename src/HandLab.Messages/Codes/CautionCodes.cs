namespace HandLab.Messages;

/// <summary>What a reader must know before trusting a result.</summary>
internal static class CautionCodes
{
    public static Message MovingStart { get; } = new("moving-start");

    public static Message DepthMisaligned { get; } = new("depth-misaligned");

    public static Message Gloved { get; } = new("gloved");

    public static Message PaperHealthyPrior { get; } = new("paper-healthy-prior");

    public static Message PaperOwnPrior { get; } = new("paper-own-prior");

    public static Message PaperObliqueStart { get; } = new("paper-oblique-start");

    public static Message PaperOtherSide(string side) => new("paper-other-side", ("side", side));

    public static Message ForearmSensorIgnored { get; } = new("forearm-sensor-ignored");

    public static Message SensorsUnmatched { get; } = new("sensors-unmatched");

    public static Message ProfileOtherShape { get; } = new("profile-other-shape");

    public static Message ProfileOtherSide { get; } = new("profile-other-side");

    public static Message ProfileLarger(double share) => new("profile-larger", ("percent", $"{100 * share:0}"));

    public static Message ProfileSmaller(double share) => new("profile-smaller", ("percent", $"{100 * share:0}"));

    public static Message ProfileOtherSize(double ratio) =>
        ratio > 1 ? ProfileLarger(ratio - 1) : ProfileSmaller(1 - ratio);

    public static Message ProfileStickerMoved(string place, double millimetres) =>
        new("profile-sticker-moved", ("place", place), ("millimetres", $"{millimetres:0}"));

    public static Message FramesUndecoded(double declared, int decoded) =>
        new("frames-undecoded", ("declared", $"{declared}"), ("decoded", $"{decoded}"));

    public static Message DepthFrameCount(int depthFrames, int colorFrames) =>
        new("depth-frame-count", ("depthFrames", $"{depthFrames}"), ("colorFrames", $"{colorFrames}"));

    public static Message StickersSeenLate(double seconds) => new("stickers-seen-late", ("seconds", $"{seconds:0.0}"));

    public static Message StickersWithoutDepth { get; } = new("stickers-without-depth");

    public static Message PalmLengthUnknown { get; } = new("palm-length-unknown");

    public static Message LensAssumed { get; } = new("lens-assumed");

    public static Message SensorSlipped(string joint) => new("sensor-slipped", ("joint", joint));

    public static Message SensorGapsBridged(string joint, int count) =>
        new("sensor-gaps-bridged", ("joint", joint), ("count", $"{count}"));

    public static Message SensorSilent(string joint, double share) =>
        new("sensor-silent", ("joint", joint), ("percent", $"{100 * share:0}"));

    public static Message GyroscopeSaturated(string joint) => new("gyroscope-saturated", ("joint", joint));

    public static Message HeadingUnobservable(double share, string joint) =>
        new("heading-unobservable", ("percent", $"{100 * share:0}"), ("joint", joint));

    public static Message SensorsAlone(Message cameraFailure) => new("sensors-alone") { Parts = [cameraFailure] };

    public static Message WristSeenInPart(double percent) => new("wrist-seen-in-part", ("percent", $"{percent}"));

    public static Message CarriedBySensors(double share) => new("carried-by-sensors", ("percent", $"{100 * share:0}"));

    public static Message ForearmSensorMissing(double share) =>
        new("forearm-sensor-missing", ("percent", $"{100 * share:0}"));

    public static Message SensorsUnaligned { get; } = new("sensors-unaligned");

    public static Message ForearmStartedUpright { get; } = new("forearm-started-upright");

    public static Message ForearmVertical { get; } = new("forearm-vertical");

    public static Message RotationAgainstGravity { get; } = new("rotation-against-gravity");

    public static Message UpperArmUnseen { get; } = new("upper-arm-unseen");

    public static Message MarkersSeenLate(double seconds) => new("markers-seen-late", ("seconds", $"{seconds:0.0}"));

    public static Message SensorMotionless(string place) => new("sensor-motionless", ("place", place));

    public static Message FileSensorMotionless(string sensor) => new("file-sensor-motionless", ("sensor", sensor));

    public static Message SensorUnusable(string place, Message fault) =>
        new("sensor-unusable", ("place", place)) { Parts = [fault] };

    public static Message InputLeftOut(IEnumerable<Message> kinds) => new("input-left-out") { Parts = [.. kinds] };

    public static Message CorruptFrames(int count) => new("corrupt-frames", ("count", $"{count}"));

    public static Message InvalidSamples(int count) => new("invalid-samples", ("count", $"{count}"));

    public static Message BadTimestamps(int count) => new("bad-timestamps", ("count", $"{count}"));

    public static Message OtherSideMirrored(string seen, string expected) =>
        new("other-side-mirrored", ("seen", seen), ("expected", expected));

    public static Message DepthUsableInPart(double percent) => new("depth-usable-in-part", ("percent", $"{percent}"));

    public static Message DepthLensAssumed { get; } = new("depth-lens-assumed");

    public static Message HandSizeAssumed { get; } = new("hand-size-assumed");

    public static Message FingertipSensorUnused(string digit) => new("fingertip-sensor-unused", ("digit", digit));

    public static Message HandSeenInPart(double percent) => new("hand-seen-in-part", ("percent", $"{percent}"));

    public static Message NextTime(Message advice) => new("next-time") { Parts = [advice] };

    public static Message ReadingsMissing(long count) => new("readings-missing", ("count", $"{count}"));

    public static Message RecordingUnfinished { get; } = new("recording-unfinished");

    public static Message StepsUnfinished(int done, int total) =>
        new("steps-unfinished", ("done", $"{done}"), ("total", $"{total}"));

    public static Message NotTested(string movements) => new("not-tested", ("movements", movements));

    public static Message NoClearAttempt(string movements) => new("no-clear-attempt", ("movements", movements));

    public static Message DigitsWithoutDepth { get; } = new("digits-without-depth");

    public static Message GraspsIncomplete(int count, int total) =>
        new("grasps-incomplete", ("count", $"{count}"), ("total", $"{total}"));

    public static Message SensorDroppedOut { get; } = new("sensor-dropped-out");

    public static Message LowFrameRate(double perSecond) => new("low-frame-rate", ("perSecond", $"{perSecond:0}"));

    public static Message HandLostWhileMoving { get; } = new("hand-lost-while-moving");

    public static Message HardlyAnyMovement { get; } = new("hardly-any-movement");

    public static Message FewCycles(int count) => new("few-cycles", ("count", $"{count}"));

    public static Message CyclesWithoutBeat { get; } = new("cycles-without-beat");

    public static Message FingertipsMisplaced { get; } = new("fingertips-misplaced");

    public static Message ReachesIncomplete(int count, int total) =>
        new("reaches-incomplete", ("count", $"{count}"), ("total", $"{total}"));

    public static Message ReachEndsElsewhere { get; } = new("reach-ends-elsewhere");

    public static Message PathWithoutDepth { get; } = new("path-without-depth");

    public static Message NeverSteadyAtRest { get; } = new("never-steady-at-rest");

    public static Message ForearmStartedTurned(double degrees) =>
        new("forearm-started-turned", ("degrees", $"{degrees:0}"));

    public static Message CutShortByFault { get; } = new("cut-short-by-fault");

    public static Message CutShortByStation { get; } = new("cut-short-by-station");

    public static Message CutShortAtLimit { get; } = new("cut-short-at-limit");

    public static Message DeliveryIncomplete { get; } = new("delivery-incomplete");

    public static Message RecordedAtHome { get; } = new("recorded-at-home");

    public static Message HandWasCovered(double from, double until) =>
        new("hand-was-covered", ("from", $"{from:0.0}"), ("until", $"{until:0.0}"));

    public static Message PassiveByCamera { get; } = new("passive-by-camera");

    public static Message EndsNotSeen(IEnumerable<Message> ends) => new("ends-not-seen") { Parts = [.. ends] };

    public static Message EndNotSeen(string joint, string measure, string title, Message view) =>
        new("end-not-seen", ("joint", joint), ("measure", measure), ("title", title)) { Parts = [view] };

    public static Message SeenFromOneSide { get; } = new("seen-from-one-side");
}
