using HandLab.Clinical.Signals;
using HandLab.Kinematics.Measures;
using HandLab.Messages;

namespace HandLab.Clinical.Guidance;

/// <summary>Where a guided session stands.</summary>
/// <param name="Step">Counted from 0; null when all are done.</param>
/// <param name="Progress">Of this step, from 0 to 1.</param>
/// <param name="Status">Such as "3 of 10".</param>
/// <param name="Done">For each step.</param>
public sealed record GuideState(int? Step, string Prompt, double Progress, string? Status, IReadOnlyList<bool> Done)
{
    /// <summary>The prompt as a code, for wording in another language.</summary>
    public Message? PromptCode { get; init; }

    public Message? StatusCode { get; init; }

    /// <summary>Null unless this step's posture is held while the forearm turns.</summary>
    public SidesState? Sides { get; init; }
}

/// <summary>Leads through a protocol's steps as the samples come. A therapist may pass or redo a step from another thread.</summary>
/// <param name="earlier">Where to go on from; null to begin.</param>
internal sealed class Guide(IReadOnlyList<Step> steps, GuideLog? earlier = null)
{
    // Before a step is done again, the hand must leave the position that is being thrown away.
    private const double RelaxSeconds = 2.5,
        JudgeEverySeconds = 0.1;
    private const int MostSamples = 4000;

    private readonly Lock _gate = new();
    private readonly StepAttempt?[] _attempts = Resume(earlier, steps.Count);
    private readonly List<(double Time, double Value)> _samples = [];
    private (double Share, Message? Status) _progress;
    private HoldAndTurn? _turn;
    private int _changes = earlier?.Changes ?? 0;
    private double _now = earlier?.Attempts.Max(attempt => attempt?.Until) ?? 0,
        _judgedAt;

    public Action<GuideLog>? StepEnded { get; init; }

    public GuideLog Log
    {
        get
        {
            lock (_gate)
                return new([.. _attempts], _changes);
        }
    }

    private int? Current =>
        Array.FindIndex(_attempts, attempt => attempt is { Until: null }) is >= 0 and var step ? step : null;

    private int? Next =>
        Enumerable
            .Range(0, steps.Count)
            .Cast<int?>()
            .FirstOrDefault(step => _attempts[step!.Value] is null && !steps[step.Value].IsOptional);

    /// <param name="read">A signal's latest value, or for null any number while something is tracked. NaN if there is none.</param>
    public GuideState Add(double time, Func<string?, double> read)
    {
        lock (_gate)
        {
            _now = Math.Max(_now, time);
            if (
                Current is { } step
                && time >= _attempts[step]!.From
                && (_samples.Count == 0 || time > _samples[^1].Time)
            )
            {
                Watch(steps[step], read);
            }

            var prompt =
                Current is not { } current ? PromptCodes.AllDone
                : time < _attempts[current]!.From ? PromptCodes.Relax
                : steps[current].Prompt;
            return new(
                Current,
                prompt.ToString(),
                Math.Round(Math.Min(1, _progress.Share), 2),
                _progress.Status?.ToString(),
                [.. _attempts.Select(attempt => attempt?.Until is not null)]
            )
            {
                PromptCode = prompt,
                StatusCode = _progress.Status,
                Sides = _turn?.Sides,
            };
        }
    }

    /// <param name="wasTried">False if the movement is not to be tested.</param>
    public void Pass(bool wasTried)
    {
        lock (_gate)
            Finish(wasTried);
    }

    /// <summary>
    /// Goes back to a step, or to an optional one for the first time. Returns the stretch of its earlier attempt; null
    /// if it had none.
    /// </summary>
    public Interval? Redo(int step)
    {
        lock (_gate)
        {
            // The hand stays where an attempt left it until the next step has moved it.
            var replaced = _attempts[step];
            var following = _attempts.Where(attempt => attempt?.From > replaced?.From).MinBy(attempt => attempt!.From);
            var until = following?.Until is { } end
                ? Math.Max(following.From, following.HeldFrom ?? end - Hold.Seconds)
                : _now + RelaxSeconds;
            if (Current is { } current)
                _attempts[current] = null;
            Begin(step, _now + RelaxSeconds);
            return replaced is null || replaced.From >= Math.Min(until, _now)
                ? null
                : new(Math.Round(replaced.From, 2), Math.Round(until, 2));
        }
    }

    /// <summary>A log may be from a time when the protocol had fewer steps.</summary>
    private static StepAttempt?[] Resume(GuideLog? log, int stepCount)
    {
        var known = log?.Attempts.Count <= stepCount ? log.Attempts : [new(0)];
        return [.. known, .. new StepAttempt?[stepCount - known.Count]];
    }

    private void Watch(Step step, Func<string?, double> read)
    {
        if (step is { Goal: Hold hold, TurnsTo: { } side })
        {
            _turn ??= new(hold, side);
            _turn.Add(_now, read);
            _progress = _turn.Progress;
        }
        else
        {
            WatchSignal(step.Goal, read);
        }

        if (_progress.Share >= 1)
            Finish(wasTried: true);
    }

    private void WatchSignal(Goal goal, Func<string?, double> read)
    {
        // The first samples stay, since a hold is judged against where the step began.
        if (_samples.Count == MostSamples)
            _samples.RemoveRange(10, MostSamples / 4);
        _samples.Add((_now, read(goal.Signal)));
        if (_now - _judgedAt < JudgeEverySeconds)
            return;
        (_judgedAt, _progress) = (_now, goal.Progress(Trace.Of(_samples)));
    }

    private void Finish(bool wasTried)
    {
        if (Current is not { } step)
            return;
        _attempts[step] = _attempts[step]! with { Until = _now, WasTried = wasTried, HeldFrom = _turn?.HeldFrom };
        Begin(Next, _now);
        StepEnded?.Invoke(Log);
    }

    private void Begin(int? step, double from)
    {
        (_changes, _progress) = (_changes + 1, default);
        _samples.Clear();
        _turn = null;
        if (step is not null)
            _attempts[step.Value] = new(from);
    }
}
