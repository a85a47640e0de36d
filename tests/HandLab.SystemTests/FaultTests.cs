using System.Diagnostics;
using System.Net.Http.Json;
using HandLab.Benchmarks;
using HandLab.Recordings.Mcap;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using HandLab.Server.Uploads;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using Microsoft.EntityFrameworkCore;

namespace HandLab.SystemTests;

/// <summary>One fault at a random moment of each recording. HANDLAB_FAULT_RUNS sets how many; the usual seven have one of each kind.</summary>
[Trait("Pace", "Unhurried")]
public sealed class FaultTests(Clinic clinic) : IClassFixture<Clinic>
{
    private const double Seconds = 3;

    private static readonly ReadingList Source = Recorded.TwoImus(Seconds);

    private enum Fault
    {
        KillServer,
        KillAgent,
        StopPostgres,
        CutConnection,
        FillDisk,
        FillAgentsDisk,
        FillDatabasesDisk,
    }

    public static TheoryData<int> Seeds =>
        [
            .. Enumerable.Range(
                0,
                int.TryParse(Environment.GetEnvironmentVariable("HANDLAB_FAULT_RUNS"), out var runs) ? runs : 7
            ),
        ];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task NothingAcknowledgedIsLostOrDoubledAndTheAnalysisRunsOnce(int seed)
    {
        var (fault, random, name) = ((Fault)(seed % 7), new Random(seed), $"Station {seed}");
        using var line = new Throttle(clinic);
        string[] options =
        [
            "agent",
            "--data",
            clinic.Folder[name],
            "--replay",
            ReadingList.Save(clinic.Folder[$"{seed}.mcap"], Source),
        ];
        await using var agent = new HandLabProcess([
            .. options,
            "--server",
            line.Url,
            "--code",
            (await clinic.PostAsync<PairingOffer>("stations/pairing-codes")).Code,
            "--name",
            name,
        ]);
        await agent.ExpectAsync("Connected to");
        var session = await clinic.RecordAsync(
            (await clinic.GetAsync<Server.Api.Page<StationView>>("stations?pageSize=500"))
                .Items.Single(station => station.Name == name)
                .Id
        );
        await Wait.UntilAsync(() => clinic.StoredPackets(session) > 0, "the first samples");

        // Some moments fall just after the end, on the closing of the file and the analysis.
        await Task.Delay(TimeSpan.FromSeconds(1.1 * Seconds * random.NextDouble()), TestData.Cancellation);
        var (stored, outage) = (clinic.StoredPackets(session), TimeSpan.FromSeconds(0.5 + random.NextDouble()));
        await InflictAsync(fault, agent, line, clinic.StoredBytes(session) + random.Next(200), outage);
        await using var returned = fault == Fault.KillAgent ? new HandLabProcess(options) : null;

        await Wait.UntilAsync(
            async () =>
                (await clinic.Http.GetAsync($"sessions/{session}/assessment")).IsSuccessStatusCode
                && Directory.GetDirectories(Path.Combine(clinic.Folder[name], "spool")).Length == 0,
            isDone => isDone,
            $"the assessment after {fault}"
        );
        var assessment = await clinic.AssessmentAsync(session);
        await using var db = clinic.OpenDatabase();
        Assert.Equal(1, await db.Assessments.CountAsync(made => made.SessionId == session, TestData.Cancellation));
        Assert.InRange(clinic.StoredPackets(session), stored, Source.Readings.Count);
        Recorded.AssertHolds(
            new RecordingReader(clinic.RecordingPath(session)),
            Source,
            whole: fault is not (Fault.KillAgent or Fault.FillAgentsDisk)
        );
        if (clinic.StoredPackets(session) < Source.Readings.Count)
        {
            Assert.Contains(assessment.Caveats, caveat =>
                caveat.Contains(fault == Fault.KillAgent ? "agent stopped" : "the disk at the station")
            );
        }

        Assert.Equal(SessionState.Completed, (await clinic.GetAsync<SessionView>($"sessions/{session}")).State);
    }

    [Fact]
    public async Task AnAnalysisThatFailsTouchesNoOther()
    {
        var patient = await clinic.AddPatientAsync(new("Two Visits"));
        var (broken, sound) = (
            await clinic.ImportAsync(patient, Source, "free"),
            await clinic.ImportAsync(patient, Source, "free")
        );
        await File.WriteAllTextAsync(clinic.RecordingPath(broken.SessionId), "not a recording", TestData.Cancellation);
        await Task.WhenAll(
            new[] { broken, sound }.Select(first =>
                clinic.PostAsync<SessionView>($"sessions/{first.SessionId}/revisions", new { })
            )
        );
        Assert.Contains("analysis failed", (await clinic.AssessmentAsync(broken.SessionId)).Failure);
        var again = await clinic.AssessmentAsync(sound.SessionId);
        Assert.Equal((2, Assert.Single(sound.Measurements)), (again.Revision, Assert.Single(again.Measurements)));
    }

