using HandLab.Clinical.Measures;
using HandLab.Kinematics;
using HandLab.Server.Api;
using HandLab.Server.History;
using HandLab.Server.Queries;
using HandLab.Server.Sessions;
using HandLab.Server.Uploads;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;

namespace HandLab.SystemTests;

[Trait("Pace", "Unhurried")]
public class HistoryFlowTests(HistoryFlowTests.FarEastClinic clinic) : IClassFixture<HistoryFlowTests.FarEastClinic>
{
    [Fact]
    public async Task WeeksCountByTheClinicsOwnDays()
    {
        var patientId = await clinic.AddPatientAsync(new("Date Line", OnsetDate: Clinic.DaysAgo(50)));
        foreach (var days in new[] { 41, 42 })
            await clinic.TypeAsync(patientId, 50 - days, Side.Right, Extension(30));
        Assert.Equal(
            [6, 5],
            (await clinic.GetAsync<Page<MeasurementHit>>($"measurements?patientId={patientId}")).Items.Select(hit =>
                hit.Week
            )
        );
    }

    [Fact]
    public async Task TypedReadingsTrendAgainstGoalsEventsAndTheOtherHand()
    {
        var patientId = await clinic.AddPatientAsync(
            new("Steady Progress", AffectedSide: Side.Right, OnsetDate: Clinic.DaysAgo(70))
        );
        await clinic.TypeAsync(patientId, 56, Side.Right, Extension(10), new("prwe", "score", 70));
        await clinic.TypeAsync(patientId, 56, Side.Left, Extension(65));
        await using var therapist = await Therapist.SignInAsync(clinic, $"/patients/{patientId}");
        var page = therapist.Page;
        await therapist.SeeAsync("Too early to tell");
        await therapist.ChooseAsync("Add", "Type in readings or scores");
        await page.Locator("[name=wrist_extension]").FillAsync("40");
        await page.Locator("[name=prwe_score]").FillAsync("620");
        await therapist.ClickAsync("Save readings");
        await therapist.SeeAsync("PRWE must be from 0.0 to 100.0");
        await therapist.AssertPageIsSoundAsync();
        await therapist.AssertFitsAPhoneAsync();
        await page.Locator("[name=prwe_score]").FillAsync("62");
        await therapist.ClickAsync("Save readings");
        await Task.WhenAll(
            therapist.SeeAsync("Getting better"),
            therapist.SeeAsync("+30°, better"),
            therapist.SeeAsync("−8.0, within error")
        );

        var card = page.Locator("[data-trend=wrist_extension]");
        await card.GetByText("Error, method and goal").ClickAsync();
        await card.GetByText("Wirth 2019").WaitForAsync();
        await card.GetByLabel("Goal for").FillAsync("55");
        await card.GetByText("Set goal").ClickAsync();
        await page.GetByLabel("Event", new() { Exact = true }).FillAsync("<b>Surgery</b> & pins");
        await page.GetByLabel("Date of the event").FillAsync($"{Clinic.DaysAgo(66):O}");
        await therapist.ClickAsync("Add event");
        await Task.WhenAll(
            new[] { "Goal", "Other hand", "Norm, AAOS", "<b>Surgery</b> & pins" }.Select(name =>
                card.Locator($".annotation-text:text-is('{name}')").WaitForAsync()
            )
        );
        await therapist.AssertPageIsSoundAsync();
        await therapist.AssertFitsAPhoneAsync();

        await therapist.ClickAsync("Compare two visits");
        await therapist.SeeElementAsync("[data-measure=wrist_extension]:has-text('+30°, better')");
        await therapist.AssertPageIsSoundAsync();
        await therapist.AssertFitsAPhoneAsync();
        await page.GetByText("Open this visit").Last.ClickAsync();
        await therapist.ClickAsync("Correct");
        await page.Locator("[name=wrist_extension]").FillAsync("20");
        await page.GetByLabel("Reason").FillAsync("Misread");
        await therapist.ClickAsync("Save readings");
        await therapist.SeeAsync("Misread");
        Assert.Equal(
            [10, 20],
            (await clinic.GetAsync<Trend[]>($"patients/{patientId}/trends"))[0]
                .Lines[0]
                .Values.Select(value => value.Value)
        );
    }

