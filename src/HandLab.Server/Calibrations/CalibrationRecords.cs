using HandLab.Recordings.Wire;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Sessions;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Calibrations;

/// <summary>Which calibrations hold for a session.</summary>
internal static class CalibrationRecords
{
    /// <summary>Sensors are strapped on anew at each visit, so an alignment must not outlive one.</summary>
    public static readonly TimeSpan AlignmentLifetime = TimeSpan.FromHours(1);

    public static async Task<Calibration> GetCalibrationAsync(
        this HandLabDb db,
        Guid sessionId,
        CancellationToken cancellation
    ) =>
        await db
            .Calibrations.AsNoTracking()
            .Where(calibration => calibration.SessionId == sessionId)
            .OrderByDescending(calibration => calibration.Revision)
            .FirstOrDefaultAsync(cancellation)
        ?? throw RefusalException.NotFound("calibration");

    public static Task<Calibration?> FindSensorCalibrationAsync(
        this HandLabDb db,
        Guid? stationId,
        CancellationToken cancellation
    ) => db.Usable(stationId, SessionPurpose.SensorCalibration).FirstOrDefaultAsync(cancellation);

    /// <summary>The latest for this camera at this size.</summary>
    public static async Task<Calibration?> FindLensCalibrationAsync(
        this HandLabDb db,
        Guid? stationId,
        string? camera,
        CancellationToken cancellation
    ) =>
        camera is null
            ? null
            : (await db.Usable(stationId, SessionPurpose.LensCalibration).ToListAsync(cancellation)).Find(calibration =>
                calibration.Lens?.Camera == camera
            );

    /// <summary>The latest for this hand, unless the sensors have been on another hand since. A failed one ends those before it, since it is tried when a sensor has moved.</summary>
    public static async Task<Calibration?> FindAlignmentAsync(
        this HandLabDb db,
        Session session,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var oldest = now - AlignmentLifetime;
        var alignment = await db.Attempts(session.StationId, SessionPurpose.Alignment)
            .FirstOrDefaultAsync(
                found =>
                    found.Session!.PatientId == session.PatientId
                    && found.Session.Side == session.Side
                    && found.MadeAt > oldest,
                cancellation
            );

        // The other hand may be that of a colleague's patient.
        var movedSince =
            alignment is not null
            && await db
                .Sessions.IgnoreQueryFilters()
                .AnyAsync(
                    other =>
                        other.StationId == session.StationId
                        && other.StartedAt > alignment.MadeAt
                        && (other.PatientId != session.PatientId || other.Side != session.Side),
                    cancellation
                );
        return alignment is { IsUsable: true } && !movedSince ? alignment : null;
    }

    /// <summary>What a session that starts now should use. The session keeps a copy, so later calibrations never change its result.</summary>
    public static async Task<ImuSetting[]> CurrentSettingsAsync(
        this HandLabDb db,
        Session session,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var (sensors, alignment) = (
            await db.FindSensorCalibrationAsync(session.StationId, cancellation),
            await db.FindAlignmentAsync(session, now, cancellation)
        );
        static ImuSetting? Of(Calibration? calibration, string stream) =>
            calibration?.Sensors.FirstOrDefault(sensor => sensor.Setting.Stream == stream)?.Setting;
        return
        [
            .. (session.Station?.Streams ?? [])
                .Select(stream => new ImuSetting(
                    stream,
                    Of(sensors, stream)?.Correction,
                    Of(alignment, stream)?.SegmentFromSensor
                ))
                .Where(setting => setting.Correction is not null || setting.SegmentFromSensor is not null),
        ];
    }

    private static IQueryable<Calibration> Usable(this HandLabDb db, Guid? stationId, SessionPurpose kind) =>
        db.Attempts(stationId, kind).Where(calibration => calibration.IsUsable);

    /// <summary>Latest first. What a station measured as a simulator says nothing of its real sensors.</summary>
    private static IQueryable<Calibration> Attempts(this HandLabDb db, Guid? stationId, SessionPurpose kind) =>
        db
            .Calibrations.AsNoTracking()
            .Where(calibration =>
                calibration.Kind == kind
                && calibration.Session!.StationId == stationId
                && calibration.Session.Source == calibration.Session.Station!.Source
            )
            .OrderByDescending(calibration => calibration.MadeAt);
}
