using System.Net;
using System.Net.Http.Json;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Database;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace HandLab.SystemTests;

[Trait("Pace", "Unhurried")]
public class HostingTests
{
    [Quick]
    [Fact]
    public void TheMigrationsMatchTheModel()
    {
        using var db = new DesignTimeDb().CreateDbContext([]);
        Assert.False(db.Database.HasPendingModelChanges());
    }

    [Fact]
    public async Task ThePrivateDatabaseNeedsItsPasswordHasOneServerAndStopsWithIt()
    {
        await using var clinic = await Clinic.OpenAsync();
        await using var guess = new NpgsqlConnection($"{clinic.DatabaseAddress};Password=handlab");
        Assert.Equal(
            PostgresErrorCodes.InvalidPassword,
            (await Assert.ThrowsAsync<PostgresException>(() => guess.OpenAsync(TestData.Cancellation))).SqlState
        );

        var second = await HandLabProcess.RunAsync(
            "serve",
            "--urls",
            "http://127.0.0.1:0",
            "--data",
            clinic.DataFolder
        );
        Assert.Equal(2, second.ExitCode);
        Assert.Contains("another HandLab server", second.Errors);

        await clinic.Server.StopAsync();
        Assert.Equal(0, await clinic.Server.ExitCodeAsync());
        Assert.False(File.Exists(clinic.PostgresLockFile));
    }

    [Fact]
    public async Task ThePasswordIsPrintedOnceAndCanBeResetAndAFloodIsRefused()
    {
        await using var clinic = new Clinic { Settings = { ["HANDLAB_REQUESTS_PER_MINUTE"] = "10" } };
        await clinic.InitializeAsync();
        var flood = await Task.WhenAll(Enumerable.Range(0, 30).Select(_ => clinic.Http.GetAsync("me")));
        Assert.Equal(
            [HttpStatusCode.OK, HttpStatusCode.TooManyRequests],
            flood.Select(answer => answer.StatusCode).Distinct().Order()
        );
        await clinic.RestartAsync();
        Assert.DoesNotContain("Password", clinic.Server.Output);
        await clinic.RestartAsync("--reset-admin-password");
        async Task<HttpStatusCode> TryAsync(string password) =>
            (await clinic.Http.PostAsJsonAsync("sign-in", new { clinic.UserName, password })).StatusCode;
        Assert.Equal(HttpStatusCode.Unauthorized, await TryAsync(clinic.Password));
        Assert.Equal(HttpStatusCode.NoContent, await TryAsync(await clinic.Server.ExpectAsync(@"Password: +(\S+)")));
    }

    [Fact]
    public async Task AConnectionStringIsUsedAndANewerDatabaseIsLeftAlone()
    {
        await using var clinic = await Clinic.OpenAsync();
        await using var connection = new NpgsqlConnection(clinic.ConnectionString);
        await connection.OpenAsync(TestData.Cancellation);
        await using var command = new NpgsqlCommand(
            """INSERT INTO "__EFMigrationsHistory" VALUES ('29990101000000_Future', '99')""",
            connection
        );
        await command.ExecuteNonQueryAsync(TestData.Cancellation);

        await using var older = new HandLabProcess(
            ["serve", "--urls", "http://127.0.0.1:0", "--data", clinic.Folder["other"]],
            clinic.ConnectionString
        );
        Assert.Equal(2, await older.ExitCodeAsync());
        Assert.Contains("newer HandLab", older.Errors);
        Assert.False(Directory.Exists(Path.Combine(clinic.Folder["other"], "postgres")));
    }

    [Fact]
    public async Task AnAssessmentFromBeforeProtocolsOpensAsFreeMovement()
    {
        await using var clinic = await Clinic.OpenAsync();
        var before = await clinic.ImportAsync(
            await clinic.AddPatientAsync(new("Early")),
            new Simulation.SimulatedRecording(
                new(Simulation.Body.Movement.RangeOfMotion()) { Duration = 3, FrameRate = 10 }
            ),
            "free"
        );
        await clinic.PairAsync("Old");
        await using (var db = clinic.OpenDatabase())
        {
            await db.Database.MigrateAsync("Hands", TestData.Cancellation);
            await db.Database.ExecuteSqlRawAsync(
                "UPDATE assessments SET provenance = provenance - 'plan' - 'knownPalm'",
                TestData.Cancellation
            );
        }

        await clinic.RestartAsync();
        await clinic.SignInAsync();
        var after = await clinic.AssessmentAsync(before.SessionId);
        Assert.NotEmpty(before.Measurements);
        Assert.Equal(before.Measurements, after.Measurements);
        Assert.Equal("free", after.Provenance.Plan.Protocol);
        Assert.Equal(
            "Old",
            Assert.Single((await clinic.GetAsync<Page<Server.Stations.StationView>>("stations")).Items).Name
        );
        await using var therapist = await Therapist.SignInAsync(clinic, $"/sessions/{before.SessionId}");
        await therapist.SeeElementAsync("[data-video][data-frames]");
    }

    [Fact]
    public async Task TheDemoStreamsLiveAndItsHistoriesComeFromThePipelines()
    {
        await using var demo = await Clinic.OpenAsync("demo");
        var patients = (await demo.GetAsync<Page<PatientView>>("patients")).Items;
        Assert.True(patients.Count >= 3 && patients.All(patient => patient.IsDemo));
        await Wait.UntilAsync(
            () => demo.GetAsync<Page<SessionView>>("sessions"),
            page =>
                page.Items.Any(session => session.State == SessionState.Recording && demo.StoredBytes(session.Id) > 0),
            "a live session"
        );
        var history = await Wait.UntilAsync(
            () => demo.GetAsync<Page<MeasurementView>>($"patients/{patients[0].Id}/measurements"),
            page => page.Items.Count > 0,
            "a first visit"
        );
        Assert.All(history.Items, measurement =>
            Assert.Equal(
                ("stickers", Recordings.Streams.SourceKind.Simulator),
                (measurement.Method, measurement.Source)
            )
        );
        Assert.Equal(20, history.Items[0].Value, 2.0);

        await demo.RestartAsync();
        Assert.Equal(demo.Password, await demo.Server.ExpectAsync(@"Password: +(\S+)"));
        Assert.Equal(patients, (await demo.GetAsync<Page<PatientView>>("patients")).Items);
    }
}
