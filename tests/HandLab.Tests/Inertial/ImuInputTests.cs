using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Streams;
using HandLab.Simulation.Inertial;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Inertial.Input;
using HandLab.Tracking.Media;

namespace HandLab.Tests.Inertial;

public sealed class ImuInputTests : IDisposable
{
    private static readonly VirtualLinkage Rig = new(new() { Duration = 25 });

    private static readonly Dictionary<string, Func<ImuSample, ImuSample>> Mistakes = new()
    {
        ["degrees a second"] = sample => sample with { AngularVelocity = sample.AngularVelocity * 57.3 },
        ["radians twice"] = sample => sample with { AngularVelocity = sample.AngularVelocity / 57.3 },
        ["probably in g"] = sample => sample with { Acceleration = sample.Acceleration / 9.81 },
        ["mg or raw counts"] = sample => sample with { Acceleration = sample.Acceleration * 102 },
        ["no gravity"] = sample =>
            sample with
            {
                Acceleration = sample.Acceleration - sample.Acceleration.Normalized() * 9.81,
            },
        ["milliseconds"] = sample => sample with { Time = sample.Time * 1000 },
        ["look swapped"] = sample => new(sample.Time, sample.AngularVelocity, sample.Acceleration),
        ["would fit as y, x, z"] = sample =>
            sample with
            {
                AngularVelocity = new(sample.AngularVelocity.Y, sample.AngularVelocity.X, sample.AngularVelocity.Z),
            },
        ["would fit as -x, -y, -z"] = sample => sample with { AngularVelocity = -sample.AngularVelocity },
        ["gyroscope never changes"] = sample => sample with { AngularVelocity = default },
        ["opposite sign"] = sample => sample with { Acceleration = -sample.Acceleration },
        ["every reading is zero"] = sample => new(sample.Time, default, default),
    };

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> MistakeNames => [.. Mistakes.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(MistakeNames))]
    public void AMistakeIsNamedWithItsFile(string cause)
    {
        var message = Assert
            .Throws<BadInputException>(() =>
                Analyze(
                    Rig.Samples().Select(pair => pair.First),
                    Rig.Samples().Select(pair => Mistakes[cause](pair.Second))
                )
            )
            .Message;
        Assert.StartsWith($"{_folder["two.csv"]}: sensor 2", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("imu-wrist/wrist_right.csv")]
    [InlineData("imu-pairs/joint_1D_01.csv")]
    [InlineData("imu-pairs/joint_2D_07.csv")]
    [InlineData("imu-pairs/joint_3D_01.csv")]
    public void RealDataPassesAndTheUsualMistakesInItDoNot(string file)
    {
        var samples = RecordingSource
            .Open(TestData.Shared(file))
            .Read()
            .Where(reading => reading.Stream == "imu_hand")
            .Select(ImuSample.From)
            .ToArray();
        string? FaultOf(Func<ImuSample, ImuSample> change)
        {
            var check = new ImuCheck();
            Array.ForEach(samples, sample => check.Add(change(sample)));
            return check.Fault()?.ToString();
        }

        Assert.Null(FaultOf(sample => sample));
        Assert.All(Mistakes.Where(mistake => mistake.Key is not ("no gravity" or "opposite sign")), mistake =>
            Assert.Contains(
                mistake.Key.StartsWith("would", StringComparison.Ordinal) ? "axes" : mistake.Key,
                FaultOf(mistake.Value)
            )
        );
    }

    [Fact]
    public void ASensorThatNeverMovesIsPointedOut()
    {
        var frozen = Rig.Samples().First().Second;
        var notes = Analyze(
            Rig.Samples().Select(pair => pair.First),
            Rig.Samples().Select(pair => frozen with { Time = pair.Second.Time })
        ).Notes;
        Assert.Contains(
            "sensor 2 never moved",
            Assert.Single(notes, note => note.ToString().Contains("never moved")).ToString()
        );
    }

    [Fact]
    public void TwoKnocksTieClocksThatAreOffsetAndDrifting()
    {
        static ImuSample Knocked(ImuSample sample) =>
            sample with
            {
                Acceleration =
                    sample.Acceleration
                    + Vec3.UnitZ
                        * new[] { 1.003, 24.506 }.Sum(knock =>
                            40 * Math.Exp(-Math.Pow((sample.Time - knock) / 0.009, 2))
                        ),
            };
        var first = Rig.Samples().Select(pair => Knocked(pair.First));
        var second = Rig.Samples()
            .Skip(17)
            .Select(pair => Knocked(pair.Second))
            .Select(sample => sample with { Time = 500 + sample.Time * 1.001 });
        Assert.Equal(20, TapSync.Match(first, second)!(500 + 20 * 1.001), 0.001);
        Assert.Contains("no moment in common", Assert.Throws<BadInputException>(() => Analyze(first, second)).Message);

        var table = Analyze(first, second, syncByTap: true).Table;
        Cases.Close(
            Rig.FirstFromSecond(15),
            new Rotation(table["qw"][1500], table["qx"][1500], table["qy"][1500], table["qz"][1500]),
            0.03
        );
        Assert.Contains(
            "no knock",
            Assert
                .Throws<BadInputException>(() =>
                    Analyze(first, Rig.Samples().Select(pair => pair.Second), syncByTap: true)
                )
                .Message
        );
    }

    [Fact]
    public void SensorsAtDifferentRatesGiveARowForEachSampleOfTheFirst()
    {
        var source = new Benchmarks.ReadingList(
            Rig.Info,
            [.. Rig.Read().Where((_, index) => index % 2 == 0 || index / 2 % 3 == 0)]
        );
        var track = ImuRigs.Track(source, smooth: false);
        Assert.Equal(2500, track.Samples.Count(sample => sample.HasEstimate));
        Baseline
            .Simulated("imus/different rates")
            .Degrees("rms", ImuScore.Of(track, Rig.FirstFromSecond).Rms, atMost: 2);
    }

    private FileResult Analyze(IEnumerable<ImuSample> first, IEnumerable<ImuSample> second, bool syncByTap = false)
    {
        string Save(string name, IEnumerable<ImuSample> samples) =>
            _folder.Write(
                name,
                "t_s,acc_x_m_s2,acc_y_m_s2,acc_z_m_s2,gyr_x_rad_s,gyr_y_rad_s,gyr_z_rad_s\n"
                    + string.Join(
                        '\n',
                        samples.Select(s =>
                            string.Join(
                                ',',
                                s.Time,
                                s.Acceleration.X,
                                s.Acceleration.Y,
                                s.Acceleration.Z,
                                s.AngularVelocity.X,
                                s.AngularVelocity.Y,
                                s.AngularVelocity.Z
                            )
                        )
                    )
            );
        return Tracking.Inertial.PairAnalysis.Run(
            [Save("one.csv", first), Save("two.csv", second)],
            syncByTap,
            new(Side.Right),
            smooth: true,
            TestData.Cancellation
        );
    }
}
