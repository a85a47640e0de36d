using System.CommandLine;
using System.CommandLine.Help;
using HandLab.Agent.CommandLine;
using HandLab.Cli.Commands;
using HandLab.Tracking.Media;

// A RootCommand would take its name in the help from the assembly.
Command root = new("handlab", "HandLab measures hand and wrist movement. It is not a certified medical device.")
{
    new HelpOption(),
    new VersionOption(),
    ServerCommands.Demo(),
    ServerCommands.Serve(),
    ServerCommands.Worker(),
    BackupCommands.Write(),
    BackupCommands.Read(),
    AgentCommand.Fill(new("agent", AgentCommand.Description), RecordingSource.Open),
    AnalyzeCommand.Create(),
    AssessCommand.Create(),
    AgreeCommand.Create(),
    ConvertCommand.Create(),
    LensCommand.Create(),
    PriorCommand.Create(),
};
return await Launcher.RunAsync(root, args.Length == 0 ? ["--help"] : args);
