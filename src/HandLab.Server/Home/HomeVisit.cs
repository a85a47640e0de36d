using HandLab.Clinical.Guidance;
using HandLab.Clinical.Protocols;
using HandLab.Kinematics;
using HandLab.Messages;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Database;
using HandLab.Server.Live;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Home;

/// <summary>What a link is for. It names nobody, since a link can be passed on.</summary>
public sealed record HomeInvitation(
    ProtocolView Protocol,
    Side Side,
    bool HasStickers,
    DateTimeOffset ExpiresAt,
    double LongestSeconds
);

public sealed record HomeConsent(bool Agrees);

public sealed record HomeSession(Guid Id);

/// <summary>What the patient's screen shows next. It holds no measurement.</summary>
/// <param name="IsReady">Before the start: the hand is found, and the light and the distance are right.</param>
/// <param name="Advice">What to change, if the hand is not seen well.</param>
/// <param name="Elapsed">How much of the recording the guide has seen, in seconds.</param>
public sealed record HomeCue(bool IsReady, string? Advice, GuideState? Guide, string? Message, double Elapsed)
{
    public Message? AdviceCode { get; init; }
}

/// <summary>The patient's side of a home link: all that its key can do besides delivering pictures.</summary>
internal sealed class HomeVisit(
    HandLabDb db,
    SessionControl sessions,
    StepControl steps,
    LiveFeed feed,
    TimeProvider time
)
{
    // What was recorded just before a link expired may still be on its way.
    private static readonly TimeSpan DeliveryTime = TimeSpan.FromDays(1);

    public async Task<HomeInvitation> DescribeAsync(Guid stationId, CancellationToken cancellation)
    {
        var link = await GetLinkAsync(stationId, cancellation);
        var protocol = Protocol.Named(link.Protocol);
        return new(
            ProtocolsApi.Describe(protocol),
            link.Side,
            link.Subject == Subject.Wrist && protocol.ServedBy.HasFlag(Sensing.Stickers),
            link.ExpiresAt,
            HomeLink.LongestRecording.TotalSeconds
        );
    }

    /// <summary>Each agreement opens a session of its own, so two devices never write into one recording.</summary>
    public async Task<HomeSession> OpenAsync(Guid stationId, HomeConsent consent, CancellationToken cancellation)
    {
        var link = await GetLinkAsync(stationId, cancellation);
        if (!consent.Agrees)
            throw RefusalException.Invalid("Nothing is recorded without your agreement.");
        if (
            await db.Sessions.CountAsync(
                session => session.StationId == stationId && session.StartedAt != null,
                cancellation
            ) >= HomeLink.MostRecordings
        )
        {
            throw RefusalException.Conflict(
                "This link has been used as often as it can be. Ask your therapist for a new one."
            );
        }

        if (await db.FindOpenSessionAsync(stationId, cancellation) is { } earlier)
        {
            await (
                earlier.State != SessionState.Ready && link.Station!.IsOnline(time.GetUtcNow())
                    ? throw RefusalException.Conflict(
                        "This link is recording on another device or tab. Finish there first."
                    )
                    : sessions.AbandonAsync(earlier, cancellation)
            );
        }

        link.Station!.KeyExpiresAt = new[] { link.ExpiresAt, time.GetUtcNow() + DeliveryTime }.Max();
        var request = new SessionRequest(link.PatientId, link.Side, stationId)
        {
            Protocol = link.Protocol,
            Subject = link.Subject,
        };
        return new((await sessions.OpenAsync(db, request, link.Station, time.GetUtcNow(), cancellation)).Id);
    }

    public async Task StartAsync(Guid stationId, Guid id, CancellationToken cancellation)
    {
        await GetLinkAsync(stationId, cancellation);
        await sessions.StartAsync(await OwnAsync(stationId, id, cancellation), cancellation);
    }

    public async Task CancelAsync(Guid stationId, Guid id, CancellationToken cancellation) =>
        await sessions.CancelAsync(await OwnAsync(stationId, id, cancellation), cancellation);

    public async Task PassAsync(Guid stationId, Guid id, CancellationToken cancellation) =>
        await steps.PassAsync(await OwnAsync(stationId, id, cancellation), wasTried: true, cancellation);

    public async Task<HomeCue> CueAsync(Guid stationId, Guid id, CancellationToken cancellation)
    {
        if (
            await feed.GlanceAsync(await OwnAsync(stationId, id, cancellation))
            is not { IsStalled: false, Update: var update }
        )
        {
            return new(false, null, null, null, 0);
        }

        var isSeen = update.Quality.Take(update.IsPreview ? int.MaxValue : 1).All(check => check.Level != Levels.Poor);
        var whenUnseen = update.IsPreview ? update.AdviceCode : AdviceCodes.BringHandBack;
        var advice = isSeen ? null : whenUnseen;
        return new(update.IsPreview && isSeen, advice?.ToString(), update.Guide, update.Message, update.Elapsed)
        {
            AdviceCode = advice,
        };
    }

    private async Task<Guid> OwnAsync(Guid stationId, Guid id, CancellationToken cancellation) =>
        (await db.FindOpenSessionAsync(stationId, cancellation))?.Id == id
            ? id
            : throw RefusalException.NotFound("session");

    private async Task<HomeLink> GetLinkAsync(Guid stationId, CancellationToken cancellation) =>
        await db
            .HomeLinks.Include(link => link.Station)
            .SingleOrDefaultAsync(link => link.StationId == stationId, cancellation)
            is { } found
        && found.ExpiresAt > time.GetUtcNow()
            ? found
            : throw new RefusalException(StatusCodes.Status401Unauthorized, "This link has expired.");
}
