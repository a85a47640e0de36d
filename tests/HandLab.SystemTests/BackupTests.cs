using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using HandLab.Benchmarks;
using HandLab.Recordings.Mcap;
using HandLab.Server.Api;
using HandLab.Server.Backups;
using HandLab.Server.Calibrations;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;

namespace HandLab.SystemTests;

[Trait("Pace", "Unhurried")]
public class BackupTests
{
    private static readonly string Fixture = Path.Combine(
        SharedData.RepositoryRoot,
        "tests/HandLab.SystemTests/Fixtures/backup-1.zip"
    );

    [Fact]
    public async Task ABackupMadeDuringARecordingRestoresEveryRowAndFile()
    {
        await using var clinic = await Clinic.OpenAsync();
        var (patient, _, _) = await clinic.AddFullRecordAsync("Kept");
        var source = Recorded.TwoImus(seconds: 120);
        var (agent, stationId) = await clinic.ConnectAsync(
            "Busy",
            "--replay",
            ReadingList.Save(clinic.Folder["busy.mcap"], source)
        );
        await using var running = agent;
        var live = await clinic.RecordAsync(stationId);
        var stored = await Wait.UntilAsync(
            () => Task.FromResult(clinic.StoredPackets(live)),
            count => count > 20,
            "part of the recording"
        );
        await using (var copying = clinic.OpenDatabase())
        {
            await Microsoft.EntityFrameworkCore.RelationalDatabaseFacadeExtensions.OpenConnectionAsync(
                copying.Database,
                TestData.Cancellation
            );
            await DeletionLock.TakeAsync(copying, TestData.Cancellation);
            Assert.Contains(
                "backup is being made",
                await clinic.RefusalAsync(HttpMethod.Delete, $"patients/{patient}")
            );
        }

        var original = clinic.Folder["original"];
        Assert.Equal(
            0,
            (
                await HandLabProcess.RunAsync(
                    "backup",
                    "--data",
                    clinic.DataFolder,
                    "--out",
                    clinic.Folder["new folder"]
                )
            ).ExitCode
        );
        var backup = Assert.Single(Directory.GetFiles(clinic.Folder["new folder"], "handlab-*"));
        Assert.Contains(
            "replaces nothing",
            (await HandLabProcess.RunAsync("restore", backup, "--data", clinic.DataFolder)).Errors
        );
        agent.Kill();

        // Only the station's heartbeat goes on changing.
        static async Task<string[]> RowsAsync(Clinic clinic) =>
            [
                .. (await Visits.RowsAsync(clinic.ConnectionString)).Select(row =>
                    row.StartsWith("stations ", StringComparison.Ordinal) ? row[..45] : row
                ),
            ];
        string[] Files(string data) =>
            [
                .. Directory
                    .GetFiles($"{data}/keys")
                    .Concat(Directory.GetFiles($"{data}/recordings"))
                    .Where(path => !path.Contains($"{live}"))
                    .Order()
                    .Select(path =>
                        $"{Path.GetFileName(path)} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}"
                    ),
            ];
        var rows = await RowsAsync(clinic);
        await clinic.Server.StopAsync();
        Directory.Move(clinic.DataFolder, original);
        Assert.Equal(0, (await HandLabProcess.RunAsync("restore", backup, "--data", clinic.DataFolder)).ExitCode);
        await clinic.RestartAsync();
        var restored = (await RowsAsync(clinic)).ToLookup(row => row.Contains("Restored the backup"));
        Assert.Single(restored[true]);
        Assert.Equal(rows, restored[false]);
        Assert.Equal(2, Files(original).Length);
        Assert.Equal(Files(original), Files(clinic.DataFolder));

        // The old cookie still works, and what had been recorded can be assessed.
        await clinic.PostAsync<SessionView>($"sessions/{live}/end-without-station");
        await clinic.AssessmentAsync(live);
        Recorded.AssertHolds(new RecordingReader(clinic.RecordingPath(live)), source, whole: false);
        Assert.True(clinic.StoredPackets(live) >= stored);
    }

    [Fact]
    public async Task TheStoredBackupAndSpoolOfTheFirstFormatsStillOpen()
    {
        await using var clinic = new Clinic();
        Assert.Equal(0, (await HandLabProcess.RunAsync("restore", Fixture, "--data", clinic.DataFolder)).ExitCode);
        await clinic.StartAndSignInAsync("--reset-admin-password");
        var patient = Assert.Single((await clinic.GetAsync<Page<PatientView>>("patients")).Items);
        var sessions = (await clinic.GetAsync<Page<SessionView>>($"patients/{patient.Id}/sessions")).Items;
        Assert.Equal(("Stored Fixture", 2), (patient.Name, sessions.Count));
        var recorded = sessions.Single(session => session.Streams.Count > 0).Id;
        async Task<double> BendAsync() =>
            (await clinic.AssessmentAsync(recorded)).Measurements.Single(value => value.Measure == "bend").Value;
        Assert.Equal(40, await BendAsync(), 2.0);

        // Its caveats were stored as sentences alone.
        var stored = await clinic.AssessmentAsync(recorded);
        Assert.NotEmpty(stored.Caveats);
        Assert.Equal(stored.Caveats.Select(Messages.Message.Verbatim), stored.CaveatCodes);

        await clinic.PostAsync<SessionView>(
            $"sessions/{recorded}/revisions",
            new { reason = "From the stored recording" }
        );
        Assert.Equal(40, await BendAsync(), 2.0);
        (
            await clinic.Http.GetAsync($"patients/{patient.Id}/archive.zip", TestData.Cancellation)
        ).EnsureSuccessStatusCode();

        using var spool = Assert.Single(
            Agent.Spooling.SessionSpool.Recover(Path.Combine(Path.GetDirectoryName(Fixture)!, "spool-1"))
        );
        Assert.Equal(
            Enumerable.Range(0, 20).Select(index => (uint)index / 2),
            spool.NextBatch().Packets.Select(packet => packet.Sequence)
        );
    }

