using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization;
using HandLab.Benchmarks;
using HandLab.Kinematics;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Wire;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Database;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using HandLab.Server.Uploads;
using HandLab.Tests.Support;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.DependencyInjection;

namespace HandLab.SystemTests.Support;

/// <summary>A real server with its private PostgreSQL on a folder of its own, and a signed-in client of its API.</summary>
public class Clinic : IAsyncLifetime
{
    internal static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    internal ScratchFolder Folder { get; } = new();
    internal CookieContainer Cookies { get; } = new();
    internal HandLabProcess Server { get; private set; } = null!;
    internal HttpClient Http { get; private set; } = null!;
    internal string Url { get; private set; } = "http://127.0.0.1:0";
    internal string UserName { get; private set; } = "";
    internal string Password { get; private set; } = "";
    internal string Command { get; init; } = "serve";
    internal Dictionary<string, string?> Settings { get; init; } = [];

    internal string DataFolder
    {
        get => field ?? Folder["data"];
        init;
    }
    internal string PostgresLockFile => Path.Combine(DataFolder, "postgres/cluster/postmaster.pid");

    internal string DatabaseAddress =>
        $"Host=127.0.0.1;Port={File.ReadLines(PostgresLockFile).ElementAt(3)};Database=handlab;Username=handlab;Pooling=false";
    internal string ConnectionString =>
        $"{DatabaseAddress};Password={File.ReadAllText(Path.Combine(DataFolder, "postgres-password"))}";

    internal static async Task<Clinic> OpenAsync(string command = "serve")
    {
        var clinic = new Clinic { Command = command };
        await clinic.InitializeAsync();
        return clinic;
    }

    public async ValueTask InitializeAsync() => await StartAndSignInAsync();

    internal async Task StartAndSignInAsync(params string[] options)
    {
        await StartAsync(options);
        await SignInWithPasswordOfAsync(Server);
    }

    internal async Task SignInWithPasswordOfAsync(HandLabProcess printer)
    {
        (UserName, Password) = (
            await printer.ExpectAsync(@"User name: +(\S+)"),
            await printer.ExpectAsync(@"Password: +(\S+)")
        );
        Http = new(new HttpClientHandler { CookieContainer = Cookies }) { BaseAddress = new($"{Url}/api/v1/") };
        await SignInAsync();
    }

    internal async Task SignInAsync() =>
        (await Http.PostAsJsonAsync("sign-in", new { UserName, Password })).EnsureSuccessStatusCode();

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await Server.DisposeAsync();

