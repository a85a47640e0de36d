using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Calibrations;
using HandLab.Server.Dashboard;
using HandLab.Server.Database;
using HandLab.Server.Exports;
using HandLab.Server.Hands;
using HandLab.Server.History;
using HandLab.Server.Home;
using HandLab.Server.Ingest;
using HandLab.Server.Live;
using HandLab.Server.Patients;
using HandLab.Server.Queries;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using HandLab.Server.Uploads;

namespace HandLab.Server.Hosting;

/// <summary>The server's parts and routes, at a glance.</summary>
internal static class Composition
{
    public static void AddHandLab(this WebApplicationBuilder builder, ServerOptions options, string connectionString)
    {
        var services = builder.Services.AddSingleton(options).AddSingleton(TimeProvider.System);
        services.AddDbContextFactory<HandLabDb>(database => HandLabDb.Configure(database, connectionString));
        services.AddAccess(options);
        services.AddApi();
        services.AddRazorComponents().AddInteractiveServerComponents();
        services.AddSignalR().AddMessagePackProtocol().AddHubOptions<IngestHub>(hub => hub.MaximumReceiveMessageSize = Recordings.Limits.MessageBytes);

        services.AddSingleton<StationRegistry>().AddSingleton<StationPictures>().AddSingleton<SessionControl>().AddSingleton<SessionPictures>();
        services.AddSingleton<RecordingStore>().AddSingleton<LiveFeed>().AddSingleton<SetupPreview>();
        services.AddSingleton<UploadStore>().AddSingleton<SessionImport>().AddSingleton<ReviewDesk>().AddMemoryCache();
        services.AddSingleton<HomeLinks>().AddScoped<HomeVisit>();
        services.AddWorker<RecorderService>().AddWorker<LiveService>().AddWorker<AnalysisService>().AddWorker<AbsenceWatch>();
    }

    public static void MapHandLab(this WebApplication app)
    {
        app.UseErrorResponses();
        app.UseBrowserGuards();

        // Scripts and styles hold no data, and the sign-in page needs them.
        app.UseStaticFiles(DashboardAssets.Options);
        app.UseRouting().UseRateLimiter().UseAuthentication().UseAuthorization().UseAntiforgery();

        app.MapGet("/health/ready", async (HandLabDb db, CancellationToken cancellation) =>
            await db.Database.CanConnectAsync(cancellation) ? Results.Text("ready") : Results.Text("The database does not answer.", statusCode: 503))
            .AllowAnonymous().ExcludeFromDescription();
        app.MapGet("/", () => Results.LocalRedirect("/patients")).ExcludeFromDescription();
        app.MapOpenApi();
        app.MapGroup("/api/v1").MapAccess().MapPatients().MapStations().MapSessions().MapUploads().MapProtocols().MapAssessments().MapCalibrations()
            .MapHome().MapReview().MapHistory().MapHands().MapQueries().MapExports();
        app.MapHub<IngestHub>(Recordings.Wire.IngestProtocol.HubPath);
        app.MapHub<LiveHub>(LiveHub.Path);
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode(blazor => blazor.ContentSecurityFrameAncestorsPolicy = null);
    }

    private static IServiceCollection AddWorker<T>(this IServiceCollection services)
        where T : BackgroundService => services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());
}
