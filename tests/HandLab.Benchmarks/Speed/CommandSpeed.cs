using System.Diagnostics;
using HandLab.Benchmarks.Speed.Load;
using HandLab.Recordings.Streams;
using HandLab.Simulation.Body;

namespace HandLab.Benchmarks.Speed;

/// <summary>Whole "analyze" commands, held to one core, on a recording and on one ten times as long.</summary>
internal static class CommandSpeed
{
    public static async Task PrintAsync()
    {
        var folder = Directory.CreateTempSubdirectory("handlab-commands");
        var (mcap, table, result) = (
            Path.Combine(folder.FullName, "recording.mcap"),
            Path.Combine(folder.FullName, "imus.csv"),
            Path.Combine(folder.FullName, "result.csv")
        );
        var imus = LoopedSource.Render(
            new(Movement.RangeOfMotion()) { HasColor = false, Imus = [ImuPlace.Forearm, ImuPlace.Hand] }
        );
        (string Name, LoopedSource Source, double Seconds, string[] Command)[] cases =
        [
            ("stickers and three IMUs", LoopedSource.Stickers, 20, ["wrist", mcap, "--side", "right"]),
            ("fingers, `--live`", LoopedSource.Fingers, 12, ["hand", mcap, "--side", "right", "--live"]),
            ("fingers", LoopedSource.Fingers, 12, ["hand", mcap, "--side", "right"]),
            ("two IMUs at 100 Hz, a recording", imus, 360, ["imu", mcap]),
            ("the same, a table", imus, 360, ["imu", table]),
        ];
        var startUp = Math.Min((await RunAsync("--version")).Seconds, (await RunAsync("--version")).Seconds);
        Console.WriteLine($"Start-up, which is left out: {startUp:0.00} s.\n");
        Console.WriteLine(
            "| `analyze` | Recording | Time | Share of the recording's length | Peak memory | Ten times as long: time | Ratio | Peak memory |\n|---|--:|--:|--:|--:|--:|--:|--:|"
        );
        foreach (var (name, source, seconds, command) in cases)
        {
            async Task<(double Seconds, double Megabytes)> MeasureAsync(double length)
            {
                File.Delete(mcap);
                if (command.Contains(table))
                    await File.WriteAllLinesAsync(table, AsTable(source with { Seconds = length }));
                else
                    ReadingList.Save(mcap, source with { Seconds = length });
                var (whole, megabytes) = await RunAsync(["analyze", .. command, "--out", result]);
                return (whole - startUp, megabytes);
            }

            var (brief, tenfold) = (await MeasureAsync(seconds), await MeasureAsync(10 * seconds));
            Console.WriteLine(
                $"| {name} | {seconds} s | {brief.Seconds:0.0} s | {brief.Seconds / seconds:0.####} | {brief.Megabytes:0} MB | {tenfold.Seconds:0.0} s | {tenfold.Seconds / brief.Seconds:0.0} | {tenfold.Megabytes:0} MB |"
            );
        }

        folder.Delete(recursive: true);
    }

    private static IEnumerable<string> AsTable(LoopedSource source) =>
        source
            .Read()
            .Select(ImuSample.From)
            .Chunk(2)
            .Select(pair =>
                string.Join(
                    ',',
                    pair.SelectMany(sample => new[] { sample.Acceleration, sample.AngularVelocity })
                        .SelectMany(vector => new[] { vector.X, vector.Y, vector.Z })
                        .Prepend(pair[0].Time)
                        .Select(value => $"{value:0.#####}")
                )
            )
            .Prepend(
                "t_s,"
                    + string.Join(
                        ',',
                        from sensor in "12"
                        from kind in new[] { (Name: "acc", Unit: "m_s2"), (Name: "gyr", Unit: "rad_s") }
                        from axis in "xyz"
                        select $"{kind.Name}{sensor}_{axis}_{kind.Unit}"
                    )
            );

    private static async Task<(double Seconds, double Megabytes)> RunAsync(params string[] arguments)
    {
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        using var command = BuiltCommand.Start(["taskset", "--cpu-list", "0"], arguments);
        for (var exit = command.WaitForExitAsync(); await Task.WhenAny(exit, Task.Delay(50)) != exit; command.Refresh())
        {
            try
            {
                peak = Math.Max(peak, command.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        return command.ExitCode == 0
            ? (clock.Elapsed.TotalSeconds, peak / 1e6)
            : throw new IOException($"handlab {string.Join(' ', arguments)} failed.");
    }
}
