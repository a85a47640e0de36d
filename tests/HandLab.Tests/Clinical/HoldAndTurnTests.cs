using HandLab.Benchmarks;
using HandLab.Clinical.Guidance;
using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using HandLab.Kinematics;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Server.Live;
using HandLab.Simulation;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Media;

namespace HandLab.Tests.Clinical;

public class HoldAndTurnTests
{
    // A hand's opening, in percent of its palm's length.
    private const double Straight = 185;
    private const double Fist = 85;

    private const int HookStep = 4;

    private static readonly IReadOnlyList<Step> Steps = Protocol.Named("finger-rom").Steps;

    private Guide _guide = new(Steps);
    private double _now;
    private double _viewAngle;

    [Fact]
    public void EachPostureIsAskedForFromBothSidesAndNoOptionalStepFollows()
    {
        Assert.Equal(PromptCodes.ShowThumbSide, Turn(Straight, to: 0, seconds: 2).StatusCode);
        var halfWay = Turn(Straight, to: 75, seconds: 2);
        Assert.Equal(PromptCodes.ShowLittleFingerSide, halfWay.StatusCode);
        Assert.Equal([false, false, true, true, true], halfWay.Sides!.Seen);

        // The way back is slow, and most of it shows nothing new.
        Assert.Equal(0, Turn(Straight, to: -45, seconds: 8).Step);
        Assert.Equal(1, Turn(Straight, to: -75, seconds: 2).Step);
        Assert.Equal(PromptCodes.ShowThumbSide, Turn(Fist, to: -75, seconds: 2).StatusCode);
        Assert.Null(Turn(Fist, to: 75, seconds: 4).Step);
        Assert.Equal(2, _guide.Log.CountStepsDone(Steps));
    }

    [Fact]
    public void AForearmThatCannotTurnIsAskedOnceForEachSideAndThenMovesOn()
    {
        Assert.Equal(PromptCodes.ShowThumbSide, Turn(Straight, to: 0, seconds: 3).StatusCode);
        Assert.Equal(PromptCodes.ShowLittleFingerSide, Turn(Straight, to: 0, Sweep.PatienceSeconds).StatusCode);
        Assert.Equal(1, Turn(Straight, to: 0, Sweep.PatienceSeconds).Step);
        Assert.True(_guide.Log.Tried(Steps)["straight"]);
    }

    [Fact]
    public void AFitThatFlipsBetweenTheSideOnViewsHasNotSeenBoth()
    {
        _viewAngle = -80;
        Turn(Straight, to: -80, seconds: 2);
        _viewAngle = 80;
        var state = Turn(Straight, to: 80, seconds: 1);
        Assert.Equal([false, false, false, false, true], state.Sides!.Seen);
        Assert.Equal(PromptCodes.ShowLittleFingerSide, state.StatusCode);
    }

    [Fact]
    public void TurningAStraightHandIsNoFist()
    {
        _guide.Pass(wasTried: true);
        Turn(Straight, to: 75, seconds: 3);
        var state = Turn(Straight - 8, to: -75, seconds: 20);
        Assert.Equal(1, state.Step);
        Assert.DoesNotContain(true, state.Sides!.Seen);
    }

    [Fact]
    public void APostureThatIsLetGoIsNamedAndItsSidesAreAskedForAgain()
    {
        TakeUpTheFist();
        Assert.True(Turn(Fist, to: 75, seconds: 2).Sides!.Seen[(int)HandSide.Thumb]);
        var open = Turn(Straight, to: 40, seconds: 2);
        Assert.Equal((PromptCodes.PostureLetGo, null), (open.StatusCode, open.Sides!.Wanted));
        Assert.Equal([false, false, false, true, false], Turn(Fist, to: 40, seconds: 2).Sides!.Seen);

        // A patient who cannot take it up again is not kept waiting.
        Assert.Null(Turn(Straight, to: 40, seconds: 8).Step);
    }

    [Fact]
    public void AHandThatIsOutOfSightEndsNoStep()
    {
        Turn(Straight, to: 0, seconds: 2);
        Assert.Equal(0, Turn(double.NaN, to: 75, seconds: 40).Step);
    }

    [Fact]
    public void RedoingTheStraightHandKeepsTheWholeTurnOfTheFist()
    {
        TakeUpTheFist();
        var closedBy = _now;
        Turn(Fist, to: 75, seconds: 2);
        Assert.Null(Turn(Fist, to: -75, seconds: 4).Step);
        Assert.InRange(_guide.Redo(0)!.Until, closedBy - 2.5, closedBy);
    }

