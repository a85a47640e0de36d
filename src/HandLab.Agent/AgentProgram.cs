using System.CommandLine;
using HandLab.Agent.CommandLine;
using HandLab.Recordings;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;

namespace HandLab.Agent;

/// <summary>The agent as a program of its own, for a station that has nothing else of HandLab.</summary>
internal static class AgentProgram
{
    private static Task<int> Main(string[] args) =>
        Launcher.RunAsync(AgentCommand.Fill(new RootCommand(AgentCommand.Description), OpenWithoutVideo), args);

    private static IReadingSource OpenWithoutVideo(
        IReadOnlyList<string> paths,
        ImuHints hints,
        IReadOnlyList<ImuPlace>? places
    ) =>
        paths is [var only] && only.EndsWith(".mcap", StringComparison.OrdinalIgnoreCase) ? new RecordingReader(only)
        : paths.All(path =>
            ImuExport.IsTable(path) || (Directory.Exists(path) && !Directory.EnumerateFiles(path, "color.*").Any())
        )
            ? ImuTable.Open(paths, hints, places)
        : throw new BadInputException(
            $"{paths[0]}: this program replays MCAP files and IMU exports. For a video, use \"handlab agent\"."
        );
}