    [Fact]
    public async Task WhatTheDatabaseRefusesLeavesNoFileAndNoEndlessAnalysis()
    {
        var (patient, recordings) = (
            await clinic.AddPatientAsync(new("Refused")),
            Path.Combine(clinic.DataFolder, "recordings")
        );
        var upload = await clinic.PostFileAsync<UploadView>(
            "uploads?name=.mcap",
            await File.ReadAllBytesAsync(ReadingList.Save(clinic.Folder["refused.mcap"], Source), TestData.Cancellation)
        );
        var (request, before) = (
            new ImportRequest(upload.Id, Kinematics.Side.Right),
            Directory.GetFiles(recordings).Order().ToArray()
        );
        await using var db = clinic.OpenDatabase();
        Task ExecuteAsync(string sql) => db.Database.ExecuteSqlRawAsync(sql, TestData.Cancellation);
        await ExecuteAsync(
            $"ALTER TABLE sessions ADD CONSTRAINT refuse CHECK (patient_id <> '{patient}'); ALTER TABLE measurements ADD CHECK (patient_id <> '{patient}')"
        );
        Assert.False(
            (
                await clinic.Http.PostAsJsonAsync(
                    $"patients/{patient}/imports",
                    request,
                    Clinic.Json,
                    TestData.Cancellation
                )
            ).IsSuccessStatusCode
        );
        Assert.Equal(before, Directory.GetFiles(recordings).Order());

        // The upload is its sender's alone, and is still there for another try.
        using var colleague = await Colleague.HireAsync(clinic, "colleague", Server.Access.Role.Therapist, patient);
        Assert.Equal(
            System.Net.HttpStatusCode.NotFound,
            await colleague.StatusAsync(HttpMethod.Post, $"patients/{patient}/imports", request)
        );
        await ExecuteAsync("ALTER TABLE sessions DROP CONSTRAINT refuse");
        Assert.Contains(
            "analysis failed",
            (
                await clinic.AssessmentAsync(
                    (await clinic.PostAsync<SessionView>($"patients/{patient}/imports", request)).Id
                )
            ).Failure
        );
    }

    [Fact]
    public async Task ASessionWhosePageWasClosedIsEndedAndOneThatRunsOnIsStopped()
    {
        var (patient, now) = (await clinic.AddPatientAsync(new("Gone Away")), DateTimeOffset.UtcNow);
        await using var db = clinic.OpenDatabase();
        Guid Recording(StationKind kind, int silentMinutes, int startedMinutesAgo)
        {
            var session = db.Add(
                new Session
                {
                    PatientId = patient,
                    Station = new()
                    {
                        Name = "Page",
                        Kind = kind,
                        LastSeenAt = now.AddMinutes(-silentMinutes),
                    },
                }
            ).Entity;
            session.Start(now.AddMinutes(-startedMinutesAgo));
            return session.Id;
        }

        Guid[] sessions =
        [
            Recording(StationKind.Home, 4, 4),
            Recording(StationKind.Home, 0, 6),
            Recording(StationKind.Browser, 0, 121),
            Recording(StationKind.Browser, 4, 6),
        ];
        await db.SaveChangesAsync(TestData.Cancellation);
        SessionState[] expected =
        [
            SessionState.Completed,
            SessionState.Stopping,
            SessionState.Stopping,
            SessionState.Recording,
        ];
        await Wait.UntilAsync(
            () => Task.WhenAll(sessions.Select(id => clinic.GetAsync<SessionView>($"sessions/{id}"))),
            views => views.Select(view => view.State).SequenceEqual(expected),
            "the next round"
        );
        Assert.Equal(
            Recordings.Wire.EndReason.StationLost,
            (await clinic.GetAsync<SessionView>($"sessions/{sessions[0]}")).EndReason
        );
    }

    private static void Run(string command)
    {
        using var process = Process.Start("sh", ["-c", command]);
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
    }

    /// <summary>A limit on the size of files stands in for a full disk: a write stops half-way, and the next ones fail. A process may end meanwhile.</summary>
    private static async Task FillDiskAsync(Func<string> processIds, long roomBytes, TimeSpan outage)
    {
        // Only a process's own account may limit it, and PostgreSQL never runs as root.
        const string limit =
            "setpriv $(stat --format='--reuid %u --regid %g' /proc/$id) --keep-groups prlimit --pid $id";
        Run($"for id in {processIds()}; do {limit} --fsize={roomBytes}: && limited=yes; done; test $limited");
        await Task.Delay(outage, TestData.Cancellation);
        Run($"for id in {processIds()}; do {limit} --fsize=unlimited:; done; true");
    }

    private async Task InflictAsync(Fault fault, HandLabProcess agent, Throttle line, long roomBytes, TimeSpan outage)
    {
        switch (fault)
        {
            case Fault.KillServer:
                clinic.Server.Kill();
                await clinic.RestartAsync();
                break;
            case Fault.KillAgent:
                agent.Kill();
                break;
            case Fault.StopPostgres:
                // QUIT is its immediate shutdown, after which it must recover from its log.
                Run($"kill -QUIT {File.ReadLines(clinic.PostgresLockFile).First()}");
                await Task.Delay(outage, TestData.Cancellation);
                await Wait.UntilAsync(
                    () => clinic.Http.GetAsync("patients"),
                    answer => answer.IsSuccessStatusCode,
                    "the server to start its database again"
                );
                break;
            case Fault.CutConnection:
                line.Cut();
                await Task.Delay(outage, TestData.Cancellation);
                line.Mend();
                break;
            case Fault.FillDisk:
                await FillDiskAsync(() => $"{clinic.Server.Id}", roomBytes, outage);
                break;
            case Fault.FillAgentsDisk:
                await FillDiskAsync(() => $"{agent.Id}", roomBytes % 200, outage);
                break;
            case Fault.FillDatabasesDisk:
                // Its log cannot be written, which stops it.
                var postgres = File.ReadLines(clinic.PostgresLockFile).First();
                await FillDiskAsync(() => $"{postgres} $(cat /proc/{postgres}/task/*/children)", roomBytes, 2 * outage);
                await Wait.UntilAsync(
                    () => clinic.Http.GetAsync("patients"),
                    answer => answer.IsSuccessStatusCode,
                    "the database to work again"
                );
                break;
        }
    }
}
