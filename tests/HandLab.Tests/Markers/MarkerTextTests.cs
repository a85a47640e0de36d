using System.Text;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings;
using HandLab.Recordings.Markers;
using HandLab.Tests.Support;

namespace HandLab.Tests.Markers;

public sealed class MarkerTextTests : IDisposable
{
    private const string Tidy = "t_s,a_x_m,a_y_m,a_z_m,b_x_m,b_y_m,b_z_m\n";
    private const string Trc =
        "PathFileType\t4\nDataRate\tNumFrames\tNumMarkers\tUnits\n2\t2\t2\tcm\nFrame#\tTime\ta\t\t\tb\n\t\tX1\tY1\tZ1\tX2\tY2\tZ2\n\n";
    private const string Qualisys =
        "NO_OF_FRAMES\t2\nFREQUENCY\t2\nDATA_INCLUDED\t3D\nEVENT\tstart\t1\t0.0\nMARKER_NAMES\ta\tb\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("c3d/Optotrak.c3d", 29, 54, "claims 1149 frames")]
    [InlineData("c3d/markers_analogs.c3d", 580, 51, null)]
    [InlineData("hand_glove_markers.csv", 1500, 14, null)]
    [InlineData("qualisys/recording.tsv", 6000, 21, null)]
    [InlineData("trc/dataWithBlanksForMissingMarkers.trc", 464, 40, null)]
    [InlineData("trc/dataWithEformat.trc", 5, 14, null)]
    [InlineData("trc/gait10dof18musc_walk_CRLF_line_ending.trc", 10, 41, null)]
    [InlineData("trc/markers.trc", 93, 51, "claims 652 frames")]
    public void RealFilesOpenAndSurviveBothWriters(string name, int frames, int count, string? warning)
    {
        var markers = MarkerFile.Read(TestData.Shared($"mocap/{name}"));
        Assert.Equal((frames, count), (markers.Times.Count, markers.Names.Count));
        Assert.Equal(warning is null ? [] : [true], markers.Warnings.Select(text => text.Contains(warning ?? "")));
        MarkerAssert.Same(markers, Read(Written(writer => MarkerWriter.WriteCsv(markers, writer))), 1e-7);
        MarkerAssert.Same(markers, Read(Written(writer => MarkerWriter.WriteTrc(markers, "out.trc", writer))), 1e-7);
    }

    [Fact]
    public void TheQualisysExportMatchesTheTableThatWasMadeFromIt()
    {
        var (export, table) = (
            MarkerFile.Read(TestData.Shared("mocap/qualisys/recording.tsv")),
            MarkerFile.Read(TestData.Shared("mocap/hand_glove_markers.csv"))
        );
        var everyFourth = Enumerable
            .Range(0, 1500)
            .Select(frame => table.Names.Select(name => export[4 * frame, export.IndexOf(name)]).ToArray());
        MarkerAssert.Same(
            table,
            new("export", table.Names, [.. export.Times.Where((_, frame) => frame % 4 == 0)], [.. everyFourth]),
            1e-4
        );
    }

    [Theory]
    [InlineData(Tidy + "0,0.1,0.2,0.3,,,\n0.5,0.1,0.2,0.3,0.4,0.5,-0.6")]
    [InlineData(
        "Trial 3\r\nt_s;a_z_mm;a_y_mm;a_x_mm;B;b x (m);b y (m);b z (m)\r\n0;300;200;100;x;0,4;;1\r\n0,5;300;200;100;y;0,4;0,5;-0,6\r\nEnd\r\n"
    )]
    [InlineData(Trc + "1\t0\t10\t20\t30\n2\t0.5\t10\t20\t30\t40\t50\t-6.0E+01\n")]
    [InlineData(Trc + "1\t0\t10\t20\t30\t0\t0\t0\t\n2\t0,5\t10\t20\t30\t40\t50\t-60\t\n")]
    [InlineData(Qualisys + "100\t200\t300\t0.000\t0.000\t0.000\n100\t200\t300\t400\t500\t-600\n")]
    [InlineData(Qualisys + "1\t0\t100\t200\t300\t\t\t\n2\t0.5\t100\t200\t300\t400\t500\t-600\n")]
    [InlineData(
        Qualisys
            + "1\t0\t100\t200\t300\tMeasured\tNULL\tNULL\tNULL\t-\n2\t0.5\t100\t200\t300\tMeasured\t400\t500\t-600\tGap-filled\n"
    )]
    [InlineData(
        Qualisys
            + "a Z\ta Y\ta X\tTime\tb X\tb Y\tb Z\tNote\n300\t200\t100\t0\t\t\t\tx\n300\t200\t100\t0.5\t400\t500\t-600\ty\n"
    )]
    public void EveryLayoutGivesTheSameMetres(string text)
    {
        Vec3 a = new(0.1, 0.2, 0.3),
            b = new(0.4, 0.5, -0.6);
        foreach (
            var encoding in new[]
            {
                Encoding.UTF8,
                Encoding.Unicode,
                new UnicodeEncoding(bigEndian: true, byteOrderMark: false),
            }
        )
        {
            File.WriteAllText(_folder["markers"], text, encoding);
            MarkerAssert.Same(
                new(
                    "expected",
                    ["a", "b"],
                    [0, 0.5],
                    [
                        [a],
                        [a, b],
                    ]
                ),
                MarkerFile.Read(_folder["markers"]),
                1e-12
            );
        }
    }