    [Fact]
    public void AnOptionalStepLeavesNothingOutAndMakesUpForNoOther()
    {
        Turn(Straight, to: 0, seconds: 1);
        Assert.Null(_guide.Redo(HookStep));
        Turn(Straight, to: 0, seconds: 0.2);
        Assert.Null(_guide.Redo(HookStep));
        Assert.Equal(PromptCodes.HookAndTurn, Turn(Straight, to: 0, seconds: 3).PromptCode);
        _guide.Pass(wasTried: true);
        Assert.Equal((0, 0), (Turn(Straight, to: 0, seconds: 0.2).Step, _guide.Log.CountStepsDone(Steps)));
    }

    [Fact]
    public void ALogOfTheFourEarlierStepsIsTakenUpWhereItEnded()
    {
        _guide = new(Steps, new([new(0, 1, true), new(1, 2, true), new(2), null], Changes: 2));
        Assert.Equal(PromptCodes.StraightenAndTurn, Turn(Straight, to: 0, seconds: 3).PromptCode);
        Assert.Equal(2, _guide.Log.CountStepsDone(Steps));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(4, false)]
    public void OnlyAMissingRequiredStepGivesACaution(int stepsDone, bool isUnfinished)
    {
        var motion = new Motion(new("finger-rom") { StepsDone = stepsDone }, []);
        var caveats = Attempts.Sift(new([]), motion).Caveats;
        Assert.Equal(isUnfinished ? [CautionCodes.StepsUnfinished(1, 2)] : [], caveats);
    }

    [Theory, Slow]
    [InlineData(false)]
    [InlineData(true)]
    public void TheSimulatedHandShowsEverySideOfBothPostures(bool isMirrored)
    {
        var shown = isMirrored ? Side.Left : Side.Right;
        var scene = Scene.TurningHand(shown) with { FrameRate = 10, Duration = 15 };
        AssertFollowsBothSweeps(new SimulatedRecording(scene), new(Side.Right) { IsMirrored = isMirrored });
    }

    [Theory, Slow]
    [InlineData("turn_healthy", Side.Right)]
    [InlineData("turn_stiff", Side.Left)]
    public void ARenderedPatientShowsEverySideOfBothPostures(string patient, Side side)
    {
        var clip = RecordingSource.Open(TestData.Shared($"patients/{patient}/color.mp4"));
        var everyOtherFrame = clip.Read().Where((_, index) => index % 2 == 0);
        AssertFollowsBothSweeps(new ReadingList(clip.Info, [.. everyOtherFrame]), new(side));
    }

    /// <summary>
    /// The source begins on the little finger's side, turns to the thumb's, makes a fist and turns back.
    /// </summary>
    private void AssertFollowsBothSweeps(IReadingSource source, TrackingOptions options)
    {
        var live = new LiveSession(source.Info, options with { MeasuresFingers = true }, _guide);
        var states = source.Read().Select(reading => live.Add(new(reading))?.Guide).OfType<GuideState>().ToArray();
        var asked = states.Where(state => state.Sides?.Wanted is not null).ToLookup(state => state.Step);
        Assert.Equal(PromptCodes.ShowThumbSide, asked[0].Last().StatusCode);
        Assert.Equal(PromptCodes.ShowLittleFingerSide, asked[1].Last().StatusCode);
        Assert.DoesNotContain(states, state => state.StatusCode == PromptCodes.PostureLetGo);
        Assert.Null(states[^1].Step);
    }

    private void TakeUpTheFist()
    {
        Turn(Straight, to: 0, seconds: 2);
        _guide.Pass(wasTried: true);
        Turn(Straight, to: 0, seconds: 0.5);
        Turn(Fist, to: 0, seconds: 2);
    }

    /// <summary>Turns evenly to a view angle with the hand so far open, and returns the last state.</summary>
    private GuideState Turn(double opening, double to, double seconds)
    {
        const int frameRate = 30;
        var from = _viewAngle;
        var frames = (int)(frameRate * seconds);
        GuideState? state = null;
        for (var frame = 1; frame <= frames; frame++)
        {
            _now += 1.0 / frameRate;
            _viewAngle = double.Lerp(from, to, (double)frame / frames);
            state = _guide.Add(_now, signal => signal == HandSides.Signal ? _viewAngle : opening);
        }

        return state!;
    }
}
