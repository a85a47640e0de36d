using System.Diagnostics.Metrics;
using HandLab.Server.Database;
using Microsoft.Extensions.Configuration;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace HandLab.Server.Hosting;

/// <summary>What an operator can watch. None of it is about any one patient.</summary>
internal static class Monitoring
{
    private static readonly Meter Meter = new("HandLab");

    public static Counter<long> StoredBytes { get; } = Meter.CreateCounter<long>("handlab.recordings.stored", "By");

    public static Histogram<double> AnalysisSeconds { get; } =
        Meter.CreateHistogram<double>("handlab.analysis.duration", "s");

    public static Counter<long> FailedAnalyses { get; } = Meter.CreateCounter<long>("handlab.analysis.failures");

    /// <summary>Metrics only: traces would hold addresses, and so patients' ids and searches.</summary>
    public static void AddTelemetry(this IServiceCollection services, IConfiguration configuration)
    {
        if (!string.IsNullOrWhiteSpace(configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            services
                .AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService("handlab"))
                .WithMetrics(metrics =>
                    metrics
                        .AddMeter(
                            Meter.Name,
                            "Microsoft.AspNetCore.Hosting",
                            "Microsoft.AspNetCore.Http.Connections",
                            "System.Runtime"
                        )
                        .AddOtlpExporter()
                );
        }
    }

    public static void MapHealth(this WebApplication app)
    {
        var health = app.MapGroup("/health").AllowAnonymous().ExcludeFromDescription();
        health.MapGet("/live", () => "live");
        health.MapGet("/ready", async (HandLabDb db, Replicas.Peers peers, CancellationToken cancellation) => (
                !await db.Database.CanConnectAsync(cancellation) ? HandLabDb.OutageAdvice
                : peers.AreReachable ? null
                : "Redis does not answer."
            )
                is { } problem
                ? Results.Text(problem, statusCode: StatusCodes.Status503ServiceUnavailable)
                : Results.Text("ready"));
    }
}
