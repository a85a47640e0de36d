using HandLab.Clinical.Guidance;
using HandLab.Clinical.Measures;
using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using HandLab.Kinematics.Hand;
using HandLab.Tracking;

namespace HandLab.Tests.Clinical;

public class GuideTests
{
    private readonly Guide _guide = new(Protocol.Named("wrist-rom").Steps);
    private double _now;

    [Fact]
    public void AStepEndsOnItsHoldAndNotOnARestOnTheWay()
    {
        Assert.Equal(1, Stay(0, seconds: 3).Step);
        Assert.Equal((1, "Hold it there"), Stay(50, seconds: 0.6) is var state ? (state.Step, state.Status) : default);
        Assert.Equal(2, Stay(50, seconds: 1).Step);
        Assert.Equal(2, Stay(0, seconds: 3).Step);
        Assert.Equal(3, Stay(-40, seconds: 1.6).Step);
    }

    [Fact]
    public void AnotherGuideGoesOnFromTheLogWhateverItIsShownOfThePast()
    {
        Array.ForEach<double>([0, 0, 50, 50], degrees => Stay(degrees, seconds: 1));
        _guide.Pass(wasTried: false);
        var resumed = new Guide(Protocol.Named("wrist-rom").Steps, _guide.Log);
        Assert.All(Enumerable.Range(0, 80), tick =>
            Assert.Equal(3, resumed.Add(tick / 20.0, _ => tick < 10 ? 0 : 30).Step)
        );
        Assert.Equal(_guide.Log.Attempts, resumed.Log.Attempts);
    }

    [Fact]
    public void ALostHandHoldsNothing()
    {
        Stay(0, seconds: 2);
        Stay(50, seconds: 0.5);
        Assert.Equal((1, 0), Stay(double.NaN, seconds: 5) is var state ? (state.Step, state.Progress) : default);
    }

    [Fact]
    public void RedoingAStepLeavesOutAllOfItsAttemptAndNoOtherHold()
    {
        double[] seconds = [0, 0, 80, 80, 80, -40, -40, -40];
        Array.ForEach(seconds, degrees => Stay(degrees, seconds: 1));
        var attempt = _guide.Redo(1)!;
        Assert.Equal("Relax your hand", Stay(80, seconds: 2).Prompt);

        // Afterwards it goes on where it had got to.
        Stay(0, seconds: 1);
        Assert.Equal(
            (3, "True,True,True,False"),
            Stay(50, seconds: 2) is var state ? (state.Step, string.Join(',', state.Done.Take(4))) : default
        );
        var card = Scripted.Score(
            new("wrist-rom") { Excluded = [attempt] },
            Scripted.Holds("wrist_flexion", [.. seconds, 50])
        );
        Assert.Equal((50, 40), (card.Get("wrist_flexion").Value, card.Get("wrist_extension").Value));
    }

    [Fact]
    public void RepetitionsAreCountedUntilThereAreEnough()
    {
        var guide = new Guide(Protocol.Named("finger-tapping").Steps);
        var states = Enumerable
            .Range(0, 300)
            .Select(frame => guide.Add(frame / 30.0, _ => 50 + 50 * Math.Cos(Math.Tau * Math.Max(0, frame / 15.0 - 4))))
            .ToArray();
        Assert.Equal(
            Enumerable.Range(0, 10).Select(done => $"{done} of 10"),
            states.Select(state => state.Status).OfType<string>().Distinct()
        );
        Assert.Null(states[^1].Step);
    }

    [Fact]
    public void EveryProtocolWatchesAndShowsOnlySignalsThatExist()
    {
        string[] signals =
        [
            .. AngleKind.All.Select(angle => angle.Key),
            .. HandSignals.All.Select(signal => signal.Name),
            .. Motion.Path,
            Motion.Reach,
            Motion.Turning,
            "speed",
            "angular_speed",
        ];
        Assert.Equal(
            [
                "wrist-rom",
                "finger-rom",
                "thumb",
                "reach-grasp",
                "drinking",
                "finger-tapping",
                "open-close",
                "free",
                "calibration",
            ],
            Protocol.All.Select(protocol => protocol.Name)
        );
        Assert.Empty(
            Protocol
                .All.SelectMany(protocol => protocol.Steps.Select(step => step.Goal.Signal).Concat(protocol.Shows))
                .Concat(MeasureCatalog.All.Select(kind => kind.Signal))
                .OfType<string>()
                .Except(signals)
        );
    }

    [Fact]
    public void TheAnimatedThumbMeetsEachFinger() =>
        Assert.All(Digits.Fingers, finger =>
            Assert.InRange(
                (Posture.Open with { Pinches = finger }).Joints() is var joints
                    ? (joints[Digit.Thumb.Tip()] - joints[finger.Tip()]).Length
                    : 1,
                0,
                0.012
            )
        );

    private GuideState Stay(double flexion, double seconds) =>
        Enumerable
            .Range(0, (int)(30 * seconds))
            .Select(_ => _guide.Add(_now += 1 / 30.0, signal => signal is null or "wrist_flexion" ? flexion : 0))
            .ToArray()[^1];
}
