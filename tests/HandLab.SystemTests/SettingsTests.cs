using System.Net;
using HandLab.Recordings;
using HandLab.Server.Access;
using HandLab.Server.Assessments;
using HandLab.Server.Hosting;
using HandLab.Server.Sessions;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Configuration;

namespace HandLab.SystemTests;

/// <summary>What is off unless a clinic turns it on.</summary>
[Trait("Pace", "Unhurried")]
public class SettingsTests
{
    [Theory]
    [InlineData("HANDLAB_VIDEO_DAYS", "0")]
    [InlineData("HANDLAB_VIDEO_DAYS", "1.5")]
    [InlineData("HANDLAB_IDLE_MINUTES", "never")]
    [InlineData("HANDLAB_PUBLIC_URL", "clinic.example")]
    [InlineData("HANDLAB_OIDC_AUTHORITY", "http://id.example")]
    [InlineData("HANDLAB_OIDC_AUTHORITY", "https://id.example")]
    public void ASettingThatMakesNoSenseIsNamed(string name, string value) =>
        Assert.Contains(
            name,
            Assert
                .Throws<BadInputException>(() =>
                    ClinicSettings.Read(new ConfigurationBuilder().AddInMemoryCollection([new(name, value)]).Build())
                )
                .Message
        );

    [Fact]
    public async Task VideoExpiresAnOrganisationSignsInAndMetricsAreSent()
    {
        await using var neighbours = new Neighbours();
        await neighbours.StartAsync();
        await using var clinic = await Clinic.OpenAsync();
        var (old, recent) = (
            (await clinic.AddFullRecordAsync("Older")).Session,
            (await clinic.AddFullRecordAsync("Newer")).Session
        );
        await using (var db = clinic.OpenDatabase())
        {
            await db.Assessments.ExecuteUpdateAsync(
                row =>
                    row.SetProperty(
                        made => made.AnalysedAt,
                        made => made.AnalysedAt.AddDays(made.SessionId == recent ? -29 : -31)
                    ),
                TestData.Cancellation
            );
        }

        var before = await clinic.GetAsync<AssessmentView>($"sessions/{old}/assessment");
        var settings = clinic.Settings;
        (settings["HANDLAB_VIDEO_DAYS"], settings["HANDLAB_OIDC_AUTHORITY"], settings["HANDLAB_OIDC_CLIENT_ID"]) = (
            "30",
            neighbours.Url,
            "handlab"
        );
        (
            settings["OTEL_EXPORTER_OTLP_ENDPOINT"],
            settings["OTEL_EXPORTER_OTLP_PROTOCOL"],
            settings["OTEL_METRIC_EXPORT_INTERVAL"]
        ) = (neighbours.Url, "http/protobuf", "500");
        await clinic.RestartAsync();

        await Wait.UntilAsync(
            () => clinic.GetAsync<SessionView>($"sessions/{old}"),
            session => session.VideoExpiredAt is not null,
            "the video to expire"
        );
        Assert.Equal(
            (false, true),
            (File.Exists(clinic.RecordingPath(old)), File.Exists(clinic.RecordingPath(recent)))
        );
        Assert.Contains("expired", await clinic.RefusalAsync(HttpMethod.Post, $"sessions/{old}/revisions", new { }));
        Assert.NotEmpty(before.Measurements);
        Assert.Equal(before.Measurements, (await clinic.AssessmentAsync(old)).Measurements);

        await SignInThroughAsync(neighbours, clinic);

        await clinic.PostAsync<SessionView>($"sessions/{recent}/revisions", new { });
        await Wait.UntilAsync(
            () => neighbours.Metrics.Any(report => report.Contains("handlab.analysis.duration")),
            "metrics"
        );
        Assert.DoesNotContain(neighbours.Metrics, report => report.Contains($"{recent}") || report.Contains("Newer"));
    }

    private static async Task SignInThroughAsync(Neighbours provider, Clinic clinic)
    {
        static async Task<string> FollowAsync(Colleague browser, string address)
        {
            while ((await browser.Http.GetAsync(address)).Headers.Location is { } next)
                address = next.OriginalString;
            return address;
        }

        using var user = await Colleague.HireAsync(clinic, "connected", Role.Therapist);
        using var browser = new Colleague(clinic);
        Assert.Equal("/sign-in?organisation=unknown", await FollowAsync(browser, "/sign-in/organisation"));
        Assert.Equal("/account", await FollowAsync(user, "/account/organisation"));
        provider.SignsWithAnotherKey = true;
        Assert.Equal("/sign-in?organisation=failed", await FollowAsync(browser, "/sign-in/organisation"));
        (provider.SignsWithAnotherKey, provider.Subject) = (false, "another");
        Assert.Equal("/sign-in?organisation=unknown", await FollowAsync(browser, "/sign-in/organisation"));
        Assert.Equal(HttpStatusCode.Unauthorized, await browser.StatusAsync(HttpMethod.Get, "me"));
        provider.Subject = "someone";
        Assert.Equal("/patients", await FollowAsync(browser, "/sign-in/organisation"));
        Assert.Equal("connected", (await browser.AskAsync<UserView>(HttpMethod.Get, "me")).UserName);
        await clinic.SendAsync<UserView>(HttpMethod.Patch, "users/connected", new UserChange(IsDisabled: true));
        Assert.Equal("/sign-in?organisation=unknown", await FollowAsync(browser, "/sign-in/organisation"));
    }
}
