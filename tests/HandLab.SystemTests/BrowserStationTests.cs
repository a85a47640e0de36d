using System.Net;
using System.Net.Http.Json;
using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Api;
using HandLab.Server.Home;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using HandLab.Tracking.Media;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace HandLab.SystemTests;

/// <summary>Chromium's fake camera plays a real hand.</summary>
[Collection(typeof(SharedClinic))]
public class BrowserStationTests(Clinic clinic)
{
    private static readonly SourceInfo OneCamera = new(SourceKind.Device, ["color"]);

    [Fact]
    public async Task ATherapistAssessesWithTheLaptopsOwnCamera()
    {
        await using var browser = await Browsers.WithCameraAsync(Film());
        await using var therapist = await Therapist.SignInAsync(
            clinic,
            $"/patients/{await clinic.AddPatientAsync(new("Laptop Only"))}/sessions/new?protocol=finger-rom&side=right",
            browser
        );
        await therapist.ClickAsync("Use this camera");
        await therapist.SeeElementAsync("[data-video][data-points='21']");
        await therapist.AssertPageIsSoundAsync();
        await therapist.Page.Locator(".page-head .large").ClickAsync();
        await therapist.SeeClockPassAsync(4);

        // A restarted server has forgotten the page. The recording goes on all the same, and can be stopped.
        await clinic.RestartAsync();
        await therapist.Page.Locator(".own-camera button").ClickAsync();
        await therapist.SeeReplayAsync();

        var assessment = await clinic.AssessmentAsync(therapist.IdInAddress);
        Assert.Contains(assessment.Measurements, value =>
            value is { Joint: "index_pip", Method: "fingers-no-depth", Source: SourceKind.Device }
        );
        Assert.Equal(
            EndReason.Stopped,
            (await clinic.GetAsync<SessionView>($"sessions/{assessment.SessionId}")).EndReason
        );
        Assert.DoesNotContain((await clinic.GetAsync<Page<StationView>>("stations")).Items, station =>
            station.Name == "Browser camera"
        );
        Assert.Equal(
            0,
            await therapist.Page.EvaluateAsync<int>(
                "localStorage.length + document.querySelectorAll('.own-camera').length"
            )
        );
    }

    [Fact]
    public async Task APatientAtHomeIsGuidedOverASlowLinkThatDropsAndNothingIsLost()
    {
        var patientId = await clinic.AddPatientAsync(new("Home Zoë", AffectedSide: Side.Right));
        var link = await clinic.PostAsync<NewHomeLink>(
            $"patients/{patientId}/home-links",
            new HomeLinkRequest(Side.Right, "finger-rom")
        );
        using var line = new Throttle(clinic) { BytesPerSecond = 30_000 };
        await using var browser = await Browsers.WithCameraAsync(Film());
        await using var patient = await Visitor.OnPhoneAsync(link.Url.Replace(clinic.Url, line.Url), browser);
        await patient.Page.GetByLabel("I agree to be recorded").CheckAsync();
        await patient.AssertPageIsSoundAsync();
        Assert.DoesNotContain("Zoë", await patient.Page.ContentAsync());
        await patient.ClickAsync("Turn on the camera");
        await patient.SeeAsync("The camera sees your right hand well");
        await patient.AssertPageIsSoundAsync();
        await patient.Page.Locator("[data-start]").ClickAsync();
        await patient.SeeElementAsync("[data-recording]");

        // The server falls behind, and the prompts go on without it.
        var session = Assert.Single((await clinic.GetAsync<Page<SessionView>>($"patients/{patientId}/sessions")).Items);
        await patient.SeeAsync("Step 2 of 2");
        line.Cut();
        await patient.SeeAsync("The connection is gone");
        await patient.ClickAsync("Stop");
        await patient.SeeAsync("Waiting for a connection");
        var arrived = (await clinic.DownloadAsync(session.Id)).Read().Count();

        // The page is closed with frames unsent, and opened again.
        patient.Page.Dialog += (_, dialog) => _ = dialog.AcceptAsync();
        await patient.Page.GotoAsync("about:blank");
        line.BytesPerSecond = double.PositiveInfinity;
        line.Mend();
        await patient.Page.GotoAsync(link.Url.Replace(clinic.Url, line.Url));
        await patient.SeeAsync("Your last recording is sent");

        var assessment = await clinic.AssessmentAsync(session.Id);
        var frames = (await clinic.DownloadAsync(session.Id)).ReadPackets().ToArray();
        Assert.True(frames.Length > arrived && session.ConsentedAt is not null);
        Assert.Equal(Enumerable.Range(0, frames.Length), frames.Select(frame => (int)frame.Sequence));
        Assert.True(
            frames[^5..].Average(frame => frame.Reading.Payload.Length)
                < 0.8 * frames[..5].Average(frame => frame.Reading.Payload.Length),
            "The pictures were not made smaller."
        );
        Assert.Contains(assessment.Measurements, value => value.Joint == "index_pip");
        Assert.Contains(assessment.Caveats, caveat => caveat.StartsWith("Recorded at home", StringComparison.Ordinal));
        Assert.Contains(assessment.Caveats, caveat => caveat.Contains("of its 2 steps"));

        // A link for the other hand does not take this one, and leaves nothing behind when the patient gives up.
        await patient.Page.GotoAsync(
            (
                await clinic.PostAsync<NewHomeLink>(
                    $"patients/{patientId}/home-links",
                    new HomeLinkRequest(Side.Left, "thumb")
                )
            ).Url.Replace(clinic.Url, line.Url)
        );
        await patient.Page.GetByLabel("I agree to be recorded").CheckAsync();
        await patient.ClickAsync("Turn on the camera");
        await patient.SeeAsync("This looks like the other hand");
        await patient.ClickAsync("Stop");
        await Wait.UntilAsync(
            () => clinic.GetAsync<Page<SessionView>>($"patients/{patientId}/sessions"),
            sessions => sessions.Items.Count == 1,
            "the session to be cancelled"
        );
    }

