using System.CommandLine;
using HandLab.Agent.Devices;
using HandLab.Agent.Sources;
using HandLab.Recordings;

namespace HandLab.Agent.CommandLine;

internal static class AgentCommand
{
    public const string Description = "Pair this computer as a station, and stream when a therapist starts a session";

    private static readonly Option<string> Server = new("--server")
    {
        Description = "The server's address; remembered after pairing",
        HelpName = "URL",
    };
    private static readonly Option<string> Code = new("--code")
    {
        Description = "The pairing code from Stations in the dashboard; needed once",
    };
    private static readonly Option<string> Name = new("--name")
    {
        Description = "What to call this station when pairing",
        DefaultValueFactory = _ => Environment.MachineName,
    };
    private static readonly Option<bool> List = new("--list-devices")
    {
        Description = "List the cameras and serial ports, and stop",
    };
    private static readonly Option<DirectoryInfo> Data = Options.DataFolder(
        "agent",
        "The folder for the pairing, the set-up and the spool"
    );
    private static readonly Option<bool> Attached = new("--attached")
    {
        Description = "Run quietly, and stop when standard input closes",
        Hidden = true,
    };

    public static Command Fill(Command command, OpenRecording open)
    {
        Array.ForEach<Option>([Server, Code, Name, List, .. SourceOptions.All, Data, Attached], command.Add);
        command.SetAction(
            (parsed, cancellation) =>
                parsed.GetValue(List)
                    ? Console.Out.WriteAsync(DeviceList.Describe())
                    : RunAsync(parsed, open, cancellation)
        );
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, OpenRecording open, CancellationToken cancellation)
    {
        var options = new AgentOptions(
            ToAddress(parsed.GetValue(Server)),
            parsed.GetValue(Code),
            parsed.GetRequiredValue(Name),
            parsed.GetRequiredValue(Data).FullName
        );
        var (chosen, log) = (SourceOptions.Read(parsed), parsed.GetValue(Attached) ? TextWriter.Null : Console.Error);
        using var claim = PrivateFiles.Claim(options.DataFolder, "agent");
        var setup = chosen ?? StationSetup.Load(options.DataFolder) ?? DeviceList.FirstCamera();
        using var source = setup.Open(open, log);
        setup.Save(options.DataFolder);

        using var running = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (parsed.GetValue(Attached))
            _ = Task.Run(Console.In.ReadToEnd, cancellation).ContinueWith(_ => running.Cancel(), TaskScheduler.Default);
        await StationAgent.RunAsync(options, source, log, running.Token);
    }

    private static Uri? ToAddress(string? text) =>
        text is null ? null
        : Uri.TryCreate(text.TrimEnd('/') + "/", UriKind.Absolute, out var address)
        && address.Scheme is "http" or "https"
            ? address
        : throw new BadInputException(
            $"--server: \"{text}\" is not a web address. Give one such as http://127.0.0.1:5280."
        );
}