    [Fact]
    public async Task TheStoredCalibrationsOfTheFirstFormatStillOpen()
    {
        await using var clinic = new Clinic();
        Assert.Equal(
            0,
            (
                await HandLabProcess.RunAsync(
                    "restore",
                    Path.Combine(Path.GetDirectoryName(Fixture)!, "calibrations-1.zip"),
                    "--data",
                    clinic.DataFolder
                )
            ).ExitCode
        );
        await clinic.StartAndSignInAsync("--reset-admin-password");
        Task<CalibrationView> StoredAsync(string sessionId) =>
            clinic.GetAsync<CalibrationView>($"sessions/{sessionId}/calibration");

        Assert.Equal(
            BoardScene.Lens.Fx,
            (await StoredAsync("01a29807-4208-770c-8957-0e2a8348872e")).Lens!.Lens!.Fx,
            0.1
        );
        var correction = (await StoredAsync("01a29807-6f99-7135-8833-311defdb7fb2")).Sensors[1].Setting.Correction!;
        Assert.Equal(
            (1.0046917343821724, 0.01065712909561967),
            (correction.AccelerometerMatrix[0], correction.GyroscopeBias[2])
        );
        Assert.Equal(
            -0.11088365343557709,
            (await StoredAsync("01a29808-1c0a-742d-ae56-36cafe6df1c1")).Sensors[1].Setting.SegmentFromSensor![1]
        );

        var patient = (await clinic.GetAsync<Page<PatientView>>("patients")).Items.Single(found =>
            found.Name == "Calibrated Fixture"
        );
        var filmed = (await clinic.GetAsync<Page<SessionView>>($"patients/{patient.Id}/sessions")).Items.Single(
            session => session.Streams.Count > 0
        );
        Assert.True(await clinic.AssessmentAsync(filmed.Id) is { SignedBy: "admin", Palm: not null });
    }

    [Fact]
    public async Task ADatabaseElsewhereIsRestoredIntoAndBackedUp()
    {
        using var folder = new ScratchFolder();
        await using var postgres = await Server.Database.PrivatePostgres.StartAsync(
            Recordings.PrivateFiles.CreateFolder(folder["host"])
        );
        string Database(string name) => $"{postgres.ConnectionString};Database={name}";
        async Task<(int ExitCode, string Errors)> RunAsync(string database, params string[] arguments)
        {
            await using var command = new HandLabProcess(arguments, Database(database));
            return (await command.ExitCodeAsync(), command.Errors);
        }

        Assert.Equal(0, (await RunAsync("first", "restore", Fixture, "--data", folder["first"])).ExitCode);
        Assert.Equal(
            0,
            (await RunAsync("first", "backup", "--data", folder["first"], "--out", folder["again.zip"])).ExitCode
        );
        Assert.Contains(
            "replaces nothing",
            (await RunAsync("first", "restore", folder["again.zip"], "--data", folder["second"])).Errors
        );
        Assert.Equal(
            0,
            (await RunAsync("second", "restore", folder["again.zip"], "--data", folder["second"])).ExitCode
        );

        async Task<string[]> RowsAsync(string name) =>
            [
                .. (await Visits.RowsAsync(Database(name))).Where(row =>
                    !row.StartsWith("audit", StringComparison.Ordinal)
                ),
            ];
        Assert.Contains(await RowsAsync("second"), row => row.Contains("Stored Fixture"));
        Assert.Equal(await RowsAsync("first"), await RowsAsync("second"));
        Assert.Equal(
            File.ReadAllBytes(Directory.GetFiles(folder["first/recordings"]).Single()),
            File.ReadAllBytes(Directory.GetFiles(folder["second/recordings"]).Single())
        );
        Assert.False(Directory.Exists(folder["second/postgres"]));
    }

    [Theory]
    [InlineData("formatVersion", "2", "newer HandLab")]
    [InlineData("migration", "\"29990101000000_Future\"", "newer HandLab")]
    [InlineData("postgresVersion", "99", "Install PostgreSQL 99")]
    [InlineData("sha256", """{"database.dump":"00"}""", "has changed since")]
    [InlineData("sha256", """{"../escaped.txt":"00","database.dump":"00"}""", "a file that no backup has")]
    [InlineData("sha256", "null", "is damaged")]
    public async Task ABackupThatCannotBeTrustedIsRefusedAndLeavesNothing(string field, string value, string advice)
    {
        using var folder = new ScratchFolder();
        File.Copy(Fixture, folder["changed.zip"]);
        using (var zip = ZipFile.Open(folder["changed.zip"], ZipArchiveMode.Update))
        using (var content = zip.GetEntry("manifest.json")!.Open())
        {
            var manifest = JsonNode.Parse(content)!;
            manifest[field] = JsonNode.Parse(value);
            content.SetLength(0);
            content.Write(System.Text.Encoding.UTF8.GetBytes(manifest.ToJsonString()));
        }

        Assert.Contains(
            advice,
            (
                await Assert.ThrowsAsync<Recordings.BadInputException>(() =>
                    Restore.RunAsync(folder["changed.zip"], folder["data"], null, TestData.Cancellation)
                )
            ).Message
        );
        Assert.Empty(
            Directory
                .GetFiles(folder[""], "*", SearchOption.AllDirectories)
                .Select(Path.GetFileName)
                .Except(["changed.zip", "lock"])
        );
    }
}
