using HandLab.Clinical.Measures;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Database;
using HandLab.Server.History;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using MathNet.Numerics.Statistics;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Queries;

/// <param name="Week">Since the injury or surgery.</param>
public sealed record MeasurementHit(PatientView Patient, int? Week, MeasurementView Measurement);

/// <summary>The spread among patients in one stretch of weeks. Each patient counts once, with their mean.</summary>
/// <param name="Week">The first of the stretch.</param>
public sealed record CohortPoint(int Week, int Patients, double LowerQuartile, double Median, double UpperQuartile);

public sealed record CohortCurve(Kinship Kinship, IReadOnlyList<CohortPoint> Points);

/// <summary>A hand whose latest value is no better than an earlier one, beyond the method's error.</summary>
public sealed record StalledHand(PatientView Patient, MeasurementView Earlier, MeasurementView Latest, Change Change);

/// <summary>Questions across patients, which the page and the API share.</summary>
internal static class ClinicQueries
{
    private const int MostWeeks = 104;

    public static Task<Page<MeasurementHit>> SearchAsync(
        this HandLabDb db,
        MeasurementFilter filter,
        PageRequest page,
        CancellationToken cancellation
    ) =>
        page.OfAsync(
            filter.Apply(db).OrderByDescending(found => found.Value.MeasuredAt).ThenBy(found => found.Value.Id),
            ToHit,
            cancellation
        );

    public static MeasurementHit ToHit(Found found) =>
        new(found.Patient.ToView(), found.Days is { } days ? (int)Math.Floor(days / 7.0) : null, found.Value.ToView());

    /// <summary>A curve for each method, the best attended first. A value that is only a lower bound would pull it down, and is left out.</summary>
    /// <param name="step">Weeks in each point.</param>
    public static async Task<CohortCurve[]> CohortAsync(
        this HandLabDb db,
        MeasurementFilter filter,
        int step,
        CancellationToken cancellation
    )
    {
        if (step is < 1 or > MostWeeks)
            throw RefusalException.Invalid($"A point spans from 1 to {MostWeeks} weeks.");
        var days = 7 * step;
        var points = await filter
            .ApplyToOneMeasure(db)
            .Where(found => found.Days >= 0 && !found.Value.IsLowerBound)
            .GroupBy(found => new
            {
                Stretch = found.Days / days,
                found.Value.Protocol,
                found.Value.Method,
                found.Value.MethodVersion,
                found.Value.IsPassive,
                IsSimulated = StandIns.Kinds.Contains(found.Value.Source),
            })
            .Select(group => new
            {
                group.Key,
                Patients = EF.Functions.ArrayAgg(group.Select(found => found.Value.PatientId)),
                Values = EF.Functions.ArrayAgg(group.Select(found => found.Value.Value)),
            })
            .ToListAsync(cancellation);

        return
        [
            .. from point in points
            let means = point
                .Patients.Zip(point.Values)
                .GroupBy(visit => visit.First, visit => visit.Second)
                .Select(own => own.Average())
                .Order()
                .ToArray()
            orderby point.Key.Stretch
            group new CohortPoint(
                step * point.Key.Stretch.GetValueOrDefault(),
                means.Length,
                Quartile(means, 1),
                Quartile(means, 2),
                Quartile(means, 3)
            ) by new Kinship(
                point.Key.Protocol,
                point.Key.Method,
                point.Key.MethodVersion,
                point.Key.IsPassive,
                point.Key.IsSimulated
            ) into curve
            orderby curve.Sum(point => point.Patients) descending
            select new CohortCurve(curve.Key, [.. curve]),
        ];
    }

    /// <summary>
    /// Compares each hand's latest value among those of the filter, active and passive apart, with its last one by the same method
    /// at least so many weeks before. A hand without such a visit cannot be judged, and is not listed. The greatest loss comes first.
    /// </summary>
    public static async Task<Page<StalledHand>> StalledAsync(
        this HandLabDb db,
        MeasurementFilter filter,
        int weeks,
        PageRequest page,
        CancellationToken cancellation
    )
    {
        if (weeks is < 1 or > MostWeeks)
            throw RefusalException.Invalid($"Ask about 1 to {MostWeeks} weeks.");
        var (found, days) = (
            filter.ApplyToOneMeasure(db),
            (Trend.Before(DateTimeOffset.UnixEpoch, weeks) - DateTimeOffset.UnixEpoch).TotalDays
        );
        var latestIds = found
            .GroupBy(one => new
            {
                one.Value.PatientId,
                one.Value.Side,
                one.Value.IsPassive,
                IsSimulated = StandIns.Kinds.Contains(one.Value.Source),
            })
            .Select(hand =>
                EF.Functions.ArrayAgg(hand.OrderByDescending(one => one.Value.MeasuredAt).Select(one => one.Value.Id))[
                    0
                ]
            );
        var pairs = await (
            from latest in db.Measurements.AsNoTracking()
            where latestIds.Contains(latest.Id)
            from earlier in db
                .Measurements.Where(other =>
                    other.Joint == latest.Joint
                    && other.Measure == latest.Measure
                    && other.PatientId == latest.PatientId
                    && other.Side == latest.Side
                    && !other.IsSuperseded
                    && !other.IsZeroDoubtful
                    && other.MeasuredAt <= latest.MeasuredAt.AddDays(days)
                    && other.Protocol == latest.Protocol
                    && other.Method == latest.Method
                    && other.MethodVersion == latest.MethodVersion
                    && other.IsPassive == latest.IsPassive
                    && StandIns.Kinds.Contains(other.Source) == StandIns.Kinds.Contains(latest.Source)
                )
                .OrderByDescending(other => other.MeasuredAt)
                .Take(1)
            select new { earlier, latest }
        ).ToListAsync(cancellation);

        var kind = MeasureCatalog.Find(filter.Joint, filter.Measure)!;
        var stalled = page.Of([
            .. from pair in pairs
            let views = (Earlier: pair.earlier.ToView(), Latest: pair.latest.ToView())
            let change = Change.Between(views.Earlier.ToFinding(), views.Latest.ToFinding())
            where
                change.Verdict is Verdict.WithinError or Verdict.Worse
                || (change.Verdict == Verdict.NotJudged && kind.Gain(change.Difference) <= 0)
            orderby kind.Gain(change.Difference), pair.latest.Id
            select (views.Earlier, views.Latest, Change: change),
        ]);
        var ids = stalled.Items.Select(hand => hand.Latest.PatientId).ToArray();
        var patients = await db
            .Patients.AsNoTracking()
            .Where(patient => ids.Contains(patient.Id))
            .ToDictionaryAsync(patient => patient.Id, cancellation);
        return new(
            [
                .. stalled.Items.Select(hand => new StalledHand(
                    patients[hand.Latest.PatientId].ToView(),
                    hand.Earlier,
                    hand.Latest,
                    hand.Change
                )),
            ],
            stalled.Number,
            stalled.PageSize,
            stalled.Total
        );
    }

    private static double Quartile(double[] sorted, int quarter) =>
        Math.Round(SortedArrayStatistics.QuantileCustom(sorted, quarter / 4.0, QuantileDefinition.R7), 3);
}
