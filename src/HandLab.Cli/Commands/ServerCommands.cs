using System.CommandLine;
using HandLab.Agent.CommandLine;
using HandLab.Demo;
using HandLab.Server.Hosting;

namespace HandLab.Cli.Commands;

internal static class ServerCommands
{
    public static Command Demo() =>
        Create(
            new("demo", "Run the server with invented patients and simulated stations"),
            "demo",
            (options, _, cancellation) => new DemoHost(options, Console.Out).RunAsync(cancellation)
        );

    public static Command Serve()
    {
        var reset = new Option<bool>("--reset-admin-password")
        {
            Description = "Give the administrator a new generated password",
        };
        var noAnalysis = new Option<bool>("--no-analysis") { Description = "Leave the analyses to workers" };
        return Create(new("serve", "Run the server") { reset, noAnalysis }, "server", (options, parsed, cancellation) =>
            ClinicHost.RunAsync(
                options with
                {
                    Analyses = !parsed.GetValue(noAnalysis),
                },
                parsed.GetValue(reset),
                Console.Out,
                cancellation
            )
        );
    }

    public static Command Worker()
    {
        var data = Options.DataFolder("server", "The data folder that the servers share");
        var command = new Command("worker", "Analyse recordings for a group of servers") { data };
        command.SetAction(
            (parsed, cancellation) =>
                ServerHost.RunWorkerAsync(parsed.GetRequiredValue(data).FullName, Console.Out, cancellation)
        );
        return command;
    }

    private static Command Create(
        Command command,
        string defaultFolder,
        Func<ServerOptions, ParseResult, CancellationToken, Task> run
    )
    {
        var urls = new Option<string>("--urls")
        {
            Description = "Where to listen",
            DefaultValueFactory = _ => ServerOptions.DefaultUrls,
        };
        var data = Options.DataFolder(defaultFolder, "The folder for recordings and the private database");
        command.Add(urls);
        command.Add(data);
        command.SetAction(
            (parsed, cancellation) =>
                run(new(parsed.GetRequiredValue(urls), parsed.GetRequiredValue(data).FullName), parsed, cancellation)
        );
        return command;
    }
}
