using HandLab.Clinical.Signals;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Audit;
using HandLab.Server.Calibrations;
using HandLab.Server.Database;
using HandLab.Server.Hands;
using HandLab.Server.Ingest;
using HandLab.Server.Live;
using HandLab.Server.Patients;
using HandLab.Server.Privacy;
using HandLab.Server.Stations;
using Microsoft.AspNetCore.SignalR;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Sessions;

/// <summary>A calibration of the lens or the sensors themselves takes no patient and no side.</summary>
public sealed record SessionRequest(
    Guid? PatientId,
    Side? Side,
    Guid StationId,
    SessionPurpose Purpose = SessionPurpose.Assessment
)
{
    public Subject Subject { get; init; }

    public string Protocol { get; init; } = AssessmentPlan.Free;

    public bool IsPassive { get; init; }
}

/// <summary>Moves sessions through their life, and tells the station and the background services.</summary>
internal sealed class SessionControl(
    IDbContextFactory<HandLabDb> databases,
    IHubContext<IngestHub> stations,
    RecorderService recorder,
    LiveFeed feed,
    LiveGuides guides,
    AnalysisQueue analyses,
    TimeProvider time
)
{
    public async Task<SessionView> CreateAsync(SessionRequest request, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        var station = await db
            .Stations.Where(Station.IsPaired)
            .SingleOrDefaultAsync(station => station.Id == request.StationId, cancellation);
        return await OpenAsync(db, request, station, consentedAt: null, cancellation);
    }

    /// <summary>Opens a session on the camera of whichever browser is given the key.</summary>
    public async Task<(SessionView Session, string Key)> CreateInBrowserAsync(
        SessionRequest request,
        CancellationToken cancellation
    )
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        var (station, key) = Station.InBrowser(StationKind.Browser, time.GetUtcNow(), time.GetUtcNow().AddDays(1));
        return (await OpenAsync(db, request, db.Add(station).Entity, consentedAt: null, cancellation), key);
    }

    /// <summary>Saves a new session, with whatever else waits in the context.</summary>
    public async Task<SessionView> OpenAsync(
        HandLabDb db,
        SessionRequest request,
        Station? station,
        DateTimeOffset? consentedAt,
        CancellationToken cancellation
    )
    {
        var hasPatient = request.Purpose is SessionPurpose.Assessment or SessionPurpose.Alignment;
        var side = request.Side
            ?? (hasPatient ? throw RefusalException.Invalid("Choose the left or the right hand.") : Side.Right);
        var patient = hasPatient ? await db.GetPatientAsync(request.PatientId.GetValueOrDefault(), cancellation) : null;
        if (station is null)
            throw RefusalException.NotFound("station");
        await db.RequireNoRefusalAsync(patient?.Id, cancellation);
        if (
            request.Purpose is SessionPurpose.Alignment or SessionPurpose.SensorCalibration
            && !StreamNames.HasImus(station.Streams)
        )
        {
            throw RefusalException.Conflict($"{station.Name} has no motion sensors.");
        }

        if (request.Purpose == SessionPurpose.LensCalibration && station.Camera is null)
            throw RefusalException.Conflict($"{station.Name} has no camera of its own.");
        var session = new Session
        {
            Purpose = request.Purpose,
            PatientId = patient?.Id,
            StationId = station.Id,
            Side = side,
            Source = station.Source,
            Streams = station.Streams,
            ConsentedAt = consentedAt,
        };
        session.Prepare(new(request.Protocol) { IsPassive = request.IsPassive }, new() { Subject = request.Subject });
        db.Add(session);
        try
        {
            await db.SaveChangesAsync(cancellation);
        }
        catch (DbUpdateException error) when (HandLabDb.IsDuplicate(error))
        {
            throw RefusalException.Conflict($"{station.Name} is in use by another session. End that one first.");
        }

        await NotifyAsync(session);
        return session.ToView();
    }

    /// <summary>Stores a session that was made elsewhere, and has it analysed.</summary>
    public async Task<SessionView> FileAsync(Session session, DateTimeOffset start, TimeSpan length)
    {
        session.Start(start);
        session.End(EndReason.SourceEnded, start + length);
        await using var db = await databases.CreateDbContextAsync();
        db.Add(session);
        await AssessTypedAsync(db, session, CancellationToken.None);
        await db.SaveChangesAsync();
        await NotifyAsync(session);
        return session.ToView();
    }

    /// <summary>After the recording, a new set-up makes a new revision of the assessment.</summary>
    public Task<SessionView> SetUpAsync(Guid id, SensorSetup setup, string? reason, CancellationToken cancellation) =>
        ChangeAsync(
            id,
            session =>
            {
                session.Prepare(session.Plan, setup);
                if (session.State != SessionState.Ready)
                    session.Revise(reason);
            },
            cancellation
        );

    public async Task<SessionView> StartAsync(Guid id, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        var waiting = await db.GetSessionAsync(id, cancellation);
        await db.RequireNoRefusalAsync(waiting.PatientId, cancellation);
        var settings = await db.CurrentSettingsAsync(waiting, time.GetUtcNow(), cancellation);
        var lens = await db.FindLensCalibrationAsync(waiting.StationId, waiting.Station?.Camera, cancellation);
        var known = await ProfileHistory.BeforeAsync(db, waiting, time.GetUtcNow(), cancellation);
        return await ChangeAsync(
            id,
            session =>
            {
                if (
                    session is { State: SessionState.Ready, Station: { } station }
                    && !station.IsOnline(time.GetUtcNow())
                )
                {
                    throw RefusalException.Conflict(
                        $"{station.Name} is not connected.{(station.Kind == StationKind.Agent ? " Start the agent on that computer." : null)}"
                    );
                }

                // The agent may have been started again, with other sensors, since the session was opened.
                (session.Source, session.Streams, session.ImuSettings, session.Lens) = (
                    session.Station?.Source,
                    session.Station?.Streams ?? [],
                    settings,
                    lens?.Lens
                );
                if (session.State == SessionState.Ready)
                    session.Prepare(session.Plan, session.Setup);
                session.Start(time.GetUtcNow());
                (session.KnownHand, session.KnownPalm) = (
                    HandSize.From(known.Hand?.Profile),
                    PalmSize.From(known.Palm?.Profile)
                );
            },
            cancellation
        );
    }

    public Task<SessionView> StopAsync(Guid id, CancellationToken cancellation) =>
        ChangeAsync(
            id,
            async (_, session) =>
            {
                session.Follow(await guides.FindLogAsync(id));
                session.Stop(time.GetUtcNow());
            },
            cancellation
        );

    /// <summary>Closes the recording and has it analysed. Safe to repeat.</summary>
    public async Task<SessionView> EndAsync(Guid id, EndReason reason, CancellationToken cancellation)
    {
        await GetVisibleAsync(id, cancellation);
        await recorder.FinishAsync(id, cancellation);
        var log = await guides.FindLogAsync(id);
        return await ChangeAsync(
            id,
            session =>
            {
                session.Follow(log);
                if (session.EndReason is null || (session.AwaitsData && reason != EndReason.StationLost))
                    session.End(reason, time.GetUtcNow());
                if (session is { AwaitsData: false, Station.Kind: StationKind.Browser })
                    session.Station.KeyHash = null;
            },
            cancellation
        );
    }

    /// <summary>Closes an open session whose station will not. What has arrived is analysed.</summary>
    public Task AbandonAsync(Session session, CancellationToken cancellation) =>
        session.State == SessionState.Ready
            ? CancelAsync(session.Id, cancellation)
            : EndAsync(session.Id, EndReason.StationLost, cancellation);

    /// <summary>Drops a station's key, with whatever else waits in the context, and abandons its open session.</summary>
    public async Task ShutOutAsync(HandLabDb db, Station station, CancellationToken cancellation)
    {
        station.KeyHash = null;
        await db.SaveChangesAsync(cancellation);
        if (await db.FindOpenSessionAsync(station.Id, cancellation) is { } open)
            await AbandonAsync(open, cancellation);
    }

    /// <summary>Only a session that has recorded nothing can be cancelled.</summary>
    public async Task CancelAsync(Guid id, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        var cancelled = await db.GetSessionAsync(id, cancellation);
        if (
            await db
                .Sessions.Where(session => session.Id == id && session.State == SessionState.Ready)
                .ExecuteDeleteAsync(cancellation) == 0
        )
        {
            throw RefusalException.Conflict("This session has been started, so it cannot be cancelled.");
        }

        await db
            .Stations.Where(station => station.Id == cancelled.StationId && station.Kind == StationKind.Browser)
            .ExecuteDeleteAsync(cancellation);
        db.Note(AuditKind.Change, "Cancelled a session before its start", new(cancelled.PatientId, id));
        await db.SaveChangesAsync(cancellation);
        feed.Close(id);
    }

    public Task<SessionView> ChangeAsync(Guid id, Action<Session> change, CancellationToken cancellation) =>
        ChangeAsync(
            id,
            (_, session) =>
            {
                change(session);
                return Task.CompletedTask;
            },
            cancellation
        );

    /// <summary>Changes a session, and whatever goes with that, all or not at all.</summary>
    public async Task<SessionView> ChangeAsync(
        Guid id,
        Func<HandLabDb, Session, Task> change,
        CancellationToken cancellation
    )
    {
        for (var attempt = 1; ; attempt++)
        {
            await using var db = await databases.CreateDbContextAsync(cancellation);
            await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
            var session = await db.GetSessionAsync(id, cancellation);
            await change(db, session);
            await AssessTypedAsync(db, session, cancellation);
            try
            {
                await db.SaveChangesAsync(cancellation);
                await transaction.CommitAsync(cancellation);
                await NotifyAsync(session);
                return session.ToView();
            }
            catch (DbUpdateConcurrencyException) when (attempt < 5)
            {
                // The station, the analysis or a colleague was first. Decide again from the new state.
            }
        }
    }

    /// <summary>Comes before touching what is outside the database, which knows no care teams.</summary>
    public async Task<Session> GetVisibleAsync(Guid id, CancellationToken cancellation)
    {
        await using var db = await databases.CreateDbContextAsync(cancellation);
        return await db.GetSessionAsync(id, cancellation);
    }

    /// <summary>Typed readings have nothing to track, so they do not wait behind recordings.</summary>
    private async Task AssessTypedAsync(HandLabDb db, Session session, CancellationToken cancellation)
    {
        if (session is not { IsTyped: true, State: SessionState.Analysing })
            return;
        await db.SupersedeAsync(session.Id, cancellation);
        db.Add(AssessmentBuilder.Typed(session, time.GetUtcNow()));
        session.Complete();
    }

    private async Task NotifyAsync(Session session)
    {
        if (session.State == SessionState.Analysing)
        {
            feed.Close(session.Id);
            analyses.Wake();
        }
        else if (session.StationId is { } station)
        {
            // A station that the call misses asks by itself within a second.
            await stations
                .Clients.Group(station.ToString())
                .SendAsync(IngestProtocol.Wake)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
