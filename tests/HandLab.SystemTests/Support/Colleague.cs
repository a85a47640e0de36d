using System.Net;
using System.Net.Http.Json;
using HandLab.Server.Access;
using Microsoft.AspNetCore.SignalR.Client;

namespace HandLab.SystemTests.Support;

/// <summary>Someone or something other than the first administrator, with a cookie or a key of their own. It follows no redirect.</summary>
internal sealed class Colleague : IDisposable
{
    private readonly Clinic _clinic;
    private readonly string? _key;

    /// <param name="key">Sent as a bearer token.</param>
    public Colleague(Clinic clinic, string? key = null)
    {
        (_clinic, _key) = (clinic, key);
        Http = new(new HttpClientHandler { CookieContainer = Cookies, AllowAutoRedirect = false })
        {
            BaseAddress = new($"{clinic.Url}/api/v1/"),
        };
        Http.DefaultRequestHeaders.Authorization = key is null ? null : new("Bearer", key);
    }

    public CookieContainer Cookies { get; } = new();
    public HttpClient Http { get; }
    public string Name { get; init; } = "";
    public string Password { get; init; } = "";

    public static async Task<Colleague> HireAsync(Clinic clinic, string name, Role role, params Guid[] patients)
    {
        var hired = new Colleague(clinic)
        {
            Name = name,
            Password = (await clinic.PostAsync<IssuedPassword>("users", new UserRequest(name, role))).Password,
        };
        foreach (var patient in patients)
            (await clinic.Http.PutAsync($"patients/{patient}/team/{name}", null)).EnsureSuccessStatusCode();
        Assert.Equal(HttpStatusCode.NoContent, await hired.SignInAsync());
        return hired;
    }

    public Task<HttpStatusCode> SignInAsync(string? password = null, string? code = null) =>
        StatusAsync(HttpMethod.Post, "sign-in", new Credentials(Name, password ?? Password, code));

    public Task<HttpResponseMessage> SendAsync(HttpMethod method, string path, object? body = null) =>
        Http.SendAsync(
            new(method, path) { Content = body as HttpContent ?? JsonContent.Create(body, options: Clinic.Json) }
        );

    public async Task<HttpStatusCode> StatusAsync(HttpMethod method, string path, object? body = null) =>
        (await SendAsync(method, path, body)).StatusCode;

    public async Task<T> AskAsync<T>(HttpMethod method, string path, object? body = null) =>
        (
            await (await SendAsync(method, path, body))
                .EnsureSuccessStatusCode()
                .Content.ReadFromJsonAsync<T>(Clinic.Json)
        )!;

    public Task<NewToken> MakeTokenAsync(Right scope) =>
        AskAsync<NewToken>(HttpMethod.Post, "me/tokens", new TokenRequest("Test", scope));

    public async Task<HubConnection> OpenLiveHubAsync()
    {
        var hub = new HubConnectionBuilder()
            .WithUrl($"{_clinic.Url}/hubs/live", http =>
                (http.Cookies, http.AccessTokenProvider) = (Cookies, () => Task.FromResult(_key))
            )
            .Build();
        await hub.StartAsync();
        return hub;
    }

    public void Dispose() => Http.Dispose();
}
