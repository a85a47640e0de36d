using System.Net;
using HandLab.Benchmarks;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Audit;
using HandLab.Server.Calibrations;
using HandLab.Server.Database;
using HandLab.Server.Live;
using HandLab.Server.Patients;
using HandLab.Server.Patients.Import;
using HandLab.Server.Privacy;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class PrivacyTests(Clinic clinic)
{
    [Fact]
    public void EveryTableIsFilteredByCareTeamOrHoldsNoPatientData()
    {
        using var db = new DesignTimeDb().CreateDbContext([]);
        Assert.Equal(
            [
                "AuditEntry",
                "IdentityUserClaim`1",
                "IdentityUserLogin`1",
                "IdentityUserToken`1",
                "PairingCode",
                "Pass",
                "Station",
                "TeamMember",
                "User",
            ],
            db.Model.GetEntityTypes()
                .Where(table => table.GetDeclaredQueryFilters().Count == 0)
                .Select(table => table.ClrType.Name)
                .Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task SomeoneElsesPatientDoesNotExistAnywhereAndAnErasedOneLeavesNothing()
    {
        var (patient, session, link) = await clinic.AddFullRecordAsync("Quillfeather");
        using var outsider = await Colleague.HireAsync(clinic, "outsider", Role.Therapist);
        using var member = await Colleague.HireAsync(clinic, "member", Role.Observer, patient);
        var own = (await outsider.AskAsync<PatientView>(HttpMethod.Post, "patients", new PatientInput("Their Own"))).Id;
        var ownSession = (
            await outsider.AskAsync<SessionView>(
                HttpMethod.Post,
                $"patients/{own}/readings",
                new Server.Uploads.ReadingsRequest(Side.Right, [new("wrist", "flexion", 20)])
            )
        ).Id;
        bool Mentions(string text) =>
            text.Contains("Quillfeather") || text.Contains($"{patient}") || text.Contains($"{session}");

        var aboutOne = Routes
            .All.Where(route =>
                route.Path.Replace("/api/v1", "").Split('/') is [_, "patients" or "sessions" or "bin", ['{', ..], ..]
                && route != ("DELETE", "/api/v1/patients/{id}")
            )
            .ToArray();
        Assert.True(aboutOne.Length > 50);
        foreach (
            var (method, path) in aboutOne.Where(route =>
                route.Method == "GET" || route.Path.StartsWith("/api", StringComparison.Ordinal)
            )
        )
        {
            Assert.Equal(
                (path, HttpStatusCode.NotFound),
                (
                    path,
                    await outsider.StatusAsync(
                        new(method),
                        Routes.Fill(path, path.Contains("/patients/") ? patient : session),
                        new { }
                    )
                )
            );
        }

        foreach (
            var list in new[]
            {
                "patients?search=Quill",
                "sessions",
                $"measurements?patientId={patient}",
                "measurements.csv",
                "stalled?joint=wrist&measure=flexion&weeks=1",
            }
        )
        {
            Assert.Equal(
                (list, false, true),
                (
                    list,
                    Mentions(await outsider.Http.GetStringAsync(list, TestData.Cancellation)),
                    Mentions(await member.Http.GetStringAsync(list, TestData.Cancellation))
                )
            );
        }

        var trail = (
            await clinic.GetAsync<Page<AuditView>>($"audit?user=outsider&patientId={patient}&pageSize=500")
        ).Items;
        Assert.All(trail, entry => Assert.Equal(AuditKind.Refusal, entry.Kind));
        Assert.Equal(
            2,
            trail.Count(entry => entry.What is "GET /api/v1/sessions/{id}/frame" or "GET /api/v1/measurements")
        );
        const string cohort = "cohort?joint=wrist&measure=flexion";
        Assert.Equal(
            ("[]", true),
            (
                await outsider.Http.GetStringAsync(cohort, TestData.Cancellation),
                (await member.Http.GetStringAsync(cohort, TestData.Cancellation)).Contains("median")
            )
        );

        // These name the other patient in a body or a query, where only the database's filter sees it.
        Assert.Equal(
            HttpStatusCode.NotFound,
            await outsider.StatusAsync(
                HttpMethod.Post,
                "sessions",
                new SessionRequest(patient, Side.Left, (await clinic.PairAsync("Spare")).StationId)
            )
        );
        Assert.Equal(
            HttpStatusCode.NotFound,
            await outsider.StatusAsync(HttpMethod.Post, $"sessions/{ownSession}/move", new Move(patient, "Curious"))
        );
        Assert.Equal(
            HttpStatusCode.NotFound,
            await outsider.StatusAsync(
                HttpMethod.Get,
                $"sessions/{ownSession}/assessment/agreement?reference={session}"
            )
        );
        Assert.Equal(
            HttpStatusCode.NotFound,
            await outsider.StatusAsync(HttpMethod.Delete, $"home-links/{link.Link.Id}")
        );
        await outsider.AskAsync<SessionView>(HttpMethod.Post, $"sessions/{ownSession}/signature", new Signature(1));
        await outsider.AskAsync<SessionView>(HttpMethod.Put, $"bin/{ownSession}");
        Assert.Equal(HttpStatusCode.Forbidden, await outsider.StatusAsync(HttpMethod.Delete, $"bin/{ownSession}"));
        Assert.Equal(
            HttpStatusCode.NoContent,
            (await clinic.Http.DeleteAsync($"bin/{ownSession}", TestData.Cancellation)).StatusCode
        );
        var import = await outsider.AskAsync<ImportResult>(
            HttpMethod.Post,
            "patients/import?store=true",
            new StringContent("Name,Record number\nA,Quillfeather-1\nB,Fresh-1\n")
        );
        Assert.Equal((1, "A colleague's patient has this record number."), (import.Added, import.Rows[0].Problem));
        await using (var nobody = HandLabDb.Open(clinic.ConnectionString, new()))
        {
            IQueryable<object>[] tables =
            [
                nobody.Patients,
                nobody.Assessments,
                nobody.Measurements,
                nobody.Series,
                nobody.Set<Server.Assessments.Replay>(),
                nobody.Remarks,
                nobody.Events,
                nobody.Goals,
                nobody.HomeLinks,
                nobody.Consents,
            ];
            Assert.All(tables, table => Assert.Equal((false, true), (table.Any(), table.IgnoreQueryFilters().Any())));
        }

        Assert.Equal(HttpStatusCode.OK, await member.StatusAsync(HttpMethod.Get, $"sessions/{session}/frame"));
        Assert.Equal(
            HttpStatusCode.NoContent,
            (await clinic.Http.DeleteAsync($"patients/{patient}", TestData.Cancellation)).StatusCode
        );
        var left = (await Visits.RowsAsync(clinic.ConnectionString)).Where(Mentions).ToArray();
        Assert.NotEmpty(left);
        Assert.All(left, row =>
            Assert.True(row.StartsWith("audit_log ", StringComparison.Ordinal) && !row.Contains("Quillfeather"), row)
        );
        Assert.False(File.Exists(clinic.RecordingPath(session)));
        using var phone = new Colleague(clinic, link.Url.Split('#')[1]);
        Assert.Equal(HttpStatusCode.Unauthorized, await phone.StatusAsync(HttpMethod.Get, "home"));
    }

    [Fact]
    public async Task OnlyTheTeamWatchesLiveAndWhateverIsRevokedIsCut()
    {
        var (agent, stationId) = await clinic.ConnectAsync(
            "Watched",
            "--replay",
            ReadingList.Save(clinic.Folder["long.mcap"], Recorded.TwoImus(seconds: 200))
        );
        await using var running = agent;
        var session = await clinic.RecordAsync(stationId);
        var patient = (await clinic.GetAsync<SessionView>($"sessions/{session}")).PatientId!.Value;
        using var watcher = await Colleague.HireAsync(clinic, "watcher", Role.Observer, patient);
        using var passer = await Colleague.HireAsync(clinic, "passer", Role.Therapist);
        var token = await watcher.MakeTokenAsync(Right.Read);
        using var program = new Colleague(clinic, token.Secret);
        await using HubConnection watching = await watcher.OpenLiveHubAsync(),
            passing = await passer.OpenLiveHubAsync(),
            programmed = await program.OpenLiveHubAsync();
        static Task CutAsync(HubConnection hub) =>
            Wait.UntilAsync(() => hub.State == HubConnectionState.Disconnected, "the connection to be cut");

        await using var updates = watching
            .StreamAsync<LiveUpdate>("Watch", session, TestData.Cancellation)
            .GetAsyncEnumerator(TestData.Cancellation);
        Assert.True(await updates.MoveNextAsync());
        await Wait.UntilAsync(
            () => watching.InvokeAsync<LiveAngle[]>("Course", session, TestData.Cancellation),
            course => course.Length > 0,
            "a course"
        );
        Assert.Empty(
            await passing
                .StreamAsync<LiveUpdate>("Watch", session, TestData.Cancellation)
                .ToListAsync(TestData.Cancellation)
        );
        Assert.Empty(await passing.InvokeAsync<LiveAngle[]>("Course", session, TestData.Cancellation));
        Assert.Contains((await passer.AskAsync<Page<StationView>>(HttpMethod.Get, "stations")).Items, station =>
            station is { Name: "Watched", IsInUse: true, OpenSessionId: null }
        );

        await clinic.Http.DeleteAsync($"patients/{patient}/team/watcher", TestData.Cancellation);
        await watcher.SendAsync(HttpMethod.Delete, $"me/tokens/{token.Token.Id}");
        await clinic.SendAsync<UserView>(HttpMethod.Patch, "users/passer", new UserChange(IsDisabled: true));
        await Task.WhenAll(
            CutAsync(programmed),
            CutAsync(passing),
            Wait.UntilAsync(
                async () => await updates.MoveNextAsync(),
                hasMore => !hasMore,
                "the live view to end",
                pauseMs: 0
            )
        );
        Assert.Equal(
            (HubConnectionState.Connected, SessionState.Recording),
            (watching.State, (await clinic.GetAsync<SessionView>($"sessions/{session}")).State)
        );

        var (silent, silentId) = await clinic.ConnectByHandAsync("Silent", new(SourceKind.Device, ["color"]));
        await using var closing = silent;
        await clinic.Http.DeleteAsync($"stations/{silentId}", TestData.Cancellation);
        await clinic.Http.DeleteAsync($"stations/{stationId}", TestData.Cancellation);
        await CutAsync(silent);
        Assert.Contains((await clinic.AssessmentAsync(session)).Caveats, caveat =>
            caveat.Contains("had not delivered everything")
        );
    }

    [Fact]
    public async Task SensorsThatAColleaguesPatientHasWornAreNoLongerAligned()
    {
        var (mine, theirs, station, now) = (
            await clinic.AddPatientAsync(new("Mine")),
            await clinic.AddPatientAsync(new("Theirs")),
            (await clinic.PairAsync("Straps")).StationId,
            DateTimeOffset.UtcNow
        );
        using var therapist = await Colleague.HireAsync(clinic, "aligner", Role.Therapist, mine);
        await using var db = clinic.OpenDatabase();
        Session Past(Guid patient, SessionPurpose purpose, int minutesAgo)
        {
            var session = db.Add(
                new Session
                {
                    PatientId = patient,
                    StationId = station,
                    Purpose = purpose,
                }
            ).Entity;
            session.Start(now.AddMinutes(-minutesAgo));
            session.Complete();
            return session;
        }

        var aligned = Past(mine, SessionPurpose.Alignment, 20);
        db.Add(
            new Calibration
            {
                Session = aligned,
                Kind = SessionPurpose.Alignment,
                IsUsable = true,
                MadeAt = now.AddMinutes(-19),
            }
        );
        await db.SaveChangesAsync(TestData.Cancellation);
        var caller = new Caller();
        caller.Become(
            (
                await db
                    .Passes.Include(pass => pass.User)
                    .FirstAsync(pass => pass.User!.UserName == "aligner", TestData.Cancellation)
            ).ToPrincipal(new Microsoft.AspNetCore.Http.DefaultHttpContext(), "Test")
        );
        await using var seen = HandLabDb.Open(clinic.ConnectionString, caller);
        Assert.NotNull(await seen.FindAlignmentAsync(aligned, now, TestData.Cancellation));
        Past(theirs, SessionPurpose.Assessment, 10);
        await db.SaveChangesAsync(TestData.Cancellation);
        Assert.Null(await seen.FindAlignmentAsync(aligned, now, TestData.Cancellation));
    }

    [Fact]
    public async Task TheAuditLogHasWhoDidWhatAndCannotBeChanged()
    {
        using var user = await Colleague.HireAsync(clinic, "audited", Role.Therapist);
        await user.SignInAsync("a wrong password");
        var patient = (await user.AskAsync<PatientView>(HttpMethod.Post, "patients", new PatientInput("Marlowe"))).Id;
        await user.SendAsync(HttpMethod.Put, $"patients/{patient}", new PatientInput("Marlowe", Diagnosis: "Sprain"));
        foreach (
            var path in new[]
            {
                $"patients/{patient}",
                $"patients/{patient}",
                $"/patients/{patient}",
                $"patients/{patient}/fhir.json",
                "patients?search=Marlowe",
                $"patients/{await clinic.AddPatientAsync(new("Other"))}",
            }
        )
        {
            await user.SendAsync(HttpMethod.Get, path);
        }

        await user.SendAsync(HttpMethod.Get, "audit");

        (AuditKind, string, string?)[] expected =
        [
            (AuditKind.SignIn, "Signed in with a password", null),
            (AuditKind.SignIn, "Was refused: The user name or password is wrong.", null),
            (AuditKind.Change, "Added a patient", "Marlowe"),
            (AuditKind.Change, "Changed a patient: diagnosis", "Marlowe"),
            (AuditKind.Read, "GET /api/v1/patients/{id}", "Marlowe"),
            (AuditKind.Read, "Page /patients/{Id}", "Marlowe"),
            (AuditKind.Export, "GET /api/v1/patients/{id}/fhir.json", "Marlowe"),
            (AuditKind.Read, "GET /api/v1/patients", null),
            (AuditKind.Refusal, "GET /api/v1/patients/{id}", "Other"),
            (AuditKind.Refusal, "GET /api/v1/audit", null),
        ];
        Assert.Equal(
            expected,
            (await clinic.GetAsync<Page<AuditView>>("audit?user=audited"))
                .Items.Reverse()
                .Select(entry => (entry.Kind, entry.What, entry.PatientName))
        );
        Assert.Equal(
            1,
            (
                await clinic.GetAsync<Page<AuditView>>($"audit?patient=marlowe&kind=export&from={Clinic.DaysAgo(1):O}")
            ).Total
        );
        await using var db = clinic.OpenDatabase();
        foreach (
            var tampering in new[] { "UPDATE audit_log SET what = ''", "DELETE FROM audit_log", "TRUNCATE audit_log" }
        )
        {
            Assert.Contains(
                "append-only",
                (
                    await Assert.ThrowsAsync<PostgresException>(() =>
                        db.Database.ExecuteSqlRawAsync(tampering, TestData.Cancellation)
                    )
                ).Message
            );
        }
    }

    [Fact]
    public async Task ARefusalStopsEveryWayOfRecordingUntilConsentIsGivenAgain()
    {
        var (patient, station) = (
            await clinic.AddPatientAsync(new("Unwilling")),
            (await clinic.PairAsync("Consent")).StationId
        );
        var link = await clinic.PostAsync<Server.Home.NewHomeLink>(
            $"patients/{patient}/home-links",
            new Server.Home.HomeLinkRequest(Side.Left, "thumb")
        );
        var waiting = await clinic.PostAsync<SessionView>("sessions", new SessionRequest(patient, Side.Left, station));
        await clinic.PostAsync<ConsentView[]>($"patients/{patient}/consents", new ConsentInput(false));
        (string, object?)[] ways =
        [
            ($"sessions/{waiting.Id}/start", null),
            ("sessions", new SessionRequest(patient, Side.Left, station)),
            ($"patients/{patient}/imports", new Server.Uploads.ImportRequest(Guid.Empty, Side.Left)),
            ($"patients/{patient}/home-links", new Server.Home.HomeLinkRequest(Side.Left, "thumb")),
        ];
        foreach (var (path, body) in ways)
            Assert.Contains("Consent", await clinic.RefusalAsync(HttpMethod.Post, path, body));
        using var phone = new Colleague(clinic, link.Url.Split('#')[1]);
        Assert.Equal(
            HttpStatusCode.Conflict,
            await phone.StatusAsync(HttpMethod.Post, "home/sessions", new { agrees = true })
        );
        Assert.Equal(
            [true, false],
            (await clinic.PostAsync<ConsentView[]>($"patients/{patient}/consents", new ConsentInput(true))).Select(
                consent => consent.IsGiven
            )
        );
        Assert.Contains("session open", await clinic.RefusalAsync(HttpMethod.Delete, $"patients/{patient}"));
        await clinic.Http.DeleteAsync($"sessions/{waiting.Id}", TestData.Cancellation);
        await clinic.Http.DeleteAsync(
            $"sessions/{(await clinic.PostAsync<SessionView>("sessions", new SessionRequest(patient, Side.Left, station))).Id}",
            TestData.Cancellation
        );
    }

    [Fact]
    public async Task TheSecondOfTwoEditorsDoesNotOverwriteTheFirst()
    {
        var path = $"patients/{await clinic.AddPatientAsync(new("Edited"))}";
        var seen = (await clinic.Http.GetAsync(path, TestData.Cancellation)).Headers.ETag!.Tag;
        async Task<HttpStatusCode> EditAsync(string diagnosis) =>
            (
                await clinic.Http.SendAsync(
                    new(HttpMethod.Put, path)
                    {
                        Headers = { { "If-Match", seen } },
                        Content = System.Net.Http.Json.JsonContent.Create(
                            new PatientInput("Edited", Diagnosis: diagnosis)
                        ),
                    }
                )
            ).StatusCode;
        Assert.Equal(
            (HttpStatusCode.OK, HttpStatusCode.Conflict),
            (await EditAsync("First"), await EditAsync("Second"))
        );
        Assert.Equal("First", (await clinic.GetAsync<PatientView>(path)).Diagnosis);
    }
}
