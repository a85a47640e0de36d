using System.Text.Json.Nodes;
using HandLab.Kinematics.Hand;
using HandLab.Recordings;
using HandLab.Tests.Support;
using HandLab.Tracking.Fingers.Paper.Prior;

namespace HandLab.Tests.Fingers.Paper;

public sealed class PriorTests : IDisposable
{
    private static readonly string Header = string.Join(
        ',',
        from finger in Digits.Fingers
        from joint in new[] { "mcp", "pip", "dip" }
        select $"{finger.Name()}_{joint}_deg"
    );

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheShippedPriorIsTheRebuiltOne()
    {
        var postures = GeneratedPostures.All();
        var learned = PriorLearner.Learn(postures);
        Assert.Equal(Text(ArticulationPrior.Shipped), Text(learned.Prior));
        Assert.Equal((7, 28, 28), (learned.Prior.Axes.Length, learned.Prior.Bases.Length, learned.StatesShown));

        // What the eigenvalues promise is what reconstruction loses.
        static double Apart(double[] a, double[] b) => a.Zip(b, (x, y) => (x - y) * (x - y)).Sum();
        var lost =
            postures.Sum(posture => Apart(posture, learned.Prior.ToPosture(learned.Prior.ToConfiguration(posture))))
            / postures.Sum(posture => Apart(posture, learned.Prior.Mean));
        Assert.Equal(1 - lost, learned.VarianceKept, 1e-9);
        Assert.InRange(learned.VarianceKept, 0.95, 1);
    }

    [Fact]
    public void EachBasisCurlsItsOwnDigits()
    {
        foreach (var (state, basis) in BasisState.All.Zip(ArticulationPrior.Shipped.Bases))
        {
            Assert.All(Digits.All, digit =>
                Assert.Equal(state.Curls(digit), FreeAngles.Curl(ArticulationPrior.Shipped.ToPosture(basis), digit) > 1)
            );
        }
    }

    [Fact]
    public void ClinicalAnglesSurviveTheSkeleton()
    {
        var (random, articulation) = (new Random(1), new double[Articulation.Count]);
        for (var trial = 0; trial < 100; trial++)
        {
            double[] clinical =
            [
                .. GeneratedPostures.OpenHand.Select(
                    (open, angle) => open + random.NextDouble() * (angle % 4 == 3 || angle == 0 ? 0.2 : 1)
                ),
            ];
            FreeAngles.ToArticulation(FreeAngles.FromClinical(clinical), new double[FreeAngles.Count], articulation);
            var read = HandAngles.Of(new HandSkeleton().Place(default, articulation, HandShape.Typical.Values).Joints);
            Assert.Equal(clinical, read, (a, b) => Math.Abs(a - b) < 1e-9);
        }
    }

    [Fact]
    public void NoPostureLeavesTheJointLimits()
    {
        var articulation = new double[Articulation.Count];
        FreeAngles.ToArticulation([.. Enumerable.Repeat(9.0, 21)], new double[21], articulation);
        Assert.All(articulation.Index(), angle =>
            Assert.Equal(
                Digits.Fingers.Any(finger => Articulation.Twist(finger) == angle.Index)
                    ? 0
                    : Articulation.Limits(angle.Index).High,
                angle.Item
            )
        );
    }

    [Fact]
    public void APriorLearnedFromAStiffFingerKeepsItStiff()
    {
        var rows = Enumerable
            .Range(0, 200)
            .Select(row =>
                string.Join(
                    ',',
                    Enumerable
                        .Range(0, 12)
                        .Select(column =>
                            (column == 7 ? 45 : 0)
                            + (column == 7 ? 25 : 80)
                                * Math.Clamp(0.5 + Math.Sin(row * (0.1 + 0.03 * (column / 3))), 0, 1)
                        )
                )
            );
        var tables = PostureTables.Read([
            _folder.Write("stiff.csv", $"{Header}\n{string.Join('\n', rows)}\n{new string(',', 11)}5\n"),
        ]);
        var prior = PriorFile.Read(_folder.Write("prior.json", Text(PriorLearner.Learn(tables.Postures).Prior)));
        double[] ringPips =
        [
            .. prior.Bases.Select(basis =>
                double.RadiansToDegrees(prior.ToPosture(basis)[FreeAngles.Flexion(Digit.Ring, 1)])
            ),
        ];
        Assert.Equal(45, ringPips.Min(), 1.5);
        Assert.Equal(70, ringPips.Max(), 1.5);
        Assert.Collection(
            tables.Notes,
            note => Assert.Contains("1 of 201 rows", note),
            note => Assert.Contains("thumb_ip_deg", note)
        );
    }

    [Theory]
    [InlineData("1,2,3,4,5,6,7,8,9,10,11,12", 3, "only 3 rows")]
    [InlineData("1,2,3,4,5,6,7,8,9,10,11,12", 60, "no finger joint moves")]
    [InlineData("1,2,3,4,500,6,7,8,9,10,11,12", 60, "line 2, column middle_pip_deg: 500")]
    [InlineData("1,2,3,4,,6,7,8,9,10,11,12", 60, "no row has all twelve")]
    public void ABadTableIsRefusedWithItsCause(string row, int count, string cause)
    {
        var path = _folder.Write("bad.csv", string.Join('\n', Enumerable.Repeat(row, count).Prepend(Header)));
        var message = Assert.Throws<BadInputException>(() => PostureTables.Read([path])).Message;
        Assert.StartsWith(path, message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("format_version", "2", "is 2, and this HandLab reads 1")]
    [InlineData("format_version", "null", "not a prior")]
    [InlineData("mean_rad", "[1, 2]", "a list of 21 numbers")]
    [InlineData("sd_rad", "[0, 0, 0, 0, 0, 0, 0]", "not all zero")]
    [InlineData("axes", "[[], [], [], [], [], [], []]", "\"axes\", row 1")]
    [InlineData("bases_rad", "[]", "28 lists of 7 numbers")]
    public void ABadPriorIsRefusedWithItsCause(string member, string value, string cause)
    {
        var json = JsonNode.Parse(Text(ArticulationPrior.Shipped))!;
        json[member] = JsonNode.Parse(value);
        Assert.Contains(
            cause,
            Assert
                .Throws<BadInputException>(() => PriorFile.Read(_folder.Write("bad.json", json.ToJsonString())))
                .Message
        );
    }

    private static string Text(ArticulationPrior prior)
    {
        using var text = new StringWriter();
        PriorFile.Write(prior, text);
        return text.ToString();
    }
}
