namespace HandLab.Messages;

/// <summary>What to do now, while a session is set up or recorded.</summary>
internal static class AdviceCodes
{
    public static Message ShowFromTheSide { get; } = new("show-from-the-side");

    public static Message PaperModelLost { get; } = new("paper-model-lost");

    public static Message NoPictures { get; } = new("no-pictures");

    public static Message HoldWristStill { get; } = new("hold-wrist-still");

    public static Message PalmSizeImpossible { get; } = new("palm-size-impossible");

    public static Message NoStickers { get; } = new("no-stickers");

    public static Message TooFewStickers(int count) => new("too-few-stickers", ("count", $"{count}"));

    public static Message StickersMisplaced { get; } = new("stickers-misplaced");

    public static Message ClicksMiss { get; } = new("clicks-miss");

    public static Message ClicksOutOfOrder { get; } = new("clicks-out-of-order");

    public static Message StickersOtherSide(string seen, string expected) =>
        new("stickers-other-side", ("seen", seen), ("expected", expected));

    public static Message AnotherHand { get; } = new("another-hand");

    public static Message OtherSide(string seen) => new("other-side", ("seen", seen));

    public static Message HandPartlyOutside { get; } = new("hand-partly-outside");

    public static Message HandTooSmall { get; } = new("hand-too-small");

    public static Message PoorContrast { get; } = new("poor-contrast");

    public static Message JointsUnclear { get; } = new("joints-unclear");

    public static Message BringHandBack { get; } = new("bring-hand-back");

    public static Message LiveViewFailed { get; } = new("live-view-failed");

    public static Message LiveViewInterrupted { get; } = new("live-view-interrupted");

    public static Message ForearmSensorLost { get; } = new("forearm-sensor-lost");

    public static Message StickersHidden { get; } = new("stickers-hidden");

    public static Message SensorsCarryAngles { get; } = new("sensors-carry-angles");

    public static Message KeepForearmStill { get; } = new("keep-forearm-still");

    public static Message TiltToSharpen { get; } = new("tilt-to-sharpen");

    public static Message LevelForearm { get; } = new("level-forearm");

    public static Message MoveToAlignSensors { get; } = new("move-to-align-sensors");

    public static Message SensorNotReporting { get; } = new("sensor-not-reporting");

    public static Message TooDark { get; } = new("too-dark");

    public static Message TooBright { get; } = new("too-bright");

    public static Message HandTooClose { get; } = new("hand-too-close");

    public static Message SensorsNotReady(string places) => new("sensors-not-ready", ("places", places));

    public static Message BeginWithBoard { get; } = new("begin-with-board");

    public static Message BeginWithPose { get; } = new("begin-with-pose");

    public static Message ShowDeclaredSide(string side) => new("show-declared-side", ("side", side));

    public static Message ReadyToStart { get; } = new("ready-to-start");

    public static Message PictureUnreadable { get; } = new("picture-unreadable");

    public static Message CalibrationDone { get; } = new("calibration-done");

    public static Message ShowWholeBoard { get; } = new("show-whole-board");

    public static Message HoldStill { get; } = new("hold-still");

    public static Message MoveBoard(string place) => new("move-board", ("place", place));

    public static Message LayArmFlat { get; } = new("lay-arm-flat");

    public static Message PointArmUp { get; } = new("point-arm-up");

    public static Message NewFaceUp(int pose, int total) =>
        new("new-face-up", ("pose", $"{pose}"), ("total", $"{total}"));

    public static Message NewSlant(int pose, int total) => new("new-slant", ("pose", $"{pose}"), ("total", $"{total}"));

    public static Message HandCovered { get; } = new("hand-covered");

    public static Message ShowThumbInProfile { get; } = new("show-thumb-in-profile");

    public static Message KeepInView { get; } = new("keep-in-view");

    public static Message NeedsThumbSide { get; } = new("needs-thumb-side");

    public static Message NeedsLittleFingerSide { get; } = new("needs-little-finger-side");
}
