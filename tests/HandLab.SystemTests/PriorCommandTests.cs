using HandLab.Benchmarks;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;

namespace HandLab.SystemTests;

[Trait("Pace", "Unhurried")]
public sealed class PriorCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task TheRebuiltPriorIsTheShippedOneAndTheTrackerTakesIt()
    {
        Assert.Equal(0, (await HandLabProcess.RunAsync("prior", "learn", "--out", _folder["prior.json"])).ExitCode);
        Assert.Equal(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "priors", "healthy-hand.json")),
            File.ReadAllText(_folder["prior.json"])
        );

        var recording = ReadingList.Save(
            _folder["in.mcap"],
            new SimulatedRecording(new(Movement.StillFor(0.5)) { FrameRate = 10, StickerColor = null })
        );
        var run = await HandLabProcess.RunAsync(
            "analyze",
            "hand",
            recording,
            "--side",
            "right",
            "--method",
            "paper",
            "--prior",
            _folder["prior.json"]
        );
        Assert.Equal(0, run.ExitCode);
        Assert.EndsWith(",tracked", run.Output);
        Assert.Contains("that the prior lacks", run.Errors);
    }

    [Theory]
    [InlineData("prior learn @junk", "junk: found no header with a index_mcp_deg column")]
    [InlineData("analyze hand @junk --side left --method paper --prior @junk", "junk, line 1: not valid JSON")]
    [InlineData("analyze hand @junk --side left --prior @junk", "Add --method paper")]
    public async Task BadInputExits2WithOneMessageAndNoOutput(string command, string message)
    {
        var junk = _folder.Write("junk", "not what it seems");
        var run = await HandLabProcess.RunAsync([
            .. command.Split(' ').Select(word => word == "@junk" ? junk : word),
            "--out",
            _folder["out"],
        ]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, Assert.Single(run.Errors.Split('\n')));
        Assert.Equal([junk], Directory.GetFiles(_folder.Path));
    }
}
