using System.Diagnostics;

namespace HandLab.Benchmarks.Speed.Load;

internal static class BuiltCommand
{
    public static string Path { get; } =
        System.IO.Path.Combine(
            SharedData.RepositoryRoot,
            "artifacts/bin/HandLab.Cli",
            new DirectoryInfo(AppContext.BaseDirectory).Name,
            "HandLab.Cli.dll"
        );

    /// <param name="before">A command to run it under, such as taskset.</param>
    public static Process Start(string[] before, params string[] arguments)
    {
        string[] words = [.. before, "dotnet", Path, .. arguments];
        return Process.Start(
            new ProcessStartInfo(words[0], words[1..])
            {
                RedirectStandardOutput = true,
                Environment =
                {
                    ["ConnectionStrings__HandLab"] = null,
                    ["HANDLAB_REDIS"] = null,
                    ["HANDLAB_IDLE_MINUTES"] = "720",
                },
            }
        )!;
    }
}
