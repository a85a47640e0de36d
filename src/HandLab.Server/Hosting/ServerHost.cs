using System.Net.Sockets;
using HandLab.Recordings;
using Microsoft.AspNetCore.Hosting;

namespace HandLab.Server.Hosting;

/// <summary>Runs a server or a worker until cancelled.</summary>
internal static class ServerHost
{
    /// <param name="beforeListening">Runs once the database is ready.</param>
    /// <param name="whileListening">Runs once requests are being served; its token ends when the server stops.</param>
    public static Task RunAsync(
        ServerOptions options,
        Func<IServiceProvider, Task> beforeListening,
        Func<WebApplication, CancellationToken, Task> whileListening,
        CancellationToken cancellation
    )
    {
        var builder = WebApplication.CreateBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseUrls(CheckUrls(options.Urls ?? "")).UseStaticWebAssets();
        return Footing.UseAsync(options, builder.Configuration, async footing =>
        {
            Configure(builder, footing);
            builder.Services.AddServer(footing);
            await using var app = builder.Build();
            app.MapHandLab();
            await footing.SettleAsync(app.Services, beforeListening, cancellation);
            await ListenAsync(app, options, cancellation);
            await using var stopping = cancellation.Register(app.Lifetime.StopApplication);
            try
            {
                await whileListening(app, app.Lifetime.ApplicationStopping);
            }
            catch (OperationCanceledException) when (app.Lifetime.ApplicationStopping.IsCancellationRequested)
            {
                // Being asked to stop is the normal way out.
            }

            await app.WaitForShutdownAsync(CancellationToken.None);
        });
    }

    public static Task RunWorkerAsync(string dataFolder, TextWriter output, CancellationToken cancellation)
    {
        var builder = Host.CreateApplicationBuilder(
            new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory }
        );
        return Footing.UseAsync(new(null, dataFolder), builder.Configuration, async footing =>
        {
            Configure(builder, footing);
            using var host = builder.Build();
            await footing.SettleAsync(host.Services, _ => Task.CompletedTask, cancellation);
            await host.StartAsync(cancellation);
            await output.WriteLineAsync("HandLab is ready to analyse.");
            await host.WaitForShutdownAsync(cancellation);
        });
    }

    /// <summary>An address at which this machine reaches the server, even if it listens on all of them.</summary>
    public static Uri LocalAddress(this WebApplication app) =>
        new(app.Urls.First().Replace("://0.0.0.0", "://127.0.0.1").Replace("://[::]", "://127.0.0.1"));

    private static void Configure(IHostApplicationBuilder builder, Footing footing)
    {
        builder.AddAnalysis(footing);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5));

        // The framework's request logs would hold search terms, which are patients' names.
        builder
            .Logging.ClearProviders()
            .AddSimpleConsole(console => console.TimestampFormat = "HH:mm:ss ")
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Quartz", LogLevel.Error)
            .AddFilter("Microsoft.EntityFrameworkCore", LogLevel.Critical)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
    }

    private static string CheckUrls(string urls)
    {
        foreach (var url in urls.Split(';'))
        {
            if (
                !Uri.TryCreate(
                    url.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0"),
                    UriKind.Absolute,
                    out var uri
                ) || uri is not { Scheme: "http" or "https", PathAndQuery: "/" }
            )
            {
                throw new BadInputException(
                    $"--urls: \"{url}\" is not an address to listen on. Give one such as {ServerOptions.DefaultUrls}."
                );
            }
        }

        return urls;
    }

    private static async Task ListenAsync(WebApplication app, ServerOptions options, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
        {
            throw new BadInputException(
                $"Cannot listen on {options.Urls}: {error.Message} Choose another address with --urls.",
                error
            );
        }
    }
}
