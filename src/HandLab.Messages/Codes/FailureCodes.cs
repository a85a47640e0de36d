namespace HandLab.Messages;

/// <summary>Why nothing could be measured, and what to do.</summary>
internal static class FailureCodes
{
    public static Message NoHand { get; } = new("no-hand");

    public static Message NoJoint { get; } = new("no-joint");

    public static Message NoPicture { get; } = new("no-picture");

    public static Message StickersUnclear { get; } = new("stickers-unclear");

    public static Message SensorAxesUnknown { get; } = new("sensor-axes-unknown");

    public static Message MarkersUnsteady { get; } = new("markers-unsteady");

    public static Message TooLittleTracked { get; } = new("too-little-tracked");

    public static Message NoDrink { get; } = new("no-drink");

    public static Message NoReach { get; } = new("no-reach");

    public static Message WristNotMoved { get; } = new("wrist-not-moved");

    public static Message HandNotMeasured { get; } = new("hand-not-measured");

    public static Message SensorDataWrong { get; } = new("sensor-data-wrong");

    public static Message NothingRecorded { get; } = new("nothing-recorded");

    public static Message FileRefused(string reason) => new("file-refused", ("reason", reason));

    public static Message AnalysisFailed { get; } = new("analysis-failed");

    public static Message PassiveCovered { get; } = new("passive-covered");
}