    [Fact]
    public async Task ABlockedCameraPlainHttpAndARevokedLinkAreExplained()
    {
        await using var therapist = await Therapist.SignInAsync(
            clinic,
            $"/patients/{await clinic.AddPatientAsync(new("Link Holder", AffectedSide: Side.Left))}"
        );
        await therapist.ChooseAsync("Add", "Make a link for home");
        await therapist.ClickAsync("Make the link");
        var url = (await therapist.Page.Locator("[data-link]").TextContentAsync())!;
        await therapist.AssertPageIsSoundAsync();
        using var code = CameraFrame.DecodePhotograph(
            Convert.FromBase64String(
                (await therapist.Page.GetByAltText("The link as a QR code").GetAttributeAsync("src"))!.Split(',')[1]
            )
        )!;
        var pixels = new ZXing.RGBLuminanceSource(
            System.Runtime.InteropServices.MemoryMarshal.AsBytes(code.AsSpan<OpenCvSharp.Vec3b>()).ToArray(),
            code.Width,
            code.Height
        );
        Assert.Equal(
            url,
            new ZXing.BarcodeReaderGeneric { Options = { PureBarcode = true } }
                .Decode(pixels)
                ?.Text
        );

        await using var patient = await Visitor.OnPhoneAsync(url);
        await patient.Page.GetByLabel("I agree to be recorded").CheckAsync();
        await patient.ClickAsync("Turn on the camera");
        await patient.SeeAsync("The camera is blocked for this page");
        await therapist.ClickAsync("Revoke");
        await therapist.SeeAsync("Revoked");
        await patient.ClickAsync("Try again");
        await patient.SeeAsync("This link does not work");
        await patient.Page.GotoAsync(url.Replace("127.0.0.1", Benchmarks.Chromium.PlainHost));
        await patient.SeeAsync("only if its address begins with https");
    }

