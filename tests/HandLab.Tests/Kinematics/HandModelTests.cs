using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Recordings.Tables;
using HandLab.Tests.Support;

namespace HandLab.Tests.Kinematics;

public class HandModelTests
{
    public static double[] AnyPosture(Random random) =>
        [
            .. Enumerable
                .Range(0, Articulation.Count)
                .Select(Articulation.Limits)
                .Select(limits => double.Lerp(limits.Low, limits.High, 0.1 + 0.7 * random.NextDouble())),
        ];

    [Fact]
    public void BonesKeepTheirLengthsAndAnglesDoNotDependOnThePose()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var angles = AnyPosture(random);
            var pose = new Pose(
                new(
                    random.NextDouble() - 0.5,
                    random.NextDouble() - 0.5,
                    random.NextDouble() - 0.5,
                    random.NextDouble()
                ),
                new(random.NextDouble(), 2, 3)
            );
            var joints = new HandSkeleton().Place(pose, angles, HandShape.Typical.Values).Joints.ToArray();
            var (read, atRest) = (
                HandAngles.Of(joints),
                HandAngles.Of(new HandSkeleton().Place(default, angles, HandShape.Typical.Values).Joints)
            );
            Assert.All(read.Zip(atRest), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
            foreach (
                var (digit, bone) in Digits.All.SelectMany(digit =>
                    Enumerable.Range(0, 3).Select(bone => (digit, bone))
                )
            )
            {
                Assert.Equal(
                    HandShape.Typical.Length(digit, bone),
                    (joints[digit.Joint(bone + 1)] - joints[digit.Joint(bone)]).Length,
                    1e-12
                );
                if (bone > 0)
                    Assert.Equal(angles[Articulation.Flexion(digit, bone)], read[HandAngles.Index(digit, bone)], 1e-9);
            }
        }
    }

    [Theory]
    [InlineData("fingers_healthy")]
    [InlineData("fingers_impaired")]
    public void ThePhantomsJointsGiveThePhantomsAngles(string scene)
    {
        var folder = TestData.Shared($"phantom/{scene}");
        var rows = new NumberTable(Path.Combine(folder, "truth.csv"), "t_s").Rows([
            .. from joint in Enumerable.Range(0, 21) from axis in "xyz" select $"j{joint}_{axis}_mm",
        ]);
        foreach (var (row, truth) in rows.Zip(FingerScore.TruthOf(folder)))
        {
            var angles = HandAngles
                .Of([.. row.Values.Chunk(3).Select(xyz => new Vec3(xyz[0], xyz[1], xyz[2]))])
                .Where((_, index) => index >= 4 && index % 4 < 3);
            Assert.All(angles.Zip(truth), pair => Assert.Equal(pair.Second, double.RadiansToDegrees(pair.First), 0.5));
        }
    }
}
