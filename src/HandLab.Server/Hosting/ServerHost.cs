using System.Net.Sockets;
using HandLab.Recordings;
using HandLab.Server.Access;
using HandLab.Server.Database;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;

namespace HandLab.Server.Hosting;

/// <summary>Brings the server up in order, and takes it down in reverse: data folder, database, web host.</summary>
internal static class ServerHost
{
    /// <summary>Runs until cancelled.</summary>
    /// <param name="beforeListening">Runs once the database is ready.</param>
    /// <param name="whileListening">Runs once requests are being served; its token ends when the server stops.</param>
    public static async Task RunAsync(
        ServerOptions options, Func<IServiceProvider, Task> beforeListening, Func<WebApplication, CancellationToken, Task> whileListening, CancellationToken cancellation)
    {
        CheckUrls(options.Urls);
        using var claim = PrivateFiles.Claim(options.DataFolder, "HandLab server");
        var builder = CreateBuilder(options);
        var (configured, settings) = (builder.Configuration.GetConnectionString("HandLab"), ClinicSettings.Read(builder.Configuration));
        await using var postgres = string.IsNullOrWhiteSpace(configured) ? await PrivatePostgres.StartAsync(options.DataFolder) : null;
        builder.AddHandLab(options, settings, postgres?.ConnectionString ?? configured!);

        await using var app = builder.Build();
        app.MapHandLab();
        await using (var scope = app.Services.CreateServerScope())
        {
            await scope.ServiceProvider.GetRequiredService<HandLabDb>().UpgradeAsync(cancellation);
            await beforeListening(scope.ServiceProvider);
        }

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
    }

    /// <summary>An address at which this machine reaches the server, even if it listens on all of them.</summary>
    public static Uri LocalAddress(this WebApplication app) => new(app.Urls.First().Replace("://0.0.0.0", "://127.0.0.1").Replace("://[::]", "://127.0.0.1"));

    private static WebApplicationBuilder CreateBuilder(ServerOptions options)
    {
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseUrls(options.Urls).UseStaticWebAssets();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5));

        // The framework's request logs would hold search terms, which are patients' names.
        builder.Logging.ClearProviders()
            .AddSimpleConsole(console => console.TimestampFormat = "HH:mm:ss ")
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Microsoft.EntityFrameworkCore", LogLevel.Critical)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        return builder;
    }

    private static void CheckUrls(string urls)
    {
        foreach (var url in urls.Split(';'))
        {
            if (!Uri.TryCreate(url.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0"), UriKind.Absolute, out var uri) || uri is not { Scheme: "http" or "https", PathAndQuery: "/" })
                throw new BadInputException($"--urls: \"{url}\" is not an address to listen on. Give one such as {ServerOptions.DefaultUrls}.");
        }
    }

    private static async Task ListenAsync(WebApplication app, ServerOptions options, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
        {
            throw new BadInputException($"Cannot listen on {options.Urls}: {error.Message} Choose another address with --urls.", error);
        }
    }
}
