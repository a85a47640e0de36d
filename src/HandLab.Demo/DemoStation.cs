using System.Diagnostics;
using HandLab.Server.Api;
using HandLab.Server.Stations;

namespace HandLab.Demo;

/// <summary>A real agent process with the simulator as its source.</summary>
internal sealed class DemoStation : IAsyncDisposable
{
    private readonly Process _agent;

    private DemoStation(Process agent) => _agent = agent;

    public static async Task<DemoStation> StartAsync(
        StationRegistry registry,
        Uri server,
        string name,
        string folder,
        string[] sensors,
        CancellationToken cancellation
    )
    {
        // The stored pairing is used again, even if the demo now listens elsewhere; the code is only for the first run.
        var isPaired = await FindAsync(registry, name, cancellation) is not null;
        string[] pairing = isPaired ? [] : ["--code", (await registry.OfferAsync(cancellation)).Code, "--name", name];
        var host = Environment.ProcessPath ?? "dotnet";
        string[] program =
            Path.GetFileNameWithoutExtension(host) == "dotnet" ? [Environment.GetCommandLineArgs()[0]] : [];
        var start = new ProcessStartInfo(
            host,
            [
                .. program,
                "agent",
                "--server",
                server.ToString(),
                .. pairing,
                "--simulate",
                .. sensors,
                "--data",
                folder,
                "--attached",
            ]
        )
        {
            RedirectStandardInput = true,
        };
        return new(Process.Start(start) ?? throw new IOException("The demo's agent did not start."));
    }

    public static async Task<StationView?> FindAsync(
        StationRegistry registry,
        string name,
        CancellationToken cancellation
    ) =>
        (await registry.ListAsync(new(1, PageRequest.LargestSize), cancellation)).Items.FirstOrDefault(station =>
            station.Name == name
        );

    /// <summary>An attached agent ends when its input closes, which also happens if the demo is killed.</summary>
    public async ValueTask DisposeAsync()
    {
        _agent.StandardInput.Close();
        await _agent
            .WaitForExitAsync()
            .WaitAsync(TimeSpan.FromSeconds(3))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _agent.Kill();
        _agent.Dispose();
    }
}
