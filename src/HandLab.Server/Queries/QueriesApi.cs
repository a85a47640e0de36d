using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Exports;
using HandLab.Server.History;

namespace HandLab.Server.Queries;

internal static class QueriesApi
{
    public static RouteGroupBuilder MapQueries(this RouteGroupBuilder api)
    {
        var queries = api.MapGroup("").WithTags("Queries");
        queries
            .MapGet(
                "/measurements",
                (
                    [AsParameters] MeasurementFilter filter,
                    [AsParameters] PageRequest page,
                    HandLabDb db,
                    CancellationToken cancellation
                ) => db.SearchAsync(filter, page, cancellation)
            )
            .WithSummary("Finds current measurements across patients, newest first");
        queries
            .MapGet(
                "/measurements.csv",
                ([AsParameters] MeasurementFilter filter, HandLabDb db, CancellationToken cancellation) =>
                {
                    var rows = filter
                        .Apply(db)
                        .OrderBy(found => found.Value.PatientId)
                        .ThenBy(found => found.Value.MeasuredAt)
                        .ThenBy(found => found.Value.Id);
                    return TypedResults.Stream(
                        output => MeasurementCsv.WriteAsync(output, db, rows, cancellation),
                        "text/csv; charset=utf-8",
                        "measurements.csv"
                    );
                }
            )
            .WithSummary("Downloads all that a search finds, for a spreadsheet");
        queries
            .MapGet(
                "/cohort",
                ([AsParameters] MeasurementFilter filter, int? step, HandLabDb db, CancellationToken cancellation) =>
                    db.CohortAsync(filter, step ?? 1, cancellation)
            )
            .WithSummary("Gets one measure's median and quartiles by weeks since onset, for each method");
        queries
            .MapGet(
                "/stalled",
                (
                    [AsParameters] MeasurementFilter filter,
                    int? weeks,
                    [AsParameters] PageRequest page,
                    HandLabDb db,
                    CancellationToken cancellation
                ) => db.StalledAsync(filter, weeks ?? Trend.RecentWeeks, page, cancellation)
            )
            .WithSummary("Lists the hands in which one measure has not improved in so many weeks");
        return api;
    }
}
