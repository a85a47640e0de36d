using System.Text.Json;
using HandLab.Benchmarks.Accuracy.Segments;
using HandLab.Recordings.Markers;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;

namespace HandLab.SystemTests;

[Trait("Pace", "Unhurried")]
public sealed class MotionLabCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task ARigConvertedToTrcGivesItsLength()
    {
        var run = await HandLabProcess.RunAsync(
            "convert",
            Save(new MarkerRig { Frames = 200 }.Record(1)),
            "--out",
            _folder["rig.trc"]
        );
        Assert.Equal((0, "", ""), run);
        Assert.StartsWith("PathFileType", File.ReadAllText(_folder["rig.trc"]));

        run = await HandLabProcess.RunAsync(
            "analyze",
            "segment",
            _folder["rig.trc"],
            "--proximal",
            "P1,P2,P3,P4",
            "--segment",
            "S1,S2,S3,S4",
            "--distal",
            "D1,D2,D3,D4"
        );
        var result = JsonElement.Parse(run.Output);
        Assert.Equal(270, result.GetProperty("length_mm").GetDouble(), 1.0);
        Assert.InRange(result.GetProperty("high_mm").GetDouble() - result.GetProperty("low_mm").GetDouble(), 0.1, 2);
    }

    [Fact]
    public async Task ThePapersCaseATakesItsOffsetsFromAModelFile()
    {
        var model = _folder.Write(
            "model.json",
            """{ "ma_mm": 222.04, "mb_mm": 116.62, "nb_mm": 208.81, "nc_mm": 222.04, "noise_mm": 1 }"""
        );
        var run = await HandLabProcess.RunAsync(
            "analyze",
            "segment",
            Save(new PaperRig { Noise = 0.001 }.Record(1)),
            "--proximal",
            "A",
            "--segment",
            "B",
            "--distal",
            "C",
            "--method",
            "paper",
            "--model",
            model
        );
        Assert.Equal(300, JsonElement.Parse(run.Output).GetProperty("length_mm").GetDouble(), 0.5);
    }

    [Fact]
    public async Task AnImuExportWithoutAGyroscopeExits2WithOneMessageAndNoOutput()
    {
        var export = _folder.Write("imu.csv", "t_s,acc_x_m_s2,acc_y_m_s2,acc_z_m_s2\n0,0,0,9.8\n");
        var run = await HandLabProcess.RunAsync("convert", export, "--out", _folder["out.csv"]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("imu.csv: has no gyroscope", Assert.Single(run.Errors.Split('\n')));
        Assert.Equal([export], Directory.GetFiles(_folder.Path));
    }

    private string Save(MarkerRecording markers)
    {
        using var file = File.CreateText(_folder["markers.csv"]);
        MarkerWriter.WriteCsv(markers, file);
        return _folder["markers.csv"];
    }
}
