using HandLab.Clinical.Signals;
using HandLab.Kinematics.Measures;
using HandLab.Messages;
using MathNet.Numerics.Statistics;

namespace HandLab.Clinical.Guidance;

/// <summary>One thing that the patient is asked to do.</summary>
/// <param name="Prompt">Short, and spoken to the patient.</param>
/// <param name="Posture">What the animated hand moves to.</param>
internal sealed record Step(string Name, Message Prompt, Goal Goal, Posture Posture)
{
    /// <summary>What it tests. Steps that repeat one another share it.</summary>
    public string Movement { get; init; } = Name.ToLowerInvariant();

    /// <summary>For a <see cref="Hold"/> that is kept while the forearm turns, the side that tells most.</summary>
    public HandSide? TurnsTo { get; init; }

    /// <summary>It is prompted only if the therapist chooses it, and a session without it is complete.</summary>
    public bool IsOptional { get; init; }
}

/// <summary>Tells when a step is done. It only paces the prompts: scoring reads the recording afresh.</summary>
/// <param name="Signal">The one that it watches; null for whether anything is tracked.</param>
internal abstract record Goal(string? Signal)
{
    /// <summary>From 0 to 1, with a word on it if there is one to say.</summary>
    /// <param name="attempt">The signal since the step began.</param>
    public abstract (double Share, Message? Status) Progress(Trace attempt);
}

/// <summary>The hand is tracked for so many seconds.</summary>
internal sealed record Seen(double Seconds) : Goal((string?)null)
{
    public override (double Share, Message? Status) Progress(Trace attempt) =>
        (attempt.Runs(0.5).Sum(run => run.Duration) / Seconds, null);
}

/// <summary>The signal moves one way, and stays there.</summary>
internal sealed record Hold(string Watched, int Direction) : Goal(Watched)
{
    public const double Seconds = 1.2;

    // In degrees, millimetres or percent alike: how far a held value may wander.
    private const double Steady = 3;

    /// <summary>A joint too stiff to move this far is passed by the therapist. Below zero, it need not move at all.</summary>
    public double LeastMove { get; init; } = 6;

    /// <summary>What the move counts from; null for wherever the step began. With it, a rest on the way from the opposite end is not taken for the hold.</summary>
    public double? Neutral { get; init; }

    /// <summary>A move this large was surely meant, and did not just come along with another.</summary>
    public double PlainMove { get; init; } = 12;

    /// <summary>Where other movements change the signal too, only one that gets below this was surely meant.</summary>
    public double PlainBelow { get; init; } = double.PositiveInfinity;

    public static Hold Up(string signal) => new(signal, 1);

    public static Hold Down(string signal) => new(signal, -1);

    /// <summary>For a first step, which the hand may be doing already.</summary>
    public Hold OrStay() => this with { LeastMove = -Steady };

    public Hold FromZero() => this with { Neutral = 0 };

    public bool IsPlainIn(Motion motion) =>
        motion[Watched] is { } signal
        && signal.Range() is (RangeEnd least, RangeEnd most)
        && least.Estimate.Value < PlainBelow
        && (
            Neutral is null
                ? most.Estimate.Value - least.Estimate.Value
                : Direction
                    * ((Direction > 0 ? most : least).Estimate.Value - signal.Whole.Values.First(double.IsFinite))
        ) >= PlainMove
        && (Neutral is not null || LeastMove < 0 || signal.Pieces.Any(GoesThisWay));

    public override (double Share, Message? Status) Progress(Trace attempt)
    {
        if (attempt.Runs(0.3).LastOrDefault() is not { } run || attempt.Times[^1] - run.Times[^1] > 0.3)
            return (0, null);
        double Around(int index) => run.Values[Math.Max(0, index - 4)..(index + 1)].Median();
        var (now, first) = (Around(run.Values.Length - 1), run.Values.Length - 1);
        if (Direction * (now - (Neutral ?? attempt.Values.Where(double.IsFinite).Take(5).Median())) < LeastMove)
            return (0, null);
        while (first > 0 && Math.Abs(Around(first - 1) - now) < Steady && run.Times[^1] - run.Times[first] < Seconds)
            first--;
        var held = run.Times[^1] - run.Times[first];
        return held < 0.25 ? (0, null) : (held / Seconds, PromptCodes.HoldIt);
    }

    /// <summary>A hand that only opened has as wide a range as one that only closed.</summary>
    private bool GoesThisWay(Trace piece)
    {
        var furthestBack = double.PositiveInfinity;
        return piece
            .Values.Where(double.IsFinite)
            .Any(value => Direction * value - (furthestBack = Math.Min(furthestBack, Direction * value)) >= PlainMove);
    }
}

/// <summary>The signal goes out and back so many times.</summary>
/// <param name="Least">The smallest swing that counts.</param>
internal sealed record Repeat(string Watched, double Least, int Times) : Goal(Watched)
{
    public override (double Share, Message? Status) Progress(Trace attempt) =>
        Rhythm.Of([attempt], Least).Cycles.Count is var done
            ? ((double)done / Times, PromptCodes.Counted(Math.Min(done, Times), Times))
            : default;
}
