using HandLab.Recordings;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Assessments.Early;
using HandLab.Server.Database;
using HandLab.Server.Live;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.SignalR;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Ingest;

/// <summary>Where stations report and deliver. A station can touch only its own sessions.</summary>
[Authorize(AuthenticationSchemes = StationAuthentication.SchemeName)]
internal sealed class IngestHub(
    HandLabDb db,
    StationRegistry stations,
    StationPictures pictures,
    SessionControl sessions,
    RecordingStore recordings,
    RecorderService recorder,
    LiveService live,
    EarlyAnalysisWatch earlyAnalysis,
    SetupPreview preview,
    TimeProvider time
) : Hub
{
    private const string UploadingKey = "uploading";

    // Uploads come many times a second, and trust the session that they last looked up for this long.
    private static readonly TimeSpan Trusted = TimeSpan.FromSeconds(1);

    private Guid StationId => StationAuthentication.StationOf(Context.User!);

    // Every call is short and safe to repeat, so one whose caller has gone runs to its end rather than fail halfway.
    private static CancellationToken ToTheEnd => CancellationToken.None;

    public override Task OnConnectedAsync() =>
        Groups.AddToGroupAsync(Context.ConnectionId, StationId.ToString(), ToTheEnd);

    public override Task OnDisconnectedAsync(Exception? exception) => stations.MarkAbsentAsync(StationId);

    public double Clock() => (time.GetUtcNow() - DateTimeOffset.UnixEpoch).TotalSeconds;

    public async Task<Assignment?> Report(StationReport? report)
    {
        if (report?.ProtocolVersion != IngestProtocol.Version)
        {
            throw new HubException(
                $"This server speaks protocol {IngestProtocol.Version}. Run the same HandLab version on the station and the server."
            );
        }

        Check(report.Source, []);
        if (
            !await stations.MarkPresentAsync(
                StationId,
                report with
                {
                    Health = report.Health is { IsValid: true } health ? health : null,
                },
                ToTheEnd
            )
        )
        {
            Context.Abort();
            return null;
        }

        if (await OwnSessions().Where(Session.IsOpen).SingleOrDefaultAsync(ToTheEnd) is not { } session)
        {
            return report.Source.HasColor && pictures.IsWatched(StationId)
                ? new(Guid.Empty, StationTask.Preview, default, HasData: false, SessionPurpose.Assessment)
                : null;
        }

        var task = session.State switch
        {
            SessionState.Ready => StationTask.Preview,
            SessionState.Recording => StationTask.Record,
            _ => StationTask.Stop,
        };
        return new(session.Id, task, session.Side, recordings.Exists(session.Id), session.Purpose);
    }

    public async Task Preview(Guid sessionId, SourceInfo source, IReadOnlyList<Reading?>? readings)
    {
        Check(source, readings);
        if (sessionId == Guid.Empty)
            pictures.Show(StationId, readings!.OfType<Reading>());
        else if (await FindAsync(sessionId) is { State: SessionState.Ready } session)
            preview.Show(session, source, [.. readings!.OfType<Reading>()]);
    }

    public async Task<Receipt> Upload(Batch? batch)
    {
        Check(batch?.Source, batch?.Packets?.Select(packet => packet?.Reading).ToArray());
        if (
            !(
                Context.Items.TryGetValue(UploadingKey, out var cached)
                && cached is (Session known, DateTimeOffset foundAt)
                && known.Id == batch!.SessionId
                && time.GetUtcNow() - foundAt < Trusted
            )
        )
        {
            Context.Items[UploadingKey] = cached = (await FindAsync(batch!.SessionId), time.GetUtcNow());
        }

        if (cached is not (Session { AwaitsData: true } session, DateTimeOffset))
            return new(new Dictionary<string, uint>(), "It is not a session that this station is recording.");
        if (
            session.Station?.Kind == StationKind.Home
            && recordings.BytesOf(session.Id) > Home.HomeLink.LargestRecordingBytes
        )
        {
            return new(new Dictionary<string, uint>(), "The recording has reached its limit of size.");
        }

        batch = batch with { Source = session.AsRecorded(batch.Source) };
        var (receipt, fresh) = await recorder.AppendAsync(batch, ToTheEnd);
        Hosting.Monitoring.StoredBytes.Add(fresh.Sum(packet => (long)packet.Reading.Payload.Length));
        if (session.EndReason is null)
            live.Add(session, batch.Source, fresh);
        earlyAnalysis.Notice(session);
        return receipt;
    }

    public async Task Finish(Guid sessionId, EndReason reason)
    {
        if (!Enum.IsDefined(reason) || reason == EndReason.StationLost)
            throw new HubException("That is not a reason for which a station ends a session.");
        Context.Items.Remove(UploadingKey);
        if (await FindAsync(sessionId) is { AwaitsData: true })
            await sessions.EndAsync(sessionId, reason, ToTheEnd);
    }

    private IQueryable<Session> OwnSessions()
    {
        var (stationId, admitted) = (StationId, db.Stations.Where(Station.IsAdmitted(time.GetUtcNow())));
        return db
            .Sessions.AsNoTracking()
            .Include(session => session.Station)
            .Where(session => session.StationId == stationId && admitted.Any(station => station.Id == stationId));
    }

    private Task<Session?> FindAsync(Guid sessionId) =>
        OwnSessions().SingleOrDefaultAsync(session => session.Id == sessionId, ToTheEnd);

    /// <summary>Checks the envelope. What is wrong inside a payload is for the pipelines to count.</summary>
    private static void Check(SourceInfo? source, IReadOnlyList<Reading?>? readings)
    {
        if (source is not { IsValid: true })
            throw new HubException("The source's streams, lens or depth unit are not valid.");
        if (readings is not { Count: <= Limits.BatchPackets })
            throw new HubException($"A batch holds at most {Limits.BatchPackets} packets.");
        if (
            readings.Any(reading =>
                reading is not { Payload.Length: <= Limits.PayloadBytes }
                || !source.Streams.Contains(reading.Stream)
                || Math.Abs(reading.Time) > Limits.TimestampSeconds
            )
        )
        {
            throw new HubException(
                $"Each reading needs a stream of its source, a time within ±{Limits.TimestampSeconds} s, and a payload of at most {Limits.PayloadBytes >> 20} MB."
            );
        }
    }
}