    [Fact]
    public async Task AReadingThatIsIncompleteOrImpossibleIsRefused()
    {
        var route = $"patients/{await clinic.AddPatientAsync(new("Careless", BirthDate: Clinic.DaysAgo(9000)))}";
        (string Problem, object[] Readings)[] cases =
        [
            ("required field", [new { joint = "quickdash", measure = "score" }]),
            ("less than no movement", [Extension(-50), new TypedReading("wrist", "flexion", 40)]),
            ("−70° to 70°", [new TypedReading("wrist", "radial_deviation", 120)]),
            ("from 1.0 s", [new TypedReading("nine_hole_peg", "time", 0)]),
            ("whole number", [new TypedReading("fugl_meyer", "upper_extremity", 33.5)]),
        ];
        foreach (var (problem, readings) in cases)
        {
            Assert.Contains(
                problem,
                await clinic.RefusalAsync(HttpMethod.Post, $"{route}/readings", new { side = "right", readings })
            );
        }

        Assert.Contains(
            "birth",
            await clinic.RefusalAsync(
                HttpMethod.Post,
                $"{route}/readings",
                new ReadingsRequest(Side.Right, [Extension(20)], Clinic.DaysAgo(9001))
            )
        );
        Assert.Contains(
            "required field",
            await clinic.RefusalAsync(
                HttpMethod.Put,
                $"{route}/goals",
                new
                {
                    joint = "wrist",
                    measure = "extension",
                    value = 50,
                }
            )
        );
    }

    [Fact]
    public async Task DifferentMethodsAreNeverJoinedOrCompared()
    {
        var patientId = await clinic.AddPatientAsync(new("Two Methods"));
        await clinic.TypeAsync(patientId, 40, Side.Right, Extension(60));
        await clinic.PostAsync<SessionView>(
            $"patients/{patientId}/readings",
            new ReadingsRequest(Side.Right, [Extension(80)], Clinic.DaysAgo(35), IsPassive: true)
        );
        await clinic.ImportAsync(
            patientId,
            new SimulatedRecording(
                new(Movement.StillFor(1).Then(new(Flexion: -20), 0.5, hold: 0.5)) { FrameRate = 10 }
            ),
            "wrist-rom"
        );
        var trends = (await clinic.GetAsync<Trend[]>($"patients/{patientId}/trends")).Where(trend =>
            trend.Measure == "extension"
        );
        Assert.Equal(
            [
                [1, 1],
                [1],
            ],
            trends.Select(trend => trend.Lines.Select(line => line.Values.Count).ToArray())
        );
        Assert.Equal(
            0,
            (
                await clinic.GetAsync<Page<StalledHand>>($"stalled?joint=wrist&measure=extension&patientId={patientId}")
            ).Total
        );
    }

