using HandLab.Server.Api;
using HandLab.Server.Sessions;

namespace HandLab.Server.Live;

/// <summary>What a therapist, or a patient at home, tells the guide. Each answer waits until the step is saved.</summary>
internal sealed class StepControl(SessionControl sessions, LiveGuides guides)
{
    /// <summary>Has the patient do a step again, and leaves the earlier attempt out of the result.</summary>
    public async Task<SessionView> RedoAsync(Guid id, int step, CancellationToken cancellation)
    {
        var steps = (await sessions.GetVisibleAsync(id, cancellation)).Plan.Definition.Steps.Count;
        if (steps > 0 && (step < 0 || step >= steps))
            throw RefusalException.Invalid($"The steps are numbered from 0 to {steps - 1}.");
        var (attempt, log) = await guides.RedoAsync(id, step);
        return await sessions.ChangeAsync(
            id,
            session =>
            {
                if (attempt is not null)
                    session.Discard(attempt);
                session.Follow(log);
            },
            cancellation
        );
    }

    public async Task<SessionView> PassAsync(Guid id, bool wasTried, CancellationToken cancellation)
    {
        await sessions.GetVisibleAsync(id, cancellation);
        var log = await guides.PassAsync(id, wasTried);
        return await sessions.ChangeAsync(id, session => session.Follow(log), cancellation);
    }
}
