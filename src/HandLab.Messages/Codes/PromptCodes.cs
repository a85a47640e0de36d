namespace HandLab.Messages;

/// <summary>What a protocol asks of the patient, and how it is set up.</summary>
internal static class PromptCodes
{
    public static Message LayHandFlat { get; } = new("lay-hand-flat");

    public static Message Drink { get; } = new("drink");

    public static Message LayHandFlatAgain { get; } = new("lay-hand-flat-again");

    public static Message DrinkingSetup { get; } = new("drinking-setup");

    public static Message RestHand { get; } = new("rest-hand");

    public static Message ReachForCup { get; } = new("reach-for-cup");

    public static Message ReachSetup { get; } = new("reach-setup");

    public static Message WristSetup { get; } = new("wrist-setup");

    public static Message WristNeutral { get; } = new("wrist-neutral");

    public static Message FlexWrist { get; } = new("flex-wrist");

    public static Message ExtendWrist { get; } = new("extend-wrist");

    public static Message DeviateUlnar { get; } = new("deviate-ulnar");

    public static Message DeviateRadial { get; } = new("deviate-radial");

    public static Message Pronate { get; } = new("pronate");

    public static Message Supinate { get; } = new("supinate");

    public static Message CalibrationSetup { get; } = new("calibration-setup");

    public static Message HoldFlat { get; } = new("hold-flat");

    public static Message TiltSlowly { get; } = new("tilt-slowly");

    public static Message TurnSlowly { get; } = new("turn-slowly");

    public static Message FistSlowly { get; } = new("fist-slowly");

    public static Message BendKnuckles { get; } = new("bend-knuckles");

    public static Message HoldAndTurnSetup { get; } = new("hold-and-turn-setup");

    public static Message StraightenAndTurn { get; } = new("straighten-and-turn");

    public static Message FistAndTurn { get; } = new("fist-and-turn");

    public static Message HookAndTurn { get; } = new("hook-and-turn");

    public static Message BendFingerAndTurn(string finger) => new("bend-finger-and-turn", ("finger", finger));

    public static Message TappingSetup { get; } = new("tapping-setup");

    public static Message ReadyToTap { get; } = new("ready-to-tap");

    public static Message Tap { get; } = new("tap");

    public static Message OpenCloseSetup { get; } = new("open-close-setup");

    public static Message OpenWide { get; } = new("open-wide");

    public static Message OpenAndClose { get; } = new("open-and-close");

    public static Message FreeSetup { get; } = new("free-setup");

    public static Message ThumbOutAndTurn { get; } = new("thumb-out-and-turn");

    public static Message ThumbForward { get; } = new("thumb-forward");

    public static Message ThumbBendAndTurn { get; } = new("thumb-bend-and-turn");

    public static Message TouchFingertip(string finger) => new("touch-fingertip", ("finger", finger));

    public static Message AllDone { get; } = new("all-done");

    public static Message Relax { get; } = new("relax");

    public static Message HoldIt { get; } = new("hold-it");

    public static Message ShowThumbSide { get; } = new("show-thumb-side");

    public static Message ShowLittleFingerSide { get; } = new("show-little-finger-side");

    public static Message ShowPalm { get; } = new("show-palm");

    public static Message PostureLetGo { get; } = new("posture-let-go");

    public static Message Counted(int done, int total) => new("counted", ("done", $"{done}"), ("total", $"{total}"));
}
