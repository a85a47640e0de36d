namespace HandLab.Clinical.Guidance;

/// <summary>One go at a step, in seconds of the recording.</summary>
/// <param name="Until">Null while it lasts.</param>
internal sealed record StepAttempt(double From, double? Until = null, bool WasTried = false)
{
    /// <summary>In a step with a turn, when its posture was taken up.</summary>
    public double? HeldFrom { get; init; }
}

/// <summary>All that a guide needs to go on where another left off.</summary>
/// <param name="Attempts">For each step; null if it has not begun.</param>
/// <param name="Changes">Counts up, so the later of two logs is known.</param>
internal sealed record GuideLog(IReadOnlyList<StepAttempt?> Attempts, int Changes)
{
    /// <summary>Optional steps do not count, so they cannot make up for one that is missing.</summary>
    public int CountStepsDone(IReadOnlyList<Step> steps) =>
        steps.Zip(Attempts).Count(pair => !pair.First.IsOptional && pair.Second?.Until is not null);

    /// <summary>For each movement with a finished step, whether the patient tried it.</summary>
    public Dictionary<string, bool> Tried(IReadOnlyList<Step> steps) =>
        steps
            .Zip(Attempts)
            .Where(pair => pair.Second?.Until is not null)
            .GroupBy(pair => pair.First.Movement)
            .ToDictionary(movement => movement.Key, movement => movement.Any(pair => pair.Second!.WasTried));
}
