using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Assessments;
using HandLab.Server.Assessments.Early;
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
using HandLab.Server.Replicas;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using HandLab.Server.Uploads;
using Microsoft.AspNetCore.SignalR;

namespace HandLab.Server.Hosting;

/// <summary>The server's parts and routes, at a glance.</summary>
internal static class Composition
{
    /// <summary>What a worker has, and every server too.</summary>
    public static void AddAnalysis(this IHostApplicationBuilder builder, Footing footing)
    {
        var services = builder
            .Services.AddSingleton(footing.Options)
            .AddSingleton(footing.Settings)
            .AddSingleton(TimeProvider.System)
            .AddSingleton(new StartingTurn(footing.ConnectionString));
        services
            .AddScoped<Caller>()
            .AddDbContextFactory<HandLabDb>(
                database => HandLabDb.Configure(database, footing.ConnectionString),
                ServiceLifetime.Scoped
            );
        services.AddPeers(footing.Redis);
        services.AddTelemetry(builder.Configuration);
        services.AddSingleton<RecordingStore>().AddSingleton<EarlyAnalyses>().AddWorker<AnalysisQueue>();
        AnalysisQueue.AddEngine(services, footing.ConnectionString, isAlone: footing.Redis is null);
    }

    public static void AddServer(this IServiceCollection services, Footing footing)
    {
        services.AddAccess(footing.Options, footing.Settings);
        services.AddApi();
        services.AddBackplane(footing.Settings);
        services.AddRazorComponents().AddInteractiveServerComponents();
        services
            .AddSignalR()
            .AddMessagePackProtocol()
            .AddHubOptions<LiveHub>(Guard)
            .AddHubOptions<IngestHub>(hub =>
            {
                Guard(hub);
                hub.MaximumReceiveMessageSize = Recordings.Limits.MessageBytes;
            });

        // Whatever reads the database for someone is scoped, and so sees only their patients.
        services
            .AddScoped<StationRegistry>()
            .AddScoped<SessionControl>()
            .AddScoped<StepControl>()
            .AddScoped<ReviewDesk>()
            .AddScoped<DecisionDesk>()
            .AddScoped<GoniometerFrames>();
        services.AddScoped<UploadStore>().AddScoped<SessionImport>().AddScoped<HomeLinks>().AddScoped<HomeVisit>();
        services.AddSingleton<StationPictures>().AddSingleton<SessionPictures>();
        services.AddSingleton<LiveFeed>().AddSingleton<SetupPreview>().AddSingleton<ReadTrail>().AddMemoryCache();
        services
            .AddWorker<RecorderService>()
            .AddWorker<LiveService>()
            .AddWorker<LiveGuides>()
            .AddWorker<EarlyAnalysisWatch>()
            .AddWorker<Leftovers>()
            .AddWorker<AbsenceWatch>()
            .AddWorker<ConnectionWatch>()
            .AddWorker<Retention>();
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
        app.MapGroup("/api/v1")
            .MapAccess()
            .MapPatients()
            .MapStations()
            .MapSessions()
            .MapUploads()
            .MapProtocols()
            .MapAssessments()
            .MapCalibrations()
            .MapHome()
            .MapReview()
            .MapHistory()
            .MapHands()
            .MapQueries()
            .MapExports()
            .MapPrivacy();
        app.MapHub<IngestHub>(Recordings.Wire.IngestProtocol.HubPath);
        app.MapHub<LiveHub>(LiveHub.Path);
        app.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(blazor => blazor.ContentSecurityFrameAncestorsPolicy = null);
    }

    private static void Guard(HubOptions hub)
    {
        hub.AddFilter(new HubCallLimit(TimeProvider.System));
        hub.AddFilter(new CallerScopes.OfHubCall());
    }

    private static IServiceCollection AddWorker<T>(this IServiceCollection services)
        where T : BackgroundService =>
        services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());
}
