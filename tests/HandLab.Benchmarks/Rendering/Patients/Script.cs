using HandLab.Kinematics.Geometry;

namespace HandLab.Benchmarks.Rendering.Patients;

/// <summary>An arm at one moment, in degrees.</summary>
/// <param name="Digits">The 20 angles of <see cref="SkinnedHand.Bend"/>.</param>
/// <param name="Turn">About the forearm: 0 shows the palm, 90 the thumb's side and 180 the back.</param>
internal sealed record Stance(double[] Digits, double Turn)
{
    public double WristFlexion { get; init; }

    public double WristUlnar { get; init; }

    /// <summary>Metres by which the whole arm has moved, in the camera's frame.</summary>
    public Vec3 Shift { get; init; }
}

/// <summary>Stances at rising times, with smooth movements between them.</summary>
internal sealed record Script(IReadOnlyList<(double Time, Stance Stance)> Keys)
{
    public double Seconds => Keys[^1].Time;

    public static Script From(Stance first) => new([(0, first)]);

    /// <summary>The straight hand and then the fist, each held while the forearm turns.</summary>
    public static Script HoldAndTurn(Injury hand, double fromTurn, double toTurn, double turnSeconds) =>
        From(new(hand.Straight, fromTurn))
            .Hold(0.8)
            .Move(turnSeconds, stance => stance with { Turn = toTurn })
            .Hold(0.3)
            .Move(0.6, stance => stance with { Digits = hand.Fist })
            .Hold(0.6)
            .Move(turnSeconds, stance => stance with { Turn = fromTurn })
            .Hold(0.4);

    /// <summary>One fist, seen from one side.</summary>
    public static Script OpenAndClose(Injury hand, double turn) =>
        From(new(hand.Straight, turn))
            .Hold(0.6)
            .Move(0.4, stance => stance with { Digits = hand.Fist })
            .Hold(0.7)
            .Move(0.4, stance => stance with { Digits = hand.Straight })
            .Hold(0.2);

    public Script Hold(double seconds) => Move(seconds, stance => stance);

    public Script Move(double seconds, Func<Stance, Stance> change) =>
        new([.. Keys, (Seconds + seconds, change(Keys[^1].Stance))]);

    public Stance At(double time)
    {
        var next = Keys.Count(key => key.Time <= time);
        if (next == Keys.Count)
            return Keys[^1].Stance;
        var (start, from) = Keys[next - 1];
        var (end, to) = Keys[next];
        var elapsed = (time - start) / (end - start);
        var share = elapsed * elapsed * (3 - 2 * elapsed);
        double Between(double a, double b) => double.Lerp(a, b, share);
        return new([.. from.Digits.Zip(to.Digits, Between)], Between(from.Turn, to.Turn))
        {
            WristFlexion = Between(from.WristFlexion, to.WristFlexion),
            WristUlnar = Between(from.WristUlnar, to.WristUlnar),
            Shift = from.Shift + (to.Shift - from.Shift) * share,
        };
    }
}