    [Fact]
    public async Task QueriesFindWhoHasStalledAndHowACohortRecovers()
    {
        // Extension in weeks 2, 6 and 10.
        (string Name, double[] Degrees)[] cohort =
        [
            ("Gains", [10, 30, 55]),
            ("Stalls", [14, 40, 42]),
            ("Slips", [30, 50, 25]),
            ("Newcomer", [20]),
        ];
        foreach (var (name, degrees) in cohort)
        {
            var patientId = await clinic.AddPatientAsync(
                new(name, Diagnosis: "Colles 100% fracture", AffectedSide: Side.Left, OnsetDate: Clinic.DaysAgo(75))
            );
            await clinic.TypeAsync(patientId, 40, Side.Right, Extension(70));
            await clinic.TypeAsync(patientId, 1, Side.Right, Extension(70));
            foreach (var (visit, value) in degrees.Index())
                await clinic.TypeAsync(patientId, 75 - 7 * (2 + 4 * visit) - 3, Side.Left, Extension(value));
        }

        const string filter = "joint=wrist&measure=extension&diagnosis=colles 100%25&side=affected";
        var stalled = await clinic.GetAsync<Page<StalledHand>>($"stalled?{filter}&weeks=4");
        Assert.Equal(
            [("Slips", Verdict.Worse), ("Stalls", Verdict.WithinError)],
            stalled.Items.Select(hand => (hand.Patient.Name, hand.Change.Verdict))
        );
        Assert.Equal(
            [new(2, 4, 13, 17, 22.5), new(6, 3, 35, 40, 45), new CohortPoint(10, 3, 33.5, 42, 48.5)],
            Assert.Single(await clinic.GetAsync<CohortCurve[]>($"cohort?{filter}")).Points
        );
        foreach (
            var (narrowing, count) in new[]
            {
                ("", 10),
                ("&fromWeek=6&toWeek=6", 3),
                ("&patient=stalls", 3),
                ("&patient=_", 0),
                ($"&from={Clinic.DaysAgo(2):O}&to={Clinic.DaysAgo(2):O}", 3),
                ("&protocol=free", 0),
            }
        )
        {
            Assert.Equal(
                (narrowing, count),
                (narrowing, (await clinic.GetAsync<Page<MeasurementHit>>($"measurements?{filter}{narrowing}")).Total)
            );
        }

        Assert.Contains("Choose one measure", await clinic.RefusalAsync(HttpMethod.Get, "cohort"));

        await using var therapist = await Therapist.SignInAsync(clinic, "/queries");
        await therapist.Page.GetByLabel("Diagnosis").FillAsync("Colles");
        await therapist.ClickAsync("Ask");
        await therapist.SeeElementAsync("tr:has-text('Slips'):has-text('−25°, worse')");
        await therapist.AssertPageIsSoundAsync();
        await therapist.AssertFitsAPhoneAsync();
        await therapist.ClickAsync("Recovery curve");
        await therapist.SeeAsync("From 3 to 4 patients a point");
        await therapist.SeeElementAsync(".scatterlayer .point");
        await therapist.AssertPageIsSoundAsync();
        await therapist.AssertFitsAPhoneAsync();
        await therapist.ClickAsync("Find measurements");
        var download = await therapist.Page.RunAndWaitForDownloadAsync(() => therapist.ClickAsync("Download CSV"));
        Assert.Equal(1 + 10, File.ReadLines(await download.PathAsync()).Count());
        await therapist.AssertPageIsSoundAsync();
        await therapist.AssertFitsAPhoneAsync();
    }

    [Fact]
    public async Task PatientsAreImportedFromASpreadsheetAfterAPreview()
    {
        await clinic.AddPatientAsync(new("Already Here", "K-1"));
        var file = clinic.Folder["list.csv"];
        await File.WriteAllBytesAsync(
            file,
            System
                .Text.CodePagesEncodingProvider.Instance.GetEncoding(1250)!
                .GetBytes(
                    "Hand clinic\r\nSurname;First name;MRN;DOB\r\nDvořák;Łucja;K-2;03/04/1970\r\nHere;Already;K-1;\r\nElse;Someone;K-1;\r\n"
                ),
            TestContext.Current.CancellationToken
        );
        await using var therapist = await Therapist.SignInAsync(clinic);
        await therapist.ChooseAsync("More", "Import from a spreadsheet");
        await therapist.Page.GetByLabel("The CSV file").SetInputFilesAsync(file);
        await therapist.Page.GetByLabel("which alphabet").SelectOptionAsync("windows-1250");
        await therapist.Page.GetByLabel("Its dates").SelectOptionAsync("MonthFirst");
        await Task.WhenAll(
            therapist.SeeAsync("1 already in HandLab, and 1 left out"),
            therapist.SeeAsync("Born 4 Mar 1970"),
            therapist.SeeAsync("A patient of another name")
        );
        Assert.Equal(0, (await clinic.GetAsync<Page<Server.Patients.PatientView>>("patients?search=K-2")).Total);
        await therapist.AssertPageIsSoundAsync();
        await therapist.AssertFitsAPhoneAsync();
        await therapist.ClickAsync("Add the patient");
        await therapist.ClickAsync("Go to patients");
        await therapist.SeeAsync("Łucja Dvořák");
    }

    private static TypedReading Extension(double degrees) => new("wrist", "extension", degrees);

    /// <summary>Thirteen hours ahead, where noon is still yesterday in UTC.</summary>
    public sealed class FarEastClinic : Clinic
    {
        public FarEastClinic() => Settings["TZ"] = "Etc/GMT-13";
    }
}
