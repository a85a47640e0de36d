using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using HandLab.Benchmarks;
using HandLab.Kinematics;
using HandLab.Messages;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using Microsoft.EntityFrameworkCore;

namespace HandLab.SystemTests;

[Quick]
[Trait("Pace", "Unhurried")]
public class ApiTests(Clinic clinic) : IClassFixture<Clinic>
{
    [Fact]
    public async Task PagesCoverEveryPatientOnceAndSearchTakesTextAsText()
    {
        string[] names =
        [
            "Paged 100%",
            "Paged Ångström",
            "Paged Same",
            "Paged Same",
            "Paged x'; DROP TABLE patients;--",
        ];
        foreach (var name in names)
            await clinic.PostAsync<PatientView>("patients", new PatientInput(name));
        Task<Page<PatientView>> SearchAsync(string text, string more = "") =>
            clinic.GetAsync<Page<PatientView>>($"patients?search={Uri.EscapeDataString(text)}{more}");

        var pages = await Task.WhenAll(
            Enumerable.Range(1, 3).Select(page => SearchAsync("paged", $"&page={page}&pageSize=2"))
        );
        Assert.Equal(
            names.Order(),
            pages
                .SelectMany(page => page.Items)
                .DistinctBy(patient => patient.Id)
                .Select(patient => patient.Name)
                .Order()
        );
        Assert.All(pages, page => Assert.Equal(5, page.Total));
        Assert.Equal(names[0], Assert.Single((await SearchAsync("%")).Items).Name);
        Assert.Equal(names[1], Assert.Single((await SearchAsync("ångSTRÖM pag")).Items).Name);
        Assert.Empty((await SearchAsync("_")).Items);
    }

    [Theory]
    [InlineData("patients", """{"name":"  "}""", 400, "Enter a name")]
    [InlineData("patients", """{"name":"A\u0000B"}""", 400, "ordinary text")]
    [InlineData("patients", """{"name":"A","birthDate":"2999-01-01"}""", 400, "date of birth")]
    [InlineData("patients", """{"name":"A","affectedSide":7}""", 400, "$.affectedSide")]
    [InlineData("patients", """{"name":""", 400, "not valid")]
    [InlineData("sessions", """{"patientId":"11111111-1111-1111-1111-111111111111"}""", 400, "left or the right")]
    [InlineData("sessions", """{"side":"left"}""", 404, "no such patient")]
    [InlineData("patients?pageSize=100000", null, 400, "pageSize from 1 to 500")]
    [InlineData("users", """{"userName":"A","role":"therapist, administrator"}""", 400, "one choice for role")]
    [InlineData("me/tokens", """{"name":"A","scope":"change, administer"}""", 400, "one choice for scope")]
    [InlineData("patients?page=0", null, 400, "page must be")]
    [InlineData("sessions/11111111-1111-1111-1111-111111111111/recording", null, 404, "no such session")]
    public async Task ABadRequestIsToldWhy(string path, string? body, int status, string reason)
    {
        using var response = body is null
            ? await clinic.Http.GetAsync(path, TestData.Cancellation)
            : await clinic.Http.PostAsync(
                path,
                new StringContent(body, null, "application/json"),
                TestData.Cancellation
            );
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Contains(
            reason,
            (await response.Content.ReadFromJsonAsync<JsonElement>(TestData.Cancellation))
                .GetProperty("detail")
                .GetString()
        );
    }

    [Fact]
    public async Task ARecordNumberBelongsToOnePatientAndStaysOutOfTheLogs()
    {
        var input = new PatientInput("Confidential Name", "SECRET-77");
        await clinic.PostAsync<PatientView>("patients", input);
        Assert.Equal(
            HttpStatusCode.Conflict,
            (await clinic.Http.PostAsJsonAsync("patients", input, TestData.Cancellation)).StatusCode
        );
        Assert.DoesNotMatch(
            "Confidential|SECRET",
            clinic.Server.Errors
                + clinic.Server.Output
                + File.ReadAllText(Path.Combine(clinic.DataFolder, "postgres/log"))
        );
    }

    [Fact]
    public async Task SessionsAskedForByPatientAreOnlyTheirs()
    {
        Guid[] patients = [await clinic.AddPatientAsync(new("One")), await clinic.AddPatientAsync(new("Another"))];
        var visits = await Task.WhenAll(
            patients.Select(patient =>
                clinic.TypeAsync(patient, 1, Side.Right, new TypedReading("wrist", "flexion", 40))
            )
        );
        Assert.Equal(
            visits[0],
            Assert.Single((await clinic.GetAsync<Page<SessionView>>($"sessions?patientId={patients[0]}")).Items).Id
        );
    }

