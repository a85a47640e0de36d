using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Audit;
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
using HandLab.Server.Privacy;
using HandLab.Server.Queries;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using HandLab.Server.Uploads;
using Microsoft.AspNetCore.SignalR;

namespace HandLab.Server.Hosting;

/// <summary>The server's parts and routes, at a glance.</summary>
internal static class Composition
{
    public static void AddHandLab(this WebApplicationBuilder builder, ServerOptions options, ClinicSettings settings, string connectionString)
    {
        var services = builder.Services.AddSingleton(options).AddSingleton(settings).AddSingleton(TimeProvider.System);
        services.AddDbContextFactory<HandLabDb>(database => HandLabDb.Configure(database, connectionString), ServiceLifetime.Scoped);
        services.AddAccess(options, settings);
        services.AddApi();
        services.AddTelemetry(builder.Configuration);
        services.AddRazorComponents().AddInteractiveServerComponents();
        services.AddSignalR().AddMessagePackProtocol().AddHubOptions<LiveHub>(Guard).AddHubOptions<IngestHub>(hub =>
        {
            Guard(hub);
            hub.MaximumReceiveMessageSize = Recordings.Limits.MessageBytes;
        });

        // Whatever reads the database for someone is scoped, and so sees only their patients.
        services.AddScoped<StationRegistry>().AddScoped<SessionControl>().AddScoped<SessionImport>().AddScoped<ReviewDesk>().AddScoped<HomeLinks>().AddScoped<HomeVisit>();
        services.AddSingleton<StationPictures>().AddSingleton<SessionPictures>().AddSingleton<RecordingStore>().AddSingleton<UploadStore>();
        services.AddSingleton<LiveFeed>().AddSingleton<SetupPreview>().AddSingleton<ReadTrail>().AddMemoryCache();
        services.AddWorker<RecorderService>().AddWorker<LiveService>().AddWorker<AnalysisService>().AddWorker<AbsenceWatch>().AddWorker<ConnectionWatch>().AddWorker<Retention>();
    }

    public static void MapHandLab(this WebApplication app)
    {
        app.UseErrorResponses();
        app.UseHsts();
        app.UseBrowserGuards();

        // Scripts and styles hold no data, and the sign-in page needs them.
        app.UseStaticFiles(DashboardAssets.Options);
        app.UseRouting().UseRateLimiter().UseAuthentication().UseAuthorization().UseAntiforgery().UseMiddleware<Gate>();

        app.MapHealth();
        app.MapOrganisation();
        app.MapGet("/", () => Results.LocalRedirect("/patients")).ExcludeFromDescription();
        app.MapOpenApi();
        app.MapGroup("/api/v1").MapAccess().MapPatients().MapStations().MapSessions().MapUploads().MapProtocols().MapAssessments().MapCalibrations()
            .MapHome().MapReview().MapHistory().MapHands().MapQueries().MapExports().MapPrivacy();
        app.MapHub<IngestHub>(Recordings.Wire.IngestProtocol.HubPath);
        app.MapHub<LiveHub>(LiveHub.Path);
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode(blazor => blazor.ContentSecurityFrameAncestorsPolicy = null);
    }

    private static void Guard(HubOptions hub)
    {
        hub.AddFilter(new HubCallLimit(TimeProvider.System));
        hub.AddFilter(new CallerScopes.OfHubCall());
    }

    private static IServiceCollection AddWorker<T>(this IServiceCollection services)
        where T : BackgroundService => services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());
}