    [Fact]
    public async Task ALinkTouchesOnlyItsOwnSessionAndStopsWhenRevokedOrExpired()
    {
        var patientId = await clinic.AddPatientAsync(new("Two Links"));
        async Task<(HomeLinkView Link, HttpClient Http)> MakeAsync()
        {
            var made = await clinic.PostAsync<NewHomeLink>(
                $"patients/{patientId}/home-links",
                new HomeLinkRequest(Side.Left, "open-close")
            );
            return (
                made.Link,
                new()
                {
                    BaseAddress = clinic.Http.BaseAddress,
                    DefaultRequestHeaders = { Authorization = new("Bearer", made.Url.Split('#')[1]) },
                }
            );
        }

        static async Task<HttpStatusCode> PostAsync(HttpClient http, string path, bool agrees = true) =>
            (await http.PostAsJsonAsync($"home/{path}", new HomeConsent(agrees))).StatusCode;
        var ((link, own), (_, other)) = (await MakeAsync(), await MakeAsync());
        Assert.Equal(HttpStatusCode.BadRequest, await PostAsync(own, "sessions", agrees: false));
        var id = (
            await (
                await own.PostAsJsonAsync("home/sessions", new HomeConsent(true), TestData.Cancellation)
            ).Content.ReadFromJsonAsync<HomeSession>(TestData.Cancellation)
        )!.Id;
        Assert.Equal(HttpStatusCode.NotFound, await PostAsync(other, $"sessions/{id}/start"));

        await using var hub = new HubConnectionBuilder()
            .WithUrl($"{clinic.Url}/{IngestProtocol.HubPath}", http =>
                http.Headers["Authorization"] = $"{own.DefaultRequestHeaders.Authorization}"
            )
            .AddMessagePackProtocol()
            .Build();
        await hub.StartAsync(TestData.Cancellation);
        await hub.InvokeAsync<Assignment?>(
            IngestProtocol.Report,
            new StationReport(IngestProtocol.Version, OneCamera),
            TestData.Cancellation
        );
        Assert.Equal(HttpStatusCode.NoContent, await PostAsync(own, $"sessions/{id}/start"));
        Assert.Equal(HttpStatusCode.Conflict, await PostAsync(own, "sessions"));
        var number = 0u;
        Task<Receipt> UploadAsync() =>
            hub.InvokeAsync<Receipt>(
                IngestProtocol.Upload,
                new Batch(id, OneCamera with { Notes = ["Trust me"] }, [new(number, new("color", number++, [1]))]),
                TestData.Cancellation
            );
        Assert.Null((await UploadAsync()).Refusal);

        await clinic.Http.DeleteAsync($"home-links/{link.Id}", TestData.Cancellation);

        // Its uploads are refused, and its connection is cut. Either may come first.
        await Wait.UntilAsync(
            () =>
                UploadAsync()
                    .ContinueWith(
                        upload => !upload.IsCompletedSuccessfully || upload.Result.Refusal is not null,
                        TaskScheduler.Default
                    ),
            isStopped => isStopped,
            "the uploads to stop"
        );
        await Wait.UntilAsync(() => hub.State == HubConnectionState.Disconnected, "the connection to be cut");
        Assert.DoesNotContain((await clinic.AssessmentAsync(id)).Caveats, caveat => caveat.Contains("Trust me"));
        Assert.Equal(HttpStatusCode.Unauthorized, await PostAsync(own, "sessions"));

        await using var db = clinic.OpenDatabase();
        await db
            .HomeLinks.Where(row => row.PatientId == patientId)
            .ExecuteUpdateAsync(
                row => row.SetProperty(expired => expired.ExpiresAt, DateTimeOffset.UtcNow),
                TestData.Cancellation
            );
        Assert.Equal(HttpStatusCode.Unauthorized, await PostAsync(other, "sessions"));
    }

    /// <summary>The clip's opening, at a webcam's size.</summary>
    private string Film()
    {
        if (!File.Exists(clinic.Folder["hand.mjpeg"]))
        {
            File.WriteAllBytes(
                clinic.Folder["hand.mjpeg"],
                [
                    .. new VideoFile(TestData.Shared("video/human_hand_video.mp4"))
                        .Frames()
                        .Take(200)
                        .SelectMany(frame =>
                        {
                            using OpenCvSharp.Mat whole = frame.Image,
                                small = whole.Resize(new OpenCvSharp.Size(640, 360));
                            return small.ImEncode(".jpg");
                        }),
                ]
            );
        }

        return clinic.Folder["hand.mjpeg"];
    }
}
