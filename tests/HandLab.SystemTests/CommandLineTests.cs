using HandLab.Benchmarks;
using HandLab.Recordings.Streams;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;

namespace HandLab.SystemTests;

[Trait("Pace", "Unhurried")]
public sealed class CommandLineTests : IDisposable
{
    private static readonly Scene Scene = new(Movement.StillFor(0.5).Then(new(Flexion: 30), 0.5, hold: 0.5))
    {
        FrameRate = 20,
        Imus = [ImuPlace.Forearm, ImuPlace.Hand],
        Covers = [new(1.1, 1.2, new(0.05, 0, 0), 0.12)],
    };

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("wrist --side RIGHT", "t_s,wrist_flexion_deg,wrist_ulnar_deg,pronation_deg,x_mm,y_mm,z_mm,", 30)]
    [InlineData("wrist --side right --method paper --live --use color", "t_s,wrist_flexion_deg,", 30)]
    [InlineData("hand --side right --live", "t_s,index_mcp_deg,index_pip_deg,index_dip_deg,middle_mcp_deg,", 30)]
    [InlineData("imu", "t_s,qw,qx,qy,qz,", 150)]
    public async Task WritesOneRowForEachFrameOrSample(string command, string header, int rows)
    {
        string[] arguments =
        [
            "analyze",
            .. command.Split(' '),
            ReadingList.Save(_folder["in.mcap"], new SimulatedRecording(Scene)),
        ];
        var printed = await HandLabProcess.RunAsync(arguments);
        Assert.Equal(0, printed.ExitCode);
        Assert.StartsWith(header, printed.Output);
        Assert.Equal(1 + rows, printed.Output.Split('\n').Length);
        Assert.DoesNotContain("NaN", printed.Output);

        Assert.Empty((await HandLabProcess.RunAsync([.. arguments, "--out", _folder["out.csv"]])).Output);
        Assert.Equal(printed.Output, File.ReadAllText(_folder["out.csv"]).Trim());
    }

    [Fact]
    public async Task AnExportConvertsWithDecimalPointsInAGermanLocaleAndSaysWhatWasInferred()
    {
        var export = _folder.Write(
            "Übung.txt",
            "Zeit (ms);ax;ay;az;gx (°/s);gy (°/s);gz (°/s)\n500;0;0;1,0;90;0;0\n510;0;0,5;0,9;0;0;0\n"
        );
        await using var run = new HandLabProcess(
            ["convert", export],
            environment: new() { ["LC_ALL"] = "de_DE.UTF-8" }
        );
        Assert.Equal(0, await run.ExitCodeAsync());
        Assert.Equal("0.000000,0.000000,0.000000,9.806650,1.570796,0.000000,0.000000", run.Output.Split('\n')[1]);
        Assert.Contains("Acceleration was read as g", run.Errors);
    }

    [Theory]
    [InlineData("imu_hand.csv")]
    [InlineData("./imu_hand.csv")]
    [InlineData("")]
    public async Task TheOutputNeverReplacesAnInput(string source)
    {
        var input = _folder.Write("imu_hand.csv", "raw data");
        var run = await HandLabProcess.RunAsync("analyze", "imu", _folder[source], "--out", input);
        Assert.Contains("part of the recording", run.Errors);
        Assert.Equal("raw data", File.ReadAllText(input));
    }

    [Theory]
    [InlineData("wrist nowhere --side right", "nowhere: no such file")]
    [InlineData("wrist @junk.mp4 --side right", "junk.mp4: cannot be read as a video")]
    [InlineData("wrist @junk.mcap --side right", "junk.mcap: not an MCAP file")]
    [InlineData("wrist @ --side right", "has neither color.mp4")]
    [InlineData("wrist @junk.mp4", "--side")]
    [InlineData("wrist @junk.mp4 --side up", "not one of right, left")]
    [InlineData("wrist @junk.mp4 --side left --clicks @junk.json", "junk.json, line 1: not valid JSON")]
    [InlineData("wrist @junk.mp4 --side left --color ffffff", "strong colour")]
    [InlineData("wrist @junk.mp4 --side left --palm-length 8.5", "from 35 to 140 mm")]
    [InlineData("hand @junk.mp4 --side left", "junk.mp4: cannot be read as a video")]
    [InlineData("hand @junk.mp4 --side left --stills", "junk.mp4: is not a folder")]
    [InlineData("imu @junk.csv", "junk.csv: found no header")]
    public async Task BadInputExits2WithOneMessageAndNoOutput(string command, string message)
    {
        string[] files =
        [
            .. new[] { "mp4", "mcap", "json", "csv" }.Select(extension =>
                _folder.Write($"junk.{extension}", "not what it seems")
            ),
        ];
        var run = await HandLabProcess.RunAsync([
            "analyze",
            .. command.Split(' ').Select(word => word[0] == '@' ? _folder[word[1..]] : word),
            "--out",
            _folder["out.csv"],
        ]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, Assert.Single(run.Errors.Split('\n')));
        Assert.Equal(files.Order(), Directory.GetFiles(_folder.Path).Order());
    }
}
