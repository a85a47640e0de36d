using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using CsvHelper;
using Firely.Fhir.Validation;
using HandLab.Clinical.Measures;
using HandLab.Kinematics;
using HandLab.Server.Exports;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Hl7.Fhir.Specification.Source;
using Hl7.Fhir.Specification.Terminology;
using UglyToad.PdfPig;
using Task = System.Threading.Tasks.Task;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class ExportTests(Clinic clinic)
{
    [Fact]
    public async Task AReportHasAtMostTwoPagesAndSpellsEveryEuropeanName()
    {
        const string name = "Þóra Łukasiewicz-Şahin Παπαδόπουλος Їжакевич Հակոբյան ბერიძე";
        var patientId = await clinic.AddPatientAsync(new(name, "R-1", Diagnosis: new string('W', 200)));
        TypedReading[] Everything(double share) =>
            [
                .. MeasureCatalog
                    .All.Where(kind => kind.Typed is not null)
                    .Select(kind => new TypedReading(
                        kind.Joint,
                        kind.Measure,
                        Math.Round(share * kind.Typed!.Value.Most)
                    )),
            ];
        await clinic.TypeAsync(patientId, 30, Side.Left, Everything(0.1));
        var sessionId = await clinic.TypeAsync(patientId, 0, Side.Left, Everything(0.4));
        for (var note = 0; note < 12; note++)
        {
            await clinic.PostAsync<RemarkView>(
                $"sessions/{sessionId}/remarks",
                new RemarkInput(string.Concat(Enumerable.Repeat($"Note {note} 手 goes on. ", 100)))
            );
        }

        foreach (var route in new[] { $"patients/{patientId}", $"sessions/{sessionId}" })
        {
            using var pdf = PdfDocument.Open(
                await clinic.Http.GetByteArrayAsync($"{route}/report.pdf", TestData.Cancellation)
            );
            var (first, last) = (pdf.GetPage(1), pdf.GetPage(pdf.NumberOfPages));
            Assert.Equal(2, pdf.NumberOfPages);
            Assert.Contains(name.Replace(" ", ""), first.Text.Replace(" ", ""));
            Assert.Contains("+39°, better", first.Text);
            Assert.Contains("Weeks since the first visit", first.Text);
            Assert.Contains("Not everything fitted", last.Text);
            Assert.All(pdf.GetPages().SelectMany(page => page.Letters), letter =>
                Assert.InRange(letter.EndBaseLine.X, 30, 565)
            );
            Assert.Contains(
                "Note 11 手",
                await clinic.Http.GetStringAsync($"{route}/summary.txt", TestData.Cancellation)
            );
        }
    }

    [Fact]
    public async Task TheCautionsOnAReportedValueAreNotCrowdedOutByLaterVisits()
    {
        var patientId = await clinic.AddPatientAsync(new("Often Seen"));
        var lost = new Scene(Movement.RangeOfMotion())
        {
            Duration = 3,
            FrameRate = 10,
            Covers = [new(2.3, 3, new(0.05, 0, 0), 0.15)],
        };
        var caution = (
            await clinic.ImportAsync(patientId, new SimulatedRecording(lost), "wrist-rom", daysAgo: 9)
        ).Caveats[0];
        foreach (
            var (daysAgo, joint) in new[] { "index_mcp", "index_pip", "ring_mcp", "ring_pip", "little_pip" }.Index()
        )
        {
            await clinic.TypeAsync(patientId, daysAgo, Side.Right, new TypedReading(joint, "flexion", 60));
        }

        using var pdf = PdfDocument.Open(
            await clinic.Http.GetByteArrayAsync($"patients/{patientId}/report.pdf", TestData.Cancellation)
        );
        Assert.Contains(caution[..40], string.Concat(pdf.GetPages().Select(page => page.Text)));
        Assert.Contains(
            caution,
            await clinic.Http.GetStringAsync($"patients/{patientId}/summary.txt", TestData.Cancellation)
        );
    }

    [Fact]
    public async Task TheCsvRunsNoFormulaAndKeepsItsNumbers()
    {
        var patientId = await clinic.AddPatientAsync(new("=HYPERLINK(\"x\",\"Zoë\")", "+1", Diagnosis: "a;@SUM(1), b"));
        await clinic.TypeAsync(patientId, 0, Side.Left, new TypedReading("ring_pip", "extension", -12.5));
        var bytes = await clinic.Http.GetByteArrayAsync(
            $"measurements.csv?patientId={patientId}",
            TestData.Cancellation
        );
        using var csv = new CsvReader(new StreamReader(new MemoryStream(bytes)), CultureInfo.InvariantCulture);
        var row = (IDictionary<string, object>)csv.GetRecords<dynamic>().Single();
        Assert.Equal(System.Text.Encoding.UTF8.Preamble.ToArray(), bytes[..3]);
        Assert.Equal(
            ["'=HYPERLINK(\"x\",\"Zoë\")", "'+1", "a;'@SUM(1), b", "-12.5"],
            new[] { "patient", "record_number", "diagnosis", "value" }.Select(column => row[column])
        );
    }

    [Fact]
    public async Task TheBundleIsValidFhirAndTheArchiveHoldsEverything()
    {
        var patientId = await clinic.AddPatientAsync(new("Ἀλέξης <Export>", "F-1", new(1960, 2, 29)));
        var lost = new Scene(Movement.RangeOfMotion())
        {
            Duration = 3,
            FrameRate = 10,
            Covers = [new(2.3, 3, new(0.05, 0, 0), 0.15)],
        };
        var tracked = await clinic.ImportAsync(patientId, new SimulatedRecording(lost), "wrist-rom", daysAgo: 3);
        await clinic.PostAsync<SessionView>($"sessions/{tracked.SessionId}/signature", new Server.Review.Signature(1));
        Assert.Contains(
            tracked.Caveats[0],
            await clinic.Http.GetStringAsync($"measurements.csv?patientId={patientId}", TestData.Cancellation)
        );
        var typed = await clinic.TypeAsync(
            patientId,
            2,
            Side.Left,
            new("grip", "strength", 21.5),
            new("quickdash", "score", 40)
        );
        await clinic.PostAsync<SessionView>(
            $"sessions/{typed}/revisions",
            new Correction("Misread", Readings: [new("grip", "strength", 22.5), new("quickdash", "score", 40)])
        );
        var binned = $"bin/{await clinic.TypeAsync(patientId, 1, Side.Left, new TypedReading("grip", "strength", 99))}";
        await clinic.SendAsync<SessionView>(HttpMethod.Put, binned);

        using var zip = new ZipArchive(
            new MemoryStream(
                await clinic.Http.GetByteArrayAsync($"patients/{patientId}/archive.zip", TestData.Cancellation)
            )
        );
        Assert.Equal(
            "fhir.json measurements.csv patient.json recording.mcap report-left.pdf report-right.pdf revision-1.json×3 revision-2.json session.json×3",
            string.Join(
                ' ',
                zip.Entries.CountBy(entry => entry.Name)
                    .Select(entry => entry.Key + (entry.Value > 1 ? $"×{entry.Value}" : ""))
                    .Order(StringComparer.Ordinal)
            )
        );
        Assert.Equal(
            clinic.StoredBytes(tracked.SessionId),
            zip.Entries.Single(entry => entry.Name == "recording.mcap").Length
        );
        Assert.Equal(
            "Ἀλέξης <Export>",
            JsonDocument
                .Parse(zip.GetEntry("patient.json")!.Open())
                .RootElement.GetProperty("patient")
                .GetProperty("name")
                .GetString()
        );

        var bundle = new FhirJsonDeserializer().Deserialize<Bundle>(
            await clinic.Http.GetStringAsync($"patients/{patientId}/fhir.json", TestData.Cancellation)
        );
        var observations = bundle.Entry.Select(entry => entry.Resource).OfType<Observation>().ToArray();
        var specification = new CachedResolver(ZipSource.CreateValidationSource());
        var validator = new Validator(specification, new LocalTerminologyService(specification));
        Assert.Empty(
            validator
                .Validate(bundle)
                .Issue.Where(issue =>
                    issue.Severity is OperationOutcome.IssueSeverity.Error or OperationOutcome.IssueSeverity.Fatal
                )
                .Select(issue => issue.ToString())
        );
        Assert.Equal(
            [
                .. Enumerable.Repeat(ObservationStatus.Final, 6),
                ObservationStatus.Preliminary,
                ObservationStatus.Preliminary,
            ],
            observations.Select(observation => observation.Status!.Value)
        );
        Assert.Equal(Quantity.QuantityComparator.GreaterOrEqual, ((Quantity)observations[0].Value!).Comparator);
        Assert.Empty(tracked.Caveats.Except(observations[0].Note.Select(note => note.Text)));
        Assert.Equal(22.5m, ((Quantity)observations[6].Value!).Value);

        // The validator accepts invented codes, so they are checked against those that were seen in a source.
        Assert.Equal(
            ["24028007", "364564000", "7771000", "exam", "survey"],
            observations
                .SelectMany(observation => observation.Category.Append(observation.Code).Append(observation.BodySite!))
                .SelectMany(concept => concept.Coding)
                .Where(coding => coding.System != FhirBundle.Measures)
                .Select(coding => coding.Code)
                .Distinct()
                .Order(StringComparer.Ordinal)
        );
        Assert.Empty(
            MeasureCatalog.All.Select(kind => kind.Unit).Except(["deg", "mm", "%", "s", "Hz", "mm/s", "kg", ""])
        );
        observations[0].Status = null;
        Assert.False(validator.Validate(bundle).Success);

        // Only what was once final can be amended.
        foreach (var (revision, status) in new[] { (2, "final"), (3, "amended") })
        {
            await clinic.PostAsync<SessionView>($"sessions/{typed}/signature", new Server.Review.Signature(revision));
            var entries = JsonElement
                .Parse(await clinic.Http.GetStringAsync($"patients/{patientId}/fhir.json", TestData.Cancellation))
                .GetProperty("entry");
            Assert.Equal(
                status,
                entries.EnumerateArray().Last().GetProperty("resource").GetProperty("status").GetString()
            );
            await clinic.PostAsync<SessionView>($"sessions/{typed}/revisions", new Correction("Again"));
        }

        (await clinic.Http.DeleteAsync(binned, TestData.Cancellation)).EnsureSuccessStatusCode();
    }
}
