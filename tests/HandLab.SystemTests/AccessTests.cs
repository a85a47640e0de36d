using System.Net;
using System.Net.Http.Json;
using HandLab.Recordings.Wire;
using HandLab.Server.Stations;
using HandLab.SystemTests.Support;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class AccessTests(Clinic clinic)
{
    [Fact]
    public async Task AStrangerGetsOnlyWhatSigningInNeeds()
    {
        Assert.Equal(HttpStatusCode.Unauthorized, (await SendAsStrangerAsync("get", "/api/v1/unknown")).StatusCode);
        Assert.Equal("/sign-in", (await SendAsStrangerAsync("get", "/unknown")).Headers.Location?.AbsolutePath);
        Assert.Equal(HttpStatusCode.BadRequest, (await SendAsStrangerAsync("post", "/sign-in")).StatusCode);
        foreach (var asset in new[] { "/_framework/blazor.web.js", "/assets/site.css" })
            Assert.True((await SendAsStrangerAsync("get", asset)).Content.Headers.ContentLength > 1000);
        Assert.Equal(HttpStatusCode.OK, (await SendAsStrangerAsync("get", "/health/ready")).StatusCode);
    }

    [Fact]
    public async Task OnlyAPairedStationMayUseTheIngestHub()
    {
        const string negotiate = "/hubs/ingest/negotiate";
        var station = await clinic.PairAsync("Removed");
        Assert.Equal(HttpStatusCode.OK, (await SendAsStrangerAsync("post", negotiate, station.Key)).StatusCode);
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await clinic.Http.PostAsync(negotiate, null, TestContext.Current.CancellationToken)).StatusCode
        );
        await clinic.Http.DeleteAsync($"stations/{station.StationId}", TestContext.Current.CancellationToken);
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await SendAsStrangerAsync("post", negotiate, station.Key)).StatusCode
        );
    }

    [Fact]
    public async Task APairingCodeWorksOnceHoweverItIsTyped()
    {
        var code = (await clinic.PostAsync<PairingOffer>("stations/pairing-codes")).Code;
        await clinic.PostAsync<PairingResult>(
            "stations/pair",
            new PairingRequest(code.ToLowerInvariant().Replace('-', ' '), "First")
        );
        var (exitCode, _, errors) = await HandLabProcess.RunAsync(
            "agent",
            "--server",
            clinic.Url,
            "--code",
            code,
            "--simulate",
            "--data",
            clinic.Folder["second"]
        );
        Assert.Equal(2, exitCode);
        Assert.Contains("wrong, used or expired", errors);
    }

    [Fact]
    public async Task AnotherSiteCannotUseASignedInBrowser()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "stations/pairing-codes")
        {
            Headers = { { "Origin", "http://127.0.0.1:1" } },
        };
        Assert.Equal(
            HttpStatusCode.Forbidden,
            (await clinic.Http.SendAsync(request, TestContext.Current.CancellationToken)).StatusCode
        );
    }

    [Fact]
    public async Task SigningInNeverLeadsAwayAndSigningOutCloses()
    {
        await using var therapist = await Therapist.SignInAsync(clinic, "/sign-in?ReturnUrl=//127.0.0.1:1/");
        Assert.Equal($"{clinic.Url}/patients", therapist.Page.Url);
        await therapist.ClickAsync("Stations");
        await therapist.ClickAsync("Pair a station");
        await therapist.SeeAsync("--code");
        await therapist.AssertPageIsSoundAsync();
        await therapist.ClickAsync("Sign out");
        await therapist.SeeAsync("Sign in to HandLab");
        await therapist.AssertPageIsSoundAsync();
        Assert.Equal(401, (await therapist.Page.APIRequest.GetAsync($"{clinic.Url}/api/v1/patients")).Status);
    }

    private async Task<HttpResponseMessage> SendAsStrangerAsync(string method, string path, string? key = null)
    {
        using var stranger = new HttpClient(new HttpClientHandler { AllowAutoRedirect = false });
        stranger.DefaultRequestHeaders.Authorization = key is null ? null : new("Bearer", key);
        return await stranger.SendAsync(
            new(new(method.ToUpperInvariant()), clinic.Url + path) { Content = JsonContent.Create(new { }) }
        );
    }
}
