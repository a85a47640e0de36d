using HandLab.Clinical.Signals;
using HandLab.Kinematics.Measures;

namespace HandLab.Clinical.Guidance;

/// <summary>Where a guided session stands.</summary>
/// <param name="Step">Counted from 0; null when all are done.</param>
/// <param name="Progress">Of this step, from 0 to 1.</param>
/// <param name="Status">Such as "3 of 10".</param>
/// <param name="Done">For each step.</param>
public sealed record GuideState(int? Step, string Prompt, double Progress, string? Status, IReadOnlyList<bool> Done);

/// <summary>Leads through a protocol's steps as the samples come. A therapist may pass or redo a step from another thread.</summary>
internal sealed class Guide(IReadOnlyList<Step> steps)
{
    // Before a step is done again, the hand must leave the position that is being thrown away.
    private const double RelaxSeconds = 2.5, JudgeEverySeconds = 0.1;
    private const int MostSamples = 4000;

    private readonly Lock _gate = new();
    private readonly Attempt?[] _attempts = [new(0), .. new Attempt?[steps.Count - 1]];
    private readonly List<(double Time, double Value)> _samples = [];
    private (double Share, string? Status) _progress;
    private int? _step = 0;
    private double _now, _judgedAt;

    public int StepsDone
    {
        get
        {
            lock (_gate)
                return _attempts.Count(attempt => attempt?.Until is not null);
        }
    }

    /// <param name="read">A signal's latest value, or for null any number while something is tracked. NaN if there is none.</param>
    public GuideState Add(double time, Func<string?, double> read)
    {
        lock (_gate)
        {
            _now = time;
            if (_step is { } step && time >= _attempts[step]!.From && (_samples.Count == 0 || time > _samples[^1].Time))
                Watch(steps[step].Goal, read);
            var prompt = _step is not { } current ? "All done. Thank you" : time < _attempts[current]!.From ? "Relax your hand" : steps[current].Prompt;
            return new(_step, prompt, Math.Round(Math.Min(1, _progress.Share), 2), _progress.Status, [.. _attempts.Select(attempt => attempt?.Until is not null)]);
        }
    }

    /// <param name="wasTried">False if the movement is not to be tested.</param>
    public void Pass(bool wasTried)
    {
        lock (_gate)
            Finish(wasTried);
    }

    /// <summary>For each movement with a finished step, whether the patient tried it.</summary>
    public Dictionary<string, bool> Tried()
    {
        lock (_gate)
        {
            return steps.Zip(_attempts).Where(pair => pair.Second?.Until is not null).GroupBy(pair => pair.First.Movement)
                .ToDictionary(movement => movement.Key, movement => movement.Any(pair => pair.Second!.WasTried));
        }
    }

    /// <summary>Goes back to a step, and returns the stretch of its earlier attempt; null if it had none.</summary>
    public Interval? Redo(int step)
    {
        lock (_gate)
        {
            if (step < 0 || step >= steps.Count)
                throw new Recordings.BadInputException($"The steps are numbered from 0 to {steps.Count - 1}.");

            // The hand stays where an attempt left it until the next step has moved it.
            var earlier = _attempts[step];
            var following = _attempts.Where(attempt => attempt?.From > earlier?.From).MinBy(attempt => attempt!.From);
            var until = following?.Until is { } end ? Math.Max(following.From, end - Hold.Seconds) : _now + RelaxSeconds;
            if (_step is { } current)
                _attempts[current] = null;
            Begin(step, _now + RelaxSeconds);
            return earlier is null || earlier.From >= until ? null : new(Math.Round(earlier.From, 2), Math.Round(until, 2));
        }
    }

    private void Watch(Goal goal, Func<string?, double> read)
    {
        // The first samples stay, since a hold is judged against where the step began.
        if (_samples.Count == MostSamples)
            _samples.RemoveRange(10, MostSamples / 4);
        _samples.Add((_now, read(goal.Signal)));
        if (_now - _judgedAt < JudgeEverySeconds)
            return;
        (_judgedAt, _progress) = (_now, goal.Progress(Trace.Of(_samples)));
        if (_progress.Share >= 1)
            Finish(wasTried: true);
    }

    private void Finish(bool wasTried)
    {
        if (_step is not { } step)
            return;
        _attempts[step] = _attempts[step]! with { Until = _now, WasTried = wasTried };
        Begin(Array.IndexOf(_attempts, null) is >= 0 and var next ? next : null, _now);
    }

    private void Begin(int? step, double from)
    {
        (_step, _progress) = (step, default);
        _samples.Clear();
        if (step is not null)
            _attempts[step.Value] = new(from);
    }

    private sealed record Attempt(double From, double? Until = null, bool WasTried = false);
}
