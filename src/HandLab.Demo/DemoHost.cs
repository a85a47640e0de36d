using HandLab.Recordings;
using HandLab.Server.Access;
using HandLab.Server.Database;
using HandLab.Server.Hosting;
using HandLab.Server.Stations;
using HandLab.Server.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace HandLab.Demo;

/// <summary>The ordinary server, with a sign-in, patients and simulated stations: one to watch and two to try.</summary>
internal sealed class DemoHost(ServerOptions options, TextWriter output)
{
    private const string UserName = "demo";

    private string _password = "";
    private Guid _livePatient;

    public Task RunAsync(CancellationToken cancellation) =>
        ServerHost.RunAsync(options, services => PrepareAsync(services, cancellation), ShowAsync, cancellation);

    private async Task PrepareAsync(IServiceProvider services, CancellationToken cancellation)
    {
        var (accounts, db) = (services.GetRequiredService<Accounts>(), services.GetRequiredService<HandLabDb>());
        if (!await accounts.ExistsAsync(UserName) && await db.Patients.AnyAsync(cancellation))
        {
            throw new BadInputException(
                $"{options.DataFolder}: this database has patients, and the demo would mix invented ones among them. Give the demo a folder of its own with --data."
            );
        }

        // Kept beside the demo's data, so that it can be printed again and open browsers stay signed in.
        var passwordFile = Path.Combine(options.DataFolder, "demo-password");
        _password = File.Exists(passwordFile) ? await File.ReadAllTextAsync(passwordFile, cancellation) : "";
        if (!await accounts.HasPasswordAsync(UserName, _password))
            PrivateFiles.WriteText(passwordFile, _password = await accounts.IssuePasswordAsync(UserName));
        _livePatient = await DemoPatients.AddAsync(
            db,
            services.GetRequiredService<TimeProvider>().GetUtcNow(),
            cancellation
        );
    }

    private async Task ShowAsync(WebApplication app, CancellationToken stopping)
    {
        await using var scope = app.Services.CreateServerScope();
        var services = scope.ServiceProvider;
        Task<DemoStation> StartStationAsync(string name, string folder, params string[] sensors) =>
            DemoStation.StartAsync(
                services.GetRequiredService<StationRegistry>(),
                app.LocalAddress(),
                name,
                Path.Combine(options.DataFolder, "stations", folder),
                sensors,
                stopping
            );

        await using var watched = await StartStationAsync(LiveShow.StationName, "live");
        await using var free = await StartStationAsync(
            "Demo practice station",
            "practice",
            "--places",
            "forearm,hand,index"
        );
        await using var bare = await StartStationAsync("Demo station with a bare hand", "fingers", "--bare-hand");
        await output.WriteLineAsync(
            $"""
            HandLab demo is ready at {app.LocalAddress()}
              User name: {UserName}
              Password:  {_password}
            The demo patients' visits are simulated and analysed over the next minutes. Press Ctrl+C to stop.
            """
        );
        await Task.WhenAll(
            ActivatorUtilities.CreateInstance<LiveShow>(services).RunAsync(_livePatient, stopping),
            DemoPatients.RecordVisitsAsync(
                services.GetRequiredService<IDbContextFactory<HandLabDb>>(),
                services.GetRequiredService<SessionImport>(),
                stopping
            )
        );
    }
}
