using System.Globalization;
using System.Text;
using CsvHelper;
using HandLab.Kinematics;
using HandLab.Server.Database;
using HandLab.Server.Queries;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Exports;

/// <summary>Measurements as a table, with the byte-order mark by which a spreadsheet knows that names are UTF-8.</summary>
internal static class MeasurementCsv
{
    private static readonly (string Name, Func<MeasurementHit, object?> Read)[] Columns =
    [
        ("patient", hit => Text(hit.Patient.Name)),
        ("record_number", hit => Text(hit.Patient.RecordNumber)),
        ("diagnosis", hit => Text(hit.Patient.Diagnosis)),
        ("measured_at", hit =>
            hit.Measurement.MeasuredAt.ToLocalTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
        ),
        ("week", hit => hit.Week),
        ("side", hit => hit.Measurement.Side.Name()),
        ("protocol", hit => hit.Measurement.Protocol),
        ("passive", hit => hit.Measurement.IsPassive),
        ("joint", hit => hit.Measurement.Joint),
        ("measure", hit => hit.Measurement.Measure),
        ("value", hit => hit.Measurement.Value),
        ("unit", hit => hit.Measurement.Unit),
        ("uncertainty_95", hit => hit.Measurement.Uncertainty),
        ("lower_bound", hit => hit.Measurement.IsLowerBound),
        ("zero_doubtful", hit => hit.Measurement.IsZeroDoubtful),
        ("method", hit => hit.Measurement.Method),
        ("method_version", hit => hit.Measurement.MethodVersion),
        ("source", hit => hit.Measurement.Source.ToString().ToLowerInvariant()),
        ("patient_id", hit => hit.Patient.Id),
        ("session_id", hit => hit.Measurement.SessionId),
    ];

    public static async Task WriteAsync(
        Stream output,
        HandLabDb db,
        IQueryable<Found> values,
        CancellationToken cancellation
    )
    {
        var rows = values.Select(found => new
        {
            Found = found,
            Cautions = db
                .Assessments.Where(made => made.Id == found.Value.AssessmentId)
                .Select(made => new
                {
                    made.CaveatCodes,
                    made.Caveats,
                    made.Decisions,
                })
                .First(),
        });
        await using var text = new StreamWriter(output, Encoding.UTF8, leaveOpen: true);
        await using var csv = new CsvWriter(
            text,
            new CsvHelper.Configuration.CsvConfiguration(CultureInfo.InvariantCulture)
            {
                ShouldQuote = cell => cell.Field?.IndexOfAny([',', ';', '"']) >= 0,
            }
        );
        Array.ForEach(Columns, column => csv.WriteField(column.Name));
        csv.WriteField("cautions");
        csv.WriteField("reviewed_by");
        await csv.NextRecordAsync();
        await foreach (var row in rows.AsAsyncEnumerable().WithCancellation(cancellation))
        {
            var hit = ClinicQueries.ToHit(row.Found);
            Array.ForEach(Columns, column =>
                csv.WriteField(Convert.ToString(column.Read(hit), CultureInfo.InvariantCulture))
            );
            csv.WriteField(
                Text(
                    string.Join(
                            ' ',
                            Assessments.Assessment.Worded(
                                row.Cautions.CaveatCodes,
                                row.Cautions.Caveats,
                                row.Cautions.Decisions
                            )
                        )
                        .ReplaceLineEndings(" ")
                )
            );
            csv.WriteField(Text(hit.Measurement.ReviewedBy));
            await csv.NextRecordAsync();
        }
    }

    /// <summary>
    /// An apostrophe keeps a spreadsheet from running the text as a formula. One that splits at semicolons would start a cell
    /// after each, so those get one too. Numbers are never passed here, and keep their minus.
    /// </summary>
    private static string? Text(string? text) =>
        text is null
            ? null
            : string.Join(
                ';',
                text.Split(';')
                    .Select(part =>
                        part.TrimStart(' ', '"') is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
                            ? $"'{part}"
                            : part
                    )
            );
}