        // A killed server leaves its PostgreSQL running. Another start and stop takes it down.
        if (File.Exists(PostgresLockFile))
            await (await StartAsync()).DisposeAsync();
        Http?.Dispose();
        Folder.Dispose();
    }

    /// <summary>After the first time, on the same address.</summary>
    internal async Task<HandLabProcess> StartAsync(params string[] options)
    {
        Server = new([Command, "--urls", Url, "--data", DataFolder, .. options], environment: Settings);
        Url = await Server.ExpectAsync(@"ready at (\S+)/");
        return Server;
    }

    internal async Task RestartAsync(params string[] options)
    {
        await Server.DisposeAsync();
        await StartAsync(options);
    }

    internal async Task<T> GetAsync<T>(string path) => (await Http.GetFromJsonAsync<T>(path, Json))!;

    internal async Task<T> SendAsync<T>(HttpMethod method, string path, object? body = null)
    {
        using var response = await Http.SendAsync(
            new(method, path) { Content = JsonContent.Create(body, options: Json) }
        );
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
        return (await response.Content.ReadFromJsonAsync<T>(Json))!;
    }

    internal Task<T> PostAsync<T>(string path, object? body = null) => SendAsync<T>(HttpMethod.Post, path, body);

    /// <summary>Sends a request that must be refused, and returns the reason that was given.</summary>
    internal async Task<string> RefusalAsync(HttpMethod method, string path, object? body = null)
    {
        using var response = await Http.SendAsync(
            new(method, path) { Content = body as HttpContent ?? JsonContent.Create(body, options: Json) }
        );
        Assert.InRange((int)response.StatusCode, 400, 499);
        return (await response.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("detail").GetString()!;
    }

    internal async Task<T> PostFileAsync<T>(string path, byte[] file)
    {
        using var response = await Http.PostAsync(path, new ByteArrayContent(file));
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
        return (await response.Content.ReadFromJsonAsync<T>(Json))!;
    }

    internal async Task<Guid> AddPatientAsync(PatientInput input) =>
        (await PostAsync<PatientView>("patients", input)).Id;

    internal async Task<Guid> TypeAsync(Guid patientId, int daysAgo, Side side, params TypedReading[] readings) =>
        (
            await PostAsync<SessionView>(
                $"patients/{patientId}/readings",
                new ReadingsRequest(side, readings, DaysAgo(daysAgo))
            )
        ).Id;

    /// <summary>Uploads a recording, and waits for its assessment.</summary>
    internal async Task<AssessmentView> ImportAsync(
        Guid patientId,
        Recordings.Streams.IReadingSource source,
        string protocol,
        int daysAgo = 0
    )
    {
        var upload = await PostFileAsync<UploadView>(
            "uploads?name=.mcap",
            await File.ReadAllBytesAsync(ReadingList.Save(Folder[$"{Guid.NewGuid()}.mcap"], source))
        );
        return await AssessmentAsync(
            (
                await PostAsync<SessionView>(
                    $"patients/{patientId}/imports",
                    new ImportRequest(upload.Id, Side.Right, protocol, RecordedOn: DaysAgo(daysAgo))
                )
            ).Id
        );
    }

    internal static DateOnly DaysAgo(int days) => DateOnly.FromDateTime(DateTime.Now).AddDays(-days);

    /// <summary>Starts an agent, pairing it if it is new, and waits until the server sees it.</summary>
    internal async Task<(HandLabProcess Agent, Guid StationId)> ConnectAsync(string name, params string[] source) =>
        await ConnectAsync(name, null, source);

    internal async Task<(HandLabProcess Agent, Guid StationId)> ConnectAsync(string name, Bench? bench, string[] source)
    {
        string[] pairing = Directory.Exists(Folder[name])
            ? []
            :
            [
                "--server",
                Url,
                "--code",
                (await PostAsync<PairingOffer>("stations/pairing-codes")).Code,
                "--name",
                name,
            ];
        var agent = new HandLabProcess(
            ["agent", .. pairing, "--data", Folder[name], .. source],
            environment: bench?.Environment
        );
        await agent.ExpectAsync("Connected to");
        return (
            agent,
            (await GetAsync<Page<StationView>>("stations")).Items.Single(station => station.Name == name).Id
        );
    }

    internal async Task<PairingResult> PairAsync(string name) =>
        await PostAsync<PairingResult>(
            "stations/pair",
            new PairingRequest((await PostAsync<PairingOffer>("stations/pairing-codes")).Code, name)
        );

    /// <summary>Pairs a station that the test itself speaks for.</summary>
    internal async Task<(HubConnection Hub, Guid StationId)> ConnectByHandAsync(
        string name,
        Recordings.Streams.SourceInfo source
    )
    {
        var paired = await PairAsync(name);
        var hub = await OpenIngestAsync(paired.Key);
        await hub.InvokeAsync<Assignment?>(
            IngestProtocol.Report,
            new StationReport(IngestProtocol.Version, source),
            TestData.Cancellation
        );
        return (hub, paired.StationId);
    }

    internal async Task<HubConnection> OpenIngestAsync(string key)
    {
        var hub = new HubConnectionBuilder()
            .WithUrl($"{Url}/{IngestProtocol.HubPath}", http => http.Headers["Authorization"] = $"Bearer {key}")
            .AddMessagePackProtocol()
            .Build();
        await hub.StartAsync(TestData.Cancellation);
        return hub;
    }

    internal async Task<Guid> RecordAsync(Guid stationId, SensorSetup? setup = null)
    {
        var patient = await PostAsync<PatientView>("patients", new PatientInput("Test Patient"));
        var session = await PostAsync<SessionView>("sessions", new SessionRequest(patient.Id, Side.Right, stationId));
        await SendAsync<SessionView>(HttpMethod.Put, $"sessions/{session.Id}/setup", setup ?? new());
        return (await PostAsync<SessionView>($"sessions/{session.Id}/start")).Id;
    }

    internal async Task<AssessmentView> AssessmentAsync(Guid sessionId)
    {
        await Wait.UntilAsync(
            () => GetAsync<SessionView>($"sessions/{sessionId}"),
            session => session.State == SessionState.Completed,
            "the analysis"
        );
        return await GetAsync<AssessmentView>($"sessions/{sessionId}/assessment");
    }

    internal async Task<RecordingReader> DownloadAsync(Guid sessionId)
    {
        await File.WriteAllBytesAsync(
            Folder["download.mcap"],
            await Http.GetByteArrayAsync($"sessions/{sessionId}/recording")
        );
        return new(Folder["download.mcap"]);
    }

    /// <summary>Works on the server's database behind its back.</summary>
    internal HandLabDb OpenDatabase() => HandLabDb.Open(ConnectionString);

    internal string RecordingPath(Guid sessionId) => Path.Combine(DataFolder, "recordings", $"{sessionId}.mcap");

    internal int StoredPackets(Guid sessionId) =>
        StoredBytes(sessionId) == 0 ? 0 : new RecordingReader(RecordingPath(sessionId)).ReadPackets().Count();

    internal long StoredBytes(Guid sessionId) =>
        new FileInfo(RecordingPath(sessionId)) is { Exists: true } file ? file.Length : 0;
}
