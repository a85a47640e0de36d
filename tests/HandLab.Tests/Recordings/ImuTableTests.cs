using System.Text;
using HandLab.Recordings;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Streams;
using HandLab.Tests.Support;

namespace HandLab.Tests.Recordings;

public sealed class ImuTableTests : IDisposable
{
    private const string Header = "t_s,acc_x_m_s2,acc_y_m_s2,acc_z_m_s2,gyr_x_rad_s,gyr_y_rad_s,gyr_z_rad_s\n";
    private const string Clean = Header + "1000.5,0.125,-1.5,9.81,0.001,0,2\n1000.51,1.234,-1.25,9.8,0.002,0,3\n";

    private static readonly Dictionary<string, byte[]> Spellings = new()
    {
        ["byte-order mark"] = [0xEF, 0xBB, 0xBF, .. Utf8(Clean)],
        ["UTF-16"] = [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Clean)],
        ["UTF-16 without a mark"] = Encoding.BigEndianUnicode.GetBytes(Clean),
        ["title in a code page"] = Encoding.Latin1.GetBytes("Übung \"rechts\n\n" + Clean),
        ["Windows lines"] = Utf8(Clean.Replace("\n", "\r\n")),
        ["old Mac lines"] = Utf8(Clean.Replace('\n', '\r')),
        ["tabs"] = Utf8(Clean.Replace(',', '\t')),
        ["aligned with spaces"] = Utf8(Clean.Replace(",", "   ")),
        ["semicolons and decimal commas"] = Utf8(
            "sep=;\n" + Clean.Replace(',', ';').Replace('.', ',').Replace("1000", "1.000")
        ),
        ["quoted, with thousands"] = Utf8(Clean.Replace("1000.51", "\"1,000.51\"").Replace("t_s", "\"t_s\"")),
        ["typed names"] = Utf8(
            Clean.Replace("t_s", " T (s)").Replace("acc_x_m_s2", "Acc X [m/s²]").Replace("-1.5", "−1.5")
        ),
        ["comments, blank rows and a footer"] = Utf8(
            Clean.Replace("\n1000.51", "\n# 2 more\n,,,,,,\n1000.51") + "\nEnd of data\n"
        ),
    };

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> SpellingNames => [.. Spellings.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(SpellingNames))]
    public void AnOrdinaryVariantGivesTheSameSamples(string spelling)
    {
        File.WriteAllBytes(_folder["imu.csv"], Spellings[spelling]);
        Assert.Equal(
            [
                new(1000.5, new(0.125, -1.5, 9.81), new(0.001, 0, 2)),
                new(1000.51, new(1.234, -1.25, 9.8), new(0.002, 0, 3)),
            ],
            Read(_folder["imu.csv"])
        );
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("a,b\n1,2\n", "no header that names")]
    [InlineData("t_s,acc_x_m_s2\n1,2\n", "has acc_x_m_s2, but not that sensor's x, y and z")]
    [InlineData(Header, "no complete row")]
    [InlineData(Clean + "1000.52,1,2,oops,4,5,6\n", "line 4, column acc_z_m_s2: \"oops\"")]
    [InlineData(Clean + "#DIV/0!,1,2,3,4,5,6\n", "line 4, column t_s: \"#DIV/0!\"")]
    [InlineData(Clean + "#NAME?,1,2,3,4,5,6\n", "line 4, column t_s: \"#NAME?\"")]
    [InlineData(Clean + "1000,52,1,2,3,4,5,6\n", "line 4: has 8 values")]
    [InlineData(Header + "1700000000000,1,2,3,4,5,6\n", "too large for seconds")]
    public void AFaultIsNamedWithItsPlace(string text, string expected)
    {
        var message = Assert.ThrowsAny<BadInputException>(() => Read(_folder.Write("imu.csv", text))).Message;
        Assert.StartsWith(_folder["imu.csv"], message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("1000.52,NaN,2,3,4,5,6")]
    [InlineData("1000.52,,2,3,4,5,6")]
    [InlineData("1000.52,1e999,2,3,4,5,6")]
    [InlineData("1000.52,1,2")]
    public void AMissingValueMakesAnInvalidSampleAndNoZero(string row) =>
        Assert.Equal(
            [true, true, false],
            Read(_folder.Write("imu.csv", Clean + row)).Select(sample => sample.IsPlausible)
        );

    private static ImuSample[] Read(string path) => [.. ImuTable.Open([path]).Read().Select(ImuSample.From)];

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
}
