using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization;
using HandLab.Agent;
using HandLab.Kinematics;
using HandLab.Server.Api;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;

namespace HandLab.Benchmarks.Speed.Load;

/// <summary>The built server as a process, with its private PostgreSQL, and real agents that run in this one.</summary>
internal sealed class BenchClinic : IAsyncDisposable
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("handlab-load");
    private readonly CancellationTokenSource _closing = new();
    private readonly List<Task> _agents = [];
    private HttpClient _http = null!;

    public Process Server { get; private set; } = null!;

    public Uri Address { get; private set; } = new("http://127.0.0.1:0");

    public CookieContainer Cookies { get; } = new();

    public static async Task<BenchClinic> OpenAsync()
    {
        var clinic = new BenchClinic();
        var password = (await clinic.StartAsync()).Single(line => line.Contains("Password:")).Split(' ')[^1];
        clinic._http = new(new HttpClientHandler { CookieContainer = clinic.Cookies })
        {
            BaseAddress = new(clinic.Address, "api/v1/"),
        };
        (
            await clinic._http.PostAsJsonAsync("sign-in", new { UserName = "admin", Password = password })
        ).EnsureSuccessStatusCode();
        return clinic;
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await Task.WhenAll(_agents);
        await StopAsync();
        _closing.Dispose();
        _http.Dispose();
        _folder.Delete(recursive: true);
    }

    /// <summary>Returns what it printed until it was ready.</summary>
    public async Task<List<string>> StartAsync()
    {
        Server = BuiltCommand.Start(
            [],
            "serve",
            "--urls",
            Address.GetLeftPart(UriPartial.Authority),
            "--data",
            Path.Combine(_folder.FullName, "data")
        );
        List<string> printed = [];
        while (printed is not [.., var last] || !last.Contains("ready at"))
        {
            printed.Add(
                await Server.StandardOutput.ReadLineAsync() ?? throw new IOException("The server did not start.")
            );
        }

        Address = new(printed[^1].Split(' ')[^1]);
        return printed;
    }

    public async Task StopAsync()
    {
        using var signal = Process.Start("sh", ["-c", $"kill {Server.Id}"]);
        await Server.WaitForExitAsync();
    }

    public async Task<T> GetAsync<T>(string path) => (await _http.GetFromJsonAsync<T>(path, Json))!;

    public async Task<T> PostAsync<T>(string path, object? body = null) =>
        (
            await (await _http.PostAsJsonAsync(path, body, Json))
                .EnsureSuccessStatusCode()
                .Content.ReadFromJsonAsync<T>(Json)
        )!;

    public async Task<Guid> AddStationAsync(StampingCamera camera)
    {
        var (name, code) = ($"Station {_agents.Count}", (await PostAsync<PairingOffer>("stations/pairing-codes")).Code);
        _agents.Add(
            StationAgent.RunAsync(
                new(Address, code, name, _folder.CreateSubdirectory(name).FullName),
                camera,
                TextWriter.Null,
                _closing.Token
            )
        );
        while (true)
        {
            if (
                (await GetAsync<Page<StationView>>("stations?pageSize=500")).Items.SingleOrDefault(station =>
                    station.Name == name
                ) is
                { IsOnline: true } added
            )
            {
                return added.Id;
            }

            await Task.Delay(100);
        }
    }

    public async Task<Guid> OpenSessionAsync(Guid stationId, Subject subject = Subject.Wrist) =>
        (
            await PostAsync<SessionView>(
                "sessions",
                new SessionRequest(
                    (await PostAsync<PatientView>("patients", new PatientInput("Benchmark"))).Id,
                    Side.Right,
                    stationId
                )
                {
                    Subject = subject,
                }
            )
        ).Id;

    public Task StartSessionAsync(Guid id) => PostAsync<SessionView>($"sessions/{id}/start");

    public async Task AwaitStateAsync(Guid id, SessionState state)
    {
        while ((await GetAsync<SessionView>($"sessions/{id}")).State < state)
            await Task.Delay(500);
    }

    public string RecordingOf(Guid id) => Path.Combine(_folder.FullName, "data", "recordings", $"{id}.mcap");
}