    [Fact]
    public async Task ARecordingGoesFromAStationToASavedAssessment()
    {
        var movement = Movement.StillFor(1).Then(new(Flexion: 40), 0.5, hold: 1);
        var recording = new ReadingList(new SimulatedRecording(new(movement) { FrameRate = 10 }));
        var path = ReadingList.Save(clinic.Folder["flexion.mcap"], recording);
        var (agent, stationId) = await clinic.ConnectAsync("Replaying", "--replay", path);
        await using var running = agent;

        var assessment = await clinic.AssessmentAsync(await clinic.RecordAsync(stationId));

        Recorded.AssertHolds(await clinic.DownloadAsync(assessment.SessionId), recording, whole: true);
        await using var db = clinic.OpenDatabase();
        var saved = await db
            .Assessments.Include(row => row.Measurements)
            .SingleAsync(row => row.Id == assessment.Id, TestData.Cancellation);
        Assert.Equal(assessment.Measurements, saved.ToView().Measurements);
        Assert.Equal(40, assessment.Measurements.Single(value => value.Measure == "flexion").Value, 2.0);
    }

    [Fact]
    public async Task CaveatsAreGivenAndSavedBothAsCodesAndAsSentences()
    {
        var coveredAtTheEnd = new Scene(Movement.RangeOfMotion())
        {
            Duration = 3,
            FrameRate = 10,
            Covers = [new(2.3, 3, new(0.05, 0, 0), 0.15)],
        };
        var patientId = await clinic.AddPatientAsync(new("Cautioned"));
        var assessment = await clinic.ImportAsync(patientId, new SimulatedRecording(coveredAtTheEnd), "wrist-rom");
        Assert.NotEmpty(assessment.Caveats);
        Assert.Equal(assessment.Caveats, assessment.CaveatCodes.Select(caveat => caveat.ToString()));
        Assert.DoesNotContain(assessment.CaveatCodes, caveat => caveat.Code == "text");
        Assert.Null(assessment.FailureCode);

        var json = await clinic.GetAsync<JsonElement>($"sessions/{assessment.SessionId}/assessment");
        var firstCode = json.GetProperty("caveatCodes")[0];
        Assert.Equal(["code", "arguments", "parts"], firstCode.EnumerateObject().Select(member => member.Name));

        var stored = await WithoutCodesAsync(assessment);
        Assert.Equal(assessment.Caveats, stored.Caveats);
        Assert.Equal(assessment.Caveats.Select(Message.Verbatim), stored.CaveatCodes);
        Assert.Null(stored.FailureCode);
    }

    [Fact]
    public async Task AFailureIsGivenAndSavedBothAsACodeAndAsASentence()
    {
        var emptyView = new SimulatedRecording(
            new(Movement.StillFor(0.4)) { FrameRate = 5, CameraShift = new(3, 0, 0) }
        );
        var assessment = await clinic.ImportAsync(await clinic.AddPatientAsync(new("Unseen")), emptyView, "finger-rom");
        Assert.Equal(FailureCodes.NoHand, assessment.FailureCode);
        Assert.Equal(FailureCodes.NoHand.ToString(), assessment.Failure);

        var stored = await WithoutCodesAsync(assessment);
        Assert.Equal(assessment.Failure, stored.Failure);
        Assert.Equal(Message.Verbatim(assessment.Failure!), stored.FailureCode);
    }

    [Fact]
    public async Task AStationServesOneSessionAtATime()
    {
        var (agent, stationId) = await clinic.ConnectAsync("Busy", "--simulate");
        await using var running = agent;
        var request = new SessionRequest(
            (await clinic.PostAsync<PatientView>("patients", new PatientInput("Queue"))).Id,
            Side.Left,
            stationId
        );
        var responses = await Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(_ => clinic.Http.PostAsJsonAsync("sessions", request, Clinic.Json, TestData.Cancellation))
        );
        Assert.Equal([201, 409, 409, 409], responses.Select(response => (int)response.StatusCode).Order());

        var opened = responses.Single(response => response.IsSuccessStatusCode).Headers.Location;
        Assert.Equal(
            HttpStatusCode.Conflict,
            (await clinic.Http.PostAsync($"{opened}/stop", null, TestData.Cancellation)).StatusCode
        );
        Assert.Equal(
            HttpStatusCode.NoContent,
            (await clinic.Http.DeleteAsync(opened, TestData.Cancellation)).StatusCode
        );
        Assert.Equal(SessionState.Ready, (await clinic.PostAsync<SessionView>("sessions", request)).State);
    }

    /// <summary>Leaves only the sentences in the row, as it was stored before codes, and reads it again.</summary>
    private async Task<AssessmentView> WithoutCodesAsync(AssessmentView assessment)
    {
        await using var db = clinic.OpenDatabase();
        var changedRows = await db.Database.ExecuteSqlAsync(
            $"UPDATE assessments SET caveat_codes = NULL, failure_code = NULL WHERE id = {assessment.Id}",
            TestData.Cancellation
        );
        Assert.Equal(1, changedRows);
        return await clinic.AssessmentAsync(assessment.SessionId);
    }
}