    [Theory]
    [InlineData(Tidy + "0,1,2,3,4,5,six\n", "line 2, column 7: \"six\"")]
    [InlineData(Tidy + "0,1,2,3,4,5,6,7\n", "line 2: has a value in column 8")]
    [InlineData(Tidy + "0,1,2,3,4,5\n1,1,2,3,4,5,6\n", "line 2: has 6 values")]
    [InlineData(Tidy + "1,1,2,3,4,5,6\n0,1,2,3,4,5,6\n", "line 3: the time goes back")]
    [InlineData(Tidy + ",1,2,3,4,5,6\n", "line 2: the time is missing")]
    [InlineData(Tidy, "no complete frame")]
    [InlineData("t_s,a_x_m,a_y_m\n0,1,2\n", "\"a\" needs one column each")]
    [InlineData("DataRate\tUnits\n60\tfurlong\n", "line 2: the unit \"furlong\"")]
    [InlineData(Qualisys + "1\t2\t3\t4\t5\n", "5 columns do not fit")]
    [InlineData(Qualisys + "about 1\t2\t3\t4\t5\t6\n1\t2\t3\t4\t5\t6\n", "line 6, column 1")]
    [InlineData("t_s,acc_x_m_s2\n0,1\n", "not a marker file")]
    public void WhatCannotBeReadIsRefusedWithItsPlace(string text, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Read(text)).Message);

    [Theory]
    [InlineData(Tidy + "0,0.111,0.222,0.333,0.444,0.555,0.666\n0.5,0.111,0.222,0.333,0.444,0.555,0.666\n")]
    [InlineData(Trc + "1\t0\t11.1\t22.2\t33.3\t44.4\t55.5\t6.66E+01\n2\t0.5\t11.1\t22.2\t33.3\t44.4\t55.5\t6.66E+01\n")]
    public void ACutAnywhereInTheLastRowNeverGivesAWrongNumber(string text)
    {
        for (var length = text.LastIndexOf('\n', text.Length - 2) + 2; length < text.Length - 1; length++)
        {
            var markers = Read(text[..length]);
            Assert.Single(markers.Times);
            Assert.Contains("cut short", markers.Warnings[0]);
        }
    }

    [Fact]
    public void NamesCannotBecomeFormulasOrColumns()
    {
        var markers = Read(
            "NO_OF_FRAMES\t1\nFREQUENCY\t1\nDATA_INCLUDED\t3D\nMARKER_NAMES\t=1+1\ta,b;\u001b\tx\tx\tx_2\t手\n"
                + string.Join('\t', Enumerable.Range(1, 18))
                + "\n"
        );
        Assert.Equal(["_=1+1", "a_b__", "x", "x_3", "x_2", "手"], markers.Names);
        Assert.Equal(0, markers.IndexOf("=1+1"));
        Assert.Equal(markers.Names, Read(Written(writer => MarkerWriter.WriteCsv(markers, writer))).Names);
    }

    [Fact]
    public void TrcHasTheLinesThatOpenSimDemands() =>
        Assert.Equal(
            "PathFileType\t4\t(X/Y/Z)\tout.trc\nDataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\tOrigDataRate\tOrigDataStartFrame\tOrigNumFrames\n50\t50\t2\t1\tmm\t50\t1\t2\n"
                + "Frame#\tTime\ttip\t\t\n\t\tX1\tY1\tZ1\n\n1\t1.000000\t100.0000\t-2.5000\t0.0000\n2\t1.020000\tNaN\tNaN\tNaN\n",
            Written(writer =>
                MarkerWriter.WriteTrc(
                    new(
                        "made",
                        ["tip"],
                        [1, 1.02],
                        [
                            [new(0.1, -0.0025, 0)],
                            [],
                        ]
                    ),
                    "out.trc",
                    writer
                )
            )
        );

    private static string Written(Action<TextWriter> write)
    {
        using var writer = new StringWriter();
        write(writer);
        return writer.ToString();
    }

    private MarkerRecording Read(string text) => MarkerFile.Read(_folder.Write("markers", text));
}
