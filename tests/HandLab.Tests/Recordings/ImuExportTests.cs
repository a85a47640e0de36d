using System.Globalization;
using System.Text;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Messages;
using HandLab.Recordings;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Streams;
using HandLab.Simulation.Inertial;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking.Inertial;

namespace HandLab.Tests.Recordings;

/// <summary>One simulated movement at 100 Hz, written as many recorders would, must always read the same.</summary>
public sealed class ImuExportTests : IDisposable
{
    private const double G = 9.80665,
        Degrees = 180 / Math.PI;

    private static readonly VirtualLinkage Rig = new(new() { Duration = 12 });
    private static readonly ImuSample[] Truth =
    [
        .. Rig.Samples().Select((pair, row) => pair.First with { Time = row / 100.0 }),
    ];

    private static readonly Dictionary<string, (string Header, Func<int, ImuSample, string> Row)> Layouts = new()
    {
        ["units in brackets, gyroscope first"] = (
            "Gyroscope Z (deg/s);Gyroscope Y (deg/s);Gyroscope X (deg/s);Timestamp (us);Accelerometer X (mg);Accelerometer Y (mg);Accelerometer Z (mg)",
            (row, s) =>
                $"{Reversed(s.AngularVelocity * Degrees)},{5_000_000 + row * 10_000},{Cells(s.Acceleration * 1000 / G)}"
                    .Replace(',', ';')
                    .Replace('.', ',')
        ),
        ["no units at all"] = ("millis,ax,ay,az,gx,gy,gz", (row, s) =>
            $"{1500 + row * 10},{Cells(s.Acceleration / G)},{Cells(s.AngularVelocity * Degrees)}"
        ),
        ["no units, in SI"] = ("time,imu_ax,imu_ay,imu_az,imu_gx,imu_gy,imu_gz,mx,my,mz", (row, s) =>
            $"{s.Time},{Both(s)},1,2,3"
        ),
        ["a row of units"] = (
            "sep=\t\nS_81_Timestamp_Unix_CAL\tS_81_Accel_LN_X_CAL\tS_81_Accel_LN_Y_CAL\tS_81_Accel_LN_Z_CAL\tS_81_Gyro_X_CAL\tS_81_Gyro_Y_CAL\tS_81_Gyro_Z_CAL\t\nms\tm/(s^2)\tm/(s^2)\tm/(s^2)\tdeg/s\tdeg/s\tdeg/s\t",
            (row, s) =>
                $"{1.7e12 + row * 10},{Cells(s.Acceleration)},{Cells(s.AngularVelocity * Degrees)},".Replace(',', '\t')
        ),
        ["two rows of names"] = (",Accelerometer (g),,,Gyroscope (rad/s),,\nTime (s),X,Y,Z,X,Y,Z", (row, s) =>
            $"{s.Time},{Cells(s.Acceleration / G)},{Cells(s.AngularVelocity)}"
        ),
        ["a time of day that passes midnight"] = (
            "time,DeviceName,AccX(g),AccY(g),AccZ(g),AsX(°/s),AsY(°/s),AsZ(°/s),AngleX(°),AngleY(°),AngleZ(°)",
            (row, s) =>
                $"{new DateTime(2026, 1, 5, 23, 59, 55).AddMilliseconds(row * 10):yyyy-M-d H:m:s}:{row * 10 % 1000},WT901,{Cells(s.Acceleration / G)},{Cells(s.AngularVelocity * Degrees)},0,0,0"
        ),
        ["linear acceleration beside the total"] = ("time,ax,ay,az,gFx,gFy,gFz,wx,wy,wz", (row, s) =>
            $"{s.Time},{Cells(Linear(s))},{Cells(s.Acceleration / G)},{Cells(s.AngularVelocity)}"
        ),
        ["linear acceleration and gravity"] = (
            "t (s),motionUserAccelerationX(G),motionUserAccelerationY(G),motionUserAccelerationZ(G),motionGravityX(G),motionGravityY(G),motionGravityZ(G),motionRotationRateX(rad/s),motionRotationRateY(rad/s),motionRotationRateZ(rad/s)",
            (row, s) =>
                $"{s.Time},{Cells(Linear(s) / G)},{Cells((s.Acceleration - Linear(s)) / G)},{Cells(s.AngularVelocity)}"
        ),
        ["a ROS topic"] = (
            "%time,field.angular_velocity.x,field.angular_velocity.y,field.angular_velocity.z,field.linear_acceleration.x,field.linear_acceleration.y,field.linear_acceleration.z",
            (row, s) =>
                $"{1_700_000_000_000_000_000 + row * 10_000_000L},{Cells(s.AngularVelocity)},{Cells(s.Acceleration)}"
        ),
        ["a 16-bit counter that wraps"] = (
            "// Update Rate: 100.0Hz\nPacketCounter,SampleTimeFine,Acc_X,Acc_Y,Acc_Z,Gyr_X,Gyr_Y,Gyr_Z",
            (row, s) => $"{(65_000 + row) % 65_536:00000},,{Both(s)}"
        ),
        ["an 8-bit counter that wraps"] = ("Sample rate: 100\nseq,accx,accy,accz,gyrox,gyroy,gyroz", (row, s) =>
            $"{row % 256},{Both(s)}"
        ),
        ["microseconds that wrap"] = (
            "PacketCounter, SampleTimeFine, Acc_X, Acc_Y, Acc_Z, Gyr_X, Gyr_Y, Gyr_Z,",
            (row, s) =>
                $"{row}, {(4_290_000_000L + row * 10_000L) % (1L << 32)}, {Cells(s.Acceleration)}, {Cells(s.AngularVelocity * Degrees)}, "
        ),
        ["ticks of 10 kHz"] = ("PacketCounter,SampleTimeFine,Acc_X,Acc_Y,Acc_Z,Gyr_X,Gyr_Y,Gyr_Z", (row, s) =>
            $"{row},{777_000 + row * 100},{Both(s)}"
        ),
        ["three samples to a timestamp"] = ("time_ms,ax,ay,az,gx,gy,gz", (row, s) => $"{row / 3 * 30},{Both(s)}"),
        ["three to a timestamp, with a counter"] = (
            "counter,t_s,acc_x_m_s2,acc_y_m_s2,acc_z_m_s2,gyr_x_rad_s,gyr_y_rad_s,gyr_z_rad_s",
            (row, s) => $"{row},{row / 3 * 0.03},{Both(s)}"
        ),
        ["whole seconds only"] = ("Time (s),ax,ay,az,gx,gy,gz", (row, s) => $"{(row + 40) / 100},{Both(s)}"),
        ["the receiver's time beside the sensor's"] = ("host_time,device_time_ms,ax,ay,az,gx,gy,gz", (row, s) =>
            $"{1.7e9 + row / 4 * 0.04 + row % 4 * 0.0001},{row * 10},{Both(s)}"
        ),
        ["rows written twice"] = ("time_ms,ax,ay,az,gx,gy,gz", (row, s) =>
            string.Join('\n', Enumerable.Repeat($"{row * 10},{Both(s)}", row % 7 == 0 ? 2 : 1))
        ),
        ["a row for each sensor"] = ("time_ms,sensor,x,y,z", (row, s) =>
            $"{row * 10},ACC,{Cells(s.Acceleration)}\n{row * 10},MAG,1,2,3\n{row * 10},GYR,{Cells(s.AngularVelocity)}"
        ),
        ["empty cells for the other sensor"] = ("time_ms,ax,ay,az,gx,gy,gz", (row, s) =>
            $"{row * 10},{Cells(s.Acceleration)},,,\n{row * 10},,,,{Cells(s.AngularVelocity)}"
        ),
        ["capitals"] = ("PACKETCOUNTER,SAMPLETIMEFINE,ACC_X,ACC_Y,ACC_Z,GYR_X,GYR_Y,GYR_Z", (row, s) =>
            $"{row},{row * 10_000},{Both(s)}"
        ),
        ["wide brackets"] = (
            "Time（s）,Acc X（g）,Acc Y（g）,Acc Z（g）,Gyro X（rad/s）,Gyro Y（rad/s）,Gyro Z（rad/s）",
            (row, s) => $"{s.Time},{Cells(s.Acceleration / G)},{Cells(s.AngularVelocity)}"
        ),
        ["minutes and seconds that pass the hour"] = ("time,ax,ay,az,gx,gy,gz", (row, s) =>
            $"{new DateTime(2026, 1, 5, 9, 59, 55).AddMilliseconds(row / 10 * 100):mm:ss.f},{Both(s)}"
        ),
        ["a clock in two columns"] = ("header.stamp.sec,header.stamp.nanosec,ax,ay,az,gx,gy,gz", (row, s) =>
            $"{1_700_000_000 + (row + 30) / 100},{(row + 30) % 100 * 10_000_000},{Both(s)}"
        ),
        ["a time before each quantity"] = (
            "EMG Time Series (s),EMG (mV),GYRO X Time Series (s),GYRO X (rad/s),GYRO Y (rad/s),GYRO Z (rad/s),ACC X Time Series (s),ACC X (G),ACC Y (G),ACC Z (G)",
            (row, s) => $"{row / 2000.0},0.1,{s.Time},{Cells(s.AngularVelocity)},{s.Time},{Cells(s.Acceleration / G)}"
        ),
        ["a title's rate that is not the rows'"] = ("Sample rate: 1000 Hz\ntime,ax,ay,az,gx,gy,gz", (row, s) =>
            $"{row * 10},{Both(s)}"
        ),
        ["German"] = (
            "Zeit [s];Beschleunigung X [m/s²];Beschleunigung Y [m/s²];Beschleunigung Z [m/s²];Drehrate X [°/s];Drehrate Y [°/s];Drehrate Z [°/s]",
            (row, s) =>
                $"{s.Time},{Cells(s.Acceleration)},{Cells(s.AngularVelocity * Degrees)}"
                    .Replace(',', ';')
                    .Replace('.', ',')
        ),
    };

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> LayoutNames => [.. Layouts.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public void ALayoutGivesTheSameSamplesInAnyEncoding(string layout)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Latin1, Encoding.Unicode })
            AssertSame(Truth, Read(Write("export.csv", Layouts[layout].Header, Layouts[layout].Row, encoding)), 1e-5);
    }

    [Theory]
    [InlineData("mbientlab")]
    [InlineData("ngimu")]
    [InlineData("phyphox")]
    [InlineData("sensor_logger")]
    [InlineData("spreadsheet")]
    public void TheSameRealMotionConvertsToTheExpectedTable(string layout)
    {
        var folder = TestData.Shared($"imu-exports/same-motion/{layout}");
        foreach (var paths in new[] { [folder], Directory.GetFiles(folder), [.. Directory.GetFiles(folder).Reverse()] })
        {
            using (var output = File.CreateText(_folder["tidy.csv"]))
                new ImuConversion(paths, new(), null, keepsClock: false).WriteCsv(output);
            AssertSame(Read(TestData.Shared("imu-exports/same-motion/expected.csv")), Read(_folder["tidy.csv"]), 2e-5);
        }
    }

    [Theory]
    [InlineData("arduino_mpu6050/line_x_fast.csv", 197, 18, 0.02)]
    [InlineData("movella_dot/femur.csv", 2658, 60, 0.698081 / Degrees)]
    [InlineData("xsens_mt/MT_012005D6_031-000_00B421AF.txt", 3369, 100, 0.005991)]
    [InlineData("xsens_mt/MT2022_ACC_GYRO_ROT_EULER_TAB_00B42D4F.txt", 5, 40, 0.001960)]
    [InlineData("xsens_mt/MT2022_ACC_GYRO_ROT_MAT_COMMA_00B42D4B.txt", 5, 40, 0.003078)]
    [InlineData("ximu3/Left Upper Leg 64F61CC4 (UDP)", 920, 50, -1.305049 / Degrees)]
    public void ARealExportHasItsRowsItsRateAndItsUnits(string file, int rows, double rate, double firstTurn)
    {
        var samples = Read(new ImuHints { Rate = rows == 5 ? rate : null }, TestData.Shared($"imu-exports/{file}"));
        Assert.Equal(rows, samples.Length);
        Assert.Equal(rate, (rows - 1) / samples[^1].Time, 0.6);
        Assert.Equal(firstTurn, samples[0].AngularVelocity.X, 1e-7);
        Assert.InRange(samples[0].Acceleration.Length, 9, 10.2);
    }

    /// <summary>Short stretches of real movement, with the units taken off. An answer may be withheld, but never wrong.</summary>
    [Theory]
    [InlineData("imu-wrist/wrist_right.csv")]
    [InlineData("imu-pairs/joint_1D_04.csv")]
    [InlineData("imu-pairs/joint_3D_01.csv")]
    [InlineData("imu-exports/movella_dot")]
    [InlineData("imu-exports/ximu3")]
    public void MostUnitsAreInferredAndNoneWrongly(string file)
    {
        var stretches = ImuExport
            .Read(ImuExport.FilesOf([TestData.Shared(file)]), new())
            .SelectMany(sensor => sensor.Samples.Chunk(300).Where(chunk => chunk.Length == 300))
            .ToArray();
        var answers = (
            from stretch in stretches
            from unit in new[] { Unit.RadiansPerSecond, Unit.DegreesPerSecond }
            select (
                Right: unit,
                Found: UnitEvidence.OfGyroscope(
                    stretch.Select(sample => sample with { AngularVelocity = sample.AngularVelocity / unit.Scale })
                )
            )
        ).ToList();
        Assert.All(answers.Where(answer => answer.Found is not null), answer =>
            Assert.True(answer.Right == answer.Found!.Value.Unit, answer.Found.Value.Reason?.ToString())
        );
        var baseline = Baseline.Real($"imu exports/{Path.GetFileNameWithoutExtension(file)}");
        baseline.Share("gyroscope-unit-found", answers.Average(answer => answer.Found is null ? 0 : 1.0), atLeast: 0.7);

        var accelerations = (
            from stretch in stretches
            from unit in new[] { Unit.MetresPerSecondSquared, Unit.G, Unit.MilliG }
            let evidence = UnitEvidence.OfAcceleration(stretch.Select(sample => sample.Acceleration / unit.Scale))
            select (Right: unit, Found: evidence?.Unit)
        ).ToList();
        var found = accelerations.Where(answer => answer.Found is not null).ToList();
        Assert.All(found, answer => Assert.Equal(answer.Right, answer.Found));
        baseline.Share("accelerometer-unit-found", (double)found.Count / accelerations.Count, atLeast: 0.7);
    }

    [Fact]
    public void SeparateFilesAtDifferentRatesMeetAtTheGyroscopesTimes()
    {
        static Vec3 Smooth(double time) => new(Math.Sin(2 * time), Math.Cos(time), 9.7);
        var accelerometer = _folder.Write(
            "m_Accelerometer_40.000Hz.csv",
            "epoch (ms),elapsed (s),x-axis (g),y-axis (g),z-axis (g)\n"
                + string.Join(
                    '\n',
                    Enumerable
                        .Range(0, 400)
                        .Where(row => row is < 200 or > 220)
                        .Select(row =>
                            $"{1.7e12 + 507 + row * 25},{row * 0.025},{Cells(Smooth(0.507 + row * 0.025) / G)}"
                        )
                )
        );
        var gyroscope = Write(
            "m_Gyroscope_100.000Hz.csv",
            "epoch (ms),elapsed (s),x-axis (rad/s),y-axis (rad/s),z-axis (rad/s)",
            (row, s) => $"{1.7e12 + row * 10},{s.Time},{Cells(s.AngularVelocity)}"
        );
        var sensor = Assert
            .Single(ImuExport.Read(ImuExport.FilesOf([accelerometer, gyroscope]), new()))
            .Retimed(time => time - 1.7e9);

        Assert.All(sensor.Samples, sample =>
            Cases.Close(Smooth(Math.Clamp(sample.Time, 0.507, 10.482)), sample.Acceleration, 1e-3)
        );
        Assert.All(sensor.Samples, sample =>
            Cases.Close(Truth[(int)Math.Round(sample.Time * 100)].AngularVelocity, sample.AngularVelocity)
        );
        Assert.DoesNotContain(sensor.Samples, sample => sample.Time is < 0.48 or (> 5.49 and < 6.03) or > 10.51);
        Assert.InRange(sensor.Samples.Length, 940, 955);
        Assert.Contains(sensor.Notes, note => note.ToString().Contains("interpolated"));
    }

    [Fact]
    public void ErraticTimestampsAreReplacedByTheCounterWhichShowsWhatWasLost()
    {
        var random = new Random(3);
        var arrival = 0.0;
        var samples = Read(
            Write("ble.csv", "time (s),counter,ax,ay,az,gx,gy,gz", (row, s) =>
                row is >= 500 and < 507
                    ? ""
                    : $"{arrival = Math.Max(arrival + 0.0002, s.Time + 0.06 * random.NextDouble())},{row % 256},{Both(s)}"
            )
        );
        AssertSame([.. Truth[..500], .. Truth[507..]], samples, 0.005);
    }

    [Theory]
    [InlineData("NaN,0,0,9.8,0,0,0")]
    [InlineData("3000,,0,9.8,0,0,0")]
    [InlineData("3000,0,0,9.8,0,n/a,0")]
    public void ARowWithAMissingValueIsLeftOutAndCounted(string line)
    {
        var table = ImuTable.Open([
            Write("holes.csv", "time_ms,ax,ay,az,gx,gy,gz", (row, s) => row == 300 ? line : $"{row * 10},{Both(s)}"),
        ]);
        AssertSame([.. Truth[..300], .. Truth[301..]], [.. table.Read().Select(ImuSample.From)], 1e-5);
        Assert.Contains(table.Info.Notes!, note => note.StartsWith("Left out: 1 of", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("unused", 0)]
    [InlineData("sample", 0)]
    [InlineData("sample", 0.02)]
    public void LostPacketsStayAGapEvenIfTheReceiverNumberedTheRows(string name, double jitter)
    {
        var (random, number, stamp) = (new Random(5), 0, 0.0);
        var path = Write("packed.csv", $"{name},time (s),ax,ay,az,gx,gy,gz", (row, s) =>
            row is >= 300 and < 324
                ? ""
                : $"{number++},{(stamp = row % 3 == 0 ? s.Time + jitter * random.NextDouble() : stamp)},{Both(s)}"
        );
        AssertSame([.. Truth[..300], .. Truth[324..]], Read(path), 1e-5 + 1.5 * jitter);
    }

    [Fact]
    public void ACounterOfOtherPacketsTooDoesNotStretchTheTime() =>
        AssertSame(
            Truth,
            Read(
                new ImuHints { Rate = 100 },
                Write("packets.csv", "Packet number,ax,ay,az,gx,gy,gz", (row, s) => $"{row * 8 / 5},{Both(s)}")
            ),
            1e-5
        );

    [Fact]
    public void ANumberThatWasCutOffIsNoSample()
    {
        var path = _folder.Write(
            "cut.csv",
            "time_ms,ax,ay,az,gx,gy,gz\n" + string.Join('\n', Truth.Select((s, row) => $"{row * 10},{Both(s)}"))[..^15]
        );
        AssertSame(Truth[..^1], Read(path), 1e-5);
    }

    [Theory]
    [InlineData("2026-01-05T10:15:55.250Z", 1_767_608_155.25)]
    [InlineData("2026-01-05 11:15:55.25 +01:00", 1_767_608_155.25)]
    [InlineData("2026-1-5 10:15:55:25", 1_767_608_155.025)]
    [InlineData("05.01.2026 1:15:55,5 PM", 47_755.5)]
    [InlineData("15:55.0", 955)]
    public void AClocksTextKeepsItsDateAndItsZone(string text, double seconds) =>
        Assert.Equal(seconds, ClockText.Parse(text)!.Value, 1e-6);

    /// <summary>Real pairs, whose clocks agree, exported as two files that each count from zero.</summary>
    [Theory]
    [InlineData("imu-wrist/wrist_right.csv", true)]
    [InlineData("imu-pairs/joint_1D_01.csv", false)]
    [InlineData("imu-pairs/joint_2D_02.csv", false)]
    [InlineData("imu-pairs/joint_3D_05.csv", false)]
    [InlineData("imu-exports/movella_dot", false)]
    [InlineData("imu-exports/ximu3", false)]
    public void SensorsInStepAreNeverShiftedAndOnesStartedApartAreTiedOrDoubted(string file, bool mustTie)
    {
        var pair = ImuTable
            .FromZero(ImuExport.Read(ImuExport.FilesOf([TestData.Shared(file)]), new()))
            .Select((sensor, index) => sensor with { Path = $"{index}", IsTidy = false })
            .ToArray();
        Assert.Equal(pair[1].Start, SensorClocks.Tie(pair)[1].Start);

        var tied = SensorClocks.Tie([pair[0], pair[1].Retimed(time => time + 0.73)])[1];
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{tied.Start - pair[1].Start} {SensorClocks.Tie(pair)[1].Notes[0]}"
        );
        Assert.True(
            Math.Abs(tied.Start - pair[1].Start) < 0.025 || (!mustTie && tied.Notes[0] == ImportCodes.ClocksUnsure),
            $"{tied.Start - pair[1].Start} s off: {tied.Notes[0]}"
        );
    }

    [Fact]
    public void AnIPhonesSignIsPointedOutAndCanBeTurned()
    {
        var path = Write(
            "phone.csv",
            "t (s),accelerometerAccelerationX(G),accelerometerAccelerationY(G),accelerometerAccelerationZ(G),gx,gy,gz",
            (_, s) => $"{s.Time},{Cells(s.Acceleration / -G)},{Cells(s.AngularVelocity)}"
        );
        Assert.Contains(ImportCodes.IphoneSign, ImuTable.Open([path]).Info.Cautions);
        AssertSame(Truth, Read(new ImuHints { AccelerationUnit = "-1g" }, path), 1e-5);
    }

    [Theory]
    [InlineData("n,ax,ay,az,gx,gy,gz", "ACC,GYR", ImuGap.Rate)]
    [InlineData("time,ax,ay,az,gx,gy,gz", "ACC,GYR", ImuGap.TimeUnit)]
    [InlineData("time (us),ax,ay,az,gx,gy,gz", "ACC,GYR", ImuGap.TimeUnit)]
    [InlineData("", "ACC,GYR", ImuGap.Columns)]
    [InlineData("cs (ms),time (ms),ax,ay,az,gx,gy,gz", "CS,ACC,COUNTS", ImuGap.GyroscopeUnit)]
    [InlineData("cs (ms),time (ms),ax (g),ay (g),az (g),gx,gy,gz", "CS,ACC,GYR", ImuGap.AccelerationUnit)]
    [InlineData("cs (ms),time (ms),ax,ay,az", "CS,ACC", ImuGap.File)]
    public void WhatCannotBeToldIsAskedAndTheAnswerIsUsed(string header, string cells, ImuGap gap)
    {
        string Counts(Vec3 rate) =>
            $"{Math.Round(rate.X * Degrees * 131)},{Math.Round(rate.Y * Degrees * 131)},{Math.Round(rate.Z * Degrees * 131)}";
        var path = Write("export.csv", header.Replace("cs (ms)", "row"), (row, s) =>
            $"{row},{cells.Replace("CS", $"{row * 10}").Replace("ACC", Cells(s.Acceleration)).Replace("GYR", Cells(s.AngularVelocity)).Replace("COUNTS", Counts(s.AngularVelocity))}"
        );
        Assert.Equal(gap, Assert.Throws<ImuQuestion>(() => Read(path)).Gap);
        var answered = gap switch
        {
            ImuGap.Rate => Read(new ImuHints { Rate = 100 }, path),
            ImuGap.TimeUnit => Read(new ImuHints { TimeUnit = "10ms" }, path),
            ImuGap.Columns => Read(new ImuHints { Columns = "n,ax,ay,az,gx,gy,gz", Rate = 100 }, path),
            ImuGap.GyroscopeUnit => Read(new ImuHints { GyroscopeUnit = "0.00763359 deg/s" }, path),
            ImuGap.AccelerationUnit => Read(new ImuHints { AccelerationUnit = "m/s²" }, path),
            _ => Read(path, Write("gyro.csv", "time (ms),x,y,z", (row, s) => $"{row * 10},{Cells(s.AngularVelocity)}")),
        };
        AssertSame(Truth, answered, 2e-4);
    }

    [Theory]
    [InlineData("FreeAcc_X,FreeAcc_Y,FreeAcc_Z", 1)]
    [InlineData("ax,ay,az", 0.5)]
    [InlineData("ax,ay,az", 2)]
    [InlineData("Acc X (g),Acc Y (g),Acc Z (g)", 1 / G)]
    public void AccelerationWithoutGravityIsExplained(string names, double scale)
    {
        var path = Write("linear.csv", $"time (s),{names},gx (rad/s),gy (rad/s),gz (rad/s)", (row, s) =>
            $"{s.Time},{Cells(new Vec3(Math.Sin(row * 0.05), Math.Sin(row * 0.031), Math.Sin(row * 0.013) * Math.Sin(row * 0.2)) * (scale * Math.Sin(row * 0.004)))},{Cells(s.AngularVelocity)}"
        );
        Assert.Contains("has no gravity in it", Assert.ThrowsAny<BadInputException>(() => Read(path)).Message);
    }

    [Fact]
    public void AUnitThatTheHeaderGetsWrongIsNotConverted()
    {
        var path = Write("wrong.csv", "time (s),ax,ay,az,gx (rad/s),gy (rad/s),gz (rad/s)", (row, s) =>
            $"{s.Time},{Cells(s.Acceleration)},{Cells(s.AngularVelocity * Degrees)}"
        );
        Assert.Contains(
            "probably in degrees a second",
            Assert.Throws<BadInputException>(() => new ImuConversion([path], new(), null, false)).Message
        );
        AssertSame(Truth, Read(new ImuHints { GyroscopeUnit = "deg/s" }, path), 1e-5);
    }

    [Theory]
    [InlineData(900_000, false)]
    [InlineData(0, true)]
    public void TwoPhonesFoldersAreAnalysedAsAPairAndSeparateClocksArePointedOut(int start, bool isUnsure)
    {
        ImuSample[][] sensors = [Truth, [.. Rig.Samples().Select(pair => pair.Second)]];
        foreach (var (name, samples) in "ba".Zip(sensors))
        {
            Directory.CreateDirectory(_folder[$"{name}"]);
            _folder.Write($"{name}/Metadata.csv", "version,device\n3,phone");
            Write($"{name}/Magnetometer.csv", "time (ms),z,y,x", (row, _) => $"{start + row * 10},1,2,3");
            Write($"{name}/Accelerometer.csv", "time (ms),z,y,x", (row, _) =>
                $"{start + row * 10},{Reversed(Linear(samples[row]))}"
            );
            Write($"{name}/TotalAcceleration.csv", "time (ms),z,y,x", (row, _) =>
                $"{start + row * 10},{Reversed(samples[row].Acceleration)}"
            );
            Write($"{name}/Gyroscope.csv", "time (ms),z,y,x", (row, _) =>
                $"{start + row * 10},{Reversed(samples[row].AngularVelocity)}"
            );
        }

        var (table, notes) = PairAnalysis.Run(
            [_folder["b"], _folder["a"]],
            false,
            new(Side.Right),
            true,
            TestData.Cancellation
        );
        Cases.Close(
            Rig.FirstFromSecond(10),
            new Rotation(table["qw"][1000], table["qx"][1000], table["qy"][1000], table["qz"][1000]),
            0.04
        );
        Assert.Equal(isUnsure, notes.Any(note => note.ToString().Contains("share a clock")));
        Assert.Contains(
            "do not say where",
            Assert.Throws<BadInputException>(() => ImuTable.Open([_folder.Path])).Message
        );
    }

    [Theory]
    [InlineData("good", "bad")]
    [InlineData("bad", "good")]
    public void OfTwoFoldersTheOneWithoutASensorIsNamed(string first, string second)
    {
        foreach (var name in new[] { first, second })
            Directory.CreateDirectory(_folder[name]);
        Write("good/Accelerometer.csv", "time (ms),z,y,x", (row, sample) =>
            $"{row * 10},{Reversed(sample.Acceleration)}"
        );
        Write("good/Gyroscope.csv", "time (ms),z,y,x", (row, sample) =>
            $"{row * 10},{Reversed(sample.AngularVelocity)}"
        );
        _folder.Write("bad/Gyroscope.csv", "time (ms),z,y,x\n");
        var refusal = Assert.Throws<BadInputException>(() =>
            PairAnalysis.Run([_folder[first], _folder[second]], false, new(Side.Right), true, TestData.Cancellation)
        );
        Assert.StartsWith($"{_folder["bad"]}: has no sensor", refusal.Message);
    }

    [Theory]
    [InlineData("hand", "wrist", "imu_hand")]
    [InlineData("arm", "hand", "imu_forearm")]
    [InlineData("a", "forearm", "imu_hand")]
    [InlineData("index", "other", null)]
    public void OneNameOfTwoIsNeverOverruled(string first, string second, string? stream)
    {
        var path = Write("both.csv", "time (s),device,ax,ay,az,gx,gy,gz", (row, s) =>
            $"{s.Time},{first},{Both(s)}\n{s.Time},{second},{Both(s with { Acceleration = -s.Acceleration })}"
        );
        if (stream is null)
        {
            Assert.Contains("where it was worn", Assert.Throws<BadInputException>(() => ImuTable.Open([path])).Message);
        }
        else
        {
            AssertSame(
                Truth,
                [.. ImuTable.Open([path]).Read().Where(reading => reading.Stream == stream).Select(ImuSample.From)],
                1e-5
            );
        }
    }

    [Fact]
    public void SensorsTakeThePlacesThatTheirNamesGive()
    {
        var path = Write("both.csv", "time (s),device,ax,ay,az,gx,gy,gz", (row, s) =>
            $"{s.Time},hand,{Both(s)}\n{s.Time},Index finger,{Both(s with { Acceleration = -s.Acceleration })}"
        );
        var table = ImuTable.Open([path]);
        Assert.Equal(["imu_hand", "imu_index"], table.Info.Streams);
        AssertSame(
            Truth,
            [.. table.Read().Where(reading => reading.Stream == "imu_hand").Select(ImuSample.From)],
            1e-5
        );
    }

    private static Vec3 Linear(ImuSample sample) => sample.Acceleration - sample.Acceleration.Normalized() * G;

    private static string Cells(Vec3 vector) =>
        string.Create(CultureInfo.InvariantCulture, $"{vector.X},{vector.Y},{vector.Z}");

    private static string Reversed(Vec3 vector) => Cells(new(vector.Z, vector.Y, vector.X));

    private static string Both(ImuSample sample) => $"{Cells(sample.Acceleration)},{Cells(sample.AngularVelocity)}";

    private static ImuSample[] Read(params string[] paths) => Read(new ImuHints(), paths);

    private static ImuSample[] Read(ImuHints hints, params string[] paths) =>
        [.. ImuTable.Open(paths, hints).Read().Select(ImuSample.From)];

    private static void AssertSame(ImuSample[] expected, ImuSample[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        foreach (var (one, other) in expected.Zip(actual))
        {
            Assert.Equal(one.Time, other.Time, tolerance);
            Cases.Close(one.Acceleration, other.Acceleration, tolerance);
            Cases.Close(one.AngularVelocity, other.AngularVelocity, tolerance);
        }
    }

    private string Write(string name, string header, Func<int, ImuSample, string> row, Encoding? encoding = null)
    {
        File.WriteAllLines(
            _folder[name],
            [header, .. Truth.Select((sample, index) => row(index, sample))],
            encoding ?? Encoding.UTF8
        );
        return _folder[name];
    }
}
