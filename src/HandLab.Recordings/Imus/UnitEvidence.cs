using HandLab.Kinematics.Geometry;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using MathNet.Numerics.Statistics;

namespace HandLab.Recordings.Imus;

/// <summary>Tells a unit from the numbers, with the reason, where physics leaves only one. Each method gives null otherwise.</summary>
internal static class UnitEvidence
{
    private static readonly Unit[] Clocks = [Unit.Seconds, Unit.Milliseconds, Unit.Microseconds, Unit.Nanoseconds];

    // Xsens calls its clock SampleTimeFine. It counts at 10 kHz in the MT series, and at 1 MHz in the DOT.
    private static readonly Unit[] FineClocks =
    [
        new(Quantity.Time, "tenths of a millisecond", 1e-4),
        Unit.Microseconds,
    ];

    // A 16-bit accelerometer's ranges of 16 g to 2 g.
    private static readonly Unit[] Accelerations =
    [
        Unit.MetresPerSecondSquared,
        Unit.G,
        Unit.MilliG,
        .. new[] { 2048, 4096, 8192, 16384 }.Select(counts => new Unit(
            Quantity.Acceleration,
            $"{counts} counts to one g",
            Unit.StandardGravity / counts
        )),
    ];

    /// <param name="typical">One of the stamps.</param>
    /// <param name="rate">If it is known.</param>
    public static (Unit Unit, Message Reason)? OfTime(double typical, double step, double? rate, bool isFine)
    {
        double Hertz(Unit unit) => 1 / (step * unit.Scale);
        var candidates = isFine ? FineClocks : Clocks;
        if (
            rate is not null
            && candidates.Where(unit => Hertz(unit) / rate is > 0.45 and < 1.3).ToArray() is [var stated]
        )
        {
            return (stated, ImportCodes.BecauseStepsMatchRate(rate.Value));
        }

        // Steps of one are as likely a count of the samples.
        return step != 1 && candidates.Where(unit => Hertz(unit) is >= 4.5 and <= 2100).ToArray() is [var only]
            ? (
                only,
                typical * only.Scale is > 1e9 and < 4e9
                    ? ImportCodes.BecauseDateIsRecent
                    : ImportCodes.BecauseRateIsPlausible(Hertz(only))
            )
            : null;
    }

    /// <summary>The median length of an acceleration, and whether it holds something as steady as gravity: in its length, or in brisk movement in its direction.</summary>
    public static (double Median, bool IsSteady) Length(IEnumerable<Vec3> vectors)
    {
        Vec3[] known = [.. vectors.Where(vector => vector.IsFinite)];
        var lengths = Array.ConvertAll(known, vector => vector.Length);
        var (median, least) = (lengths.Median(), lengths.Percentile(10));
        var lasting = known.Chunk(200).Select(block => block.Mean().Length).Median();
        return (
            median,
            (lengths.InterquartileRange() < 0.35 * median && least > 0.6 * median)
                || (known.Length >= 600 && lasting > 0.6 * median && least > 0.35 * median)
        );
    }

    /// <summary>What is left when gravity is removed can average 1 m/s² too, but it is never steady.</summary>
    public static (Unit Unit, Message Reason)? OfAcceleration(IEnumerable<Vec3> accelerations)
    {
        var (median, isSteady) = Length(accelerations);
        return
            Accelerations.FirstOrDefault(unit =>
                median * unit.Scale / Unit.StandardGravity is > 0.85 and < 1.45 && (isSteady || unit.Scale <= 1)
            )
                is { } found
            ? (found, ImportCodes.BecauseGravityShows)
            : null;
    }

    /// <param name="samples">With the acceleration in m/s², and the angular velocity as it was written.</param>
    public static (Unit Unit, Message Reason)? OfGyroscope(IEnumerable<ImuSample> samples)
    {
        const double fastestHandRadians = 45,
            fastestSensorDegrees = 3600,
            radianNoise = 0.025,
            degreeNoise = 0.06;
        ImuSample[] sound =
        [
            .. samples.Where(sample => sample.Acceleration.IsFinite && sample.AngularVelocity.IsFinite),
        ];
        if (
            sound.Length < 3
            || sound.All(sample =>
                double.IsInteger(sample.AngularVelocity.X) && double.IsInteger(sample.AngularVelocity.Y)
            )
        )
        {
            return null;
        }

        static Vec3 Median(Vec3[] vectors) =>
            new(
                vectors.Select(vector => vector.X).Median(),
                vectors.Select(vector => vector.Y).Median(),
                vectors.Select(vector => vector.Z).Median()
            );
        var (bias, gravity) = (
            Median([.. sound.Select(sample => sample.AngularVelocity)]),
            Median([.. sound.Select(sample => sample.Acceleration)])
        );
        var peak = sound.Select(sample => sample.AngularVelocity.Length).Quantile(0.99);
        if (peak > fastestSensorDegrees)
            return null;

        // A large bias alone would swing gravity about, as if the unit were wrong. So either reading may be better with the bias or without.
        ImuSample[][][] windows =
        [
            GravityDrift.Windows(sound, 40),
            GravityDrift.Windows(
                [.. sound.Select(sample => sample with { AngularVelocity = sample.AngularVelocity - bias })],
                40
            ),
        ];
        double Drift(double scale) =>
            windows.Min(each =>
                each.Select(window => GravityDrift.Speed(window, Mat3.Identity * scale)).DefaultIfEmpty(0).Average()
            );
        var (asRadians, asDegrees, asLess) = (
            Drift(1),
            Drift(Unit.DegreesPerSecond.Scale),
            Drift(Unit.DegreesPerSecond.Scale / 8)
        );

        // Raw counts that were averaged are no longer whole numbers.
        if (asDegrees > 3 * GravityDrift.PlausibleSpeed && asLess < 0.5 * asDegrees && asRadians > 0.7 * asDegrees)
            return null;
        if (peak > fastestHandRadians)
            return (Unit.DegreesPerSecond, ImportCodes.BecauseTooFastForALimb);

        // A swinging arm is truly fast, and can look calmer with its gyroscope ignored. But it shakes the sensor, as a slow turn would not.
        var shaking = sound.Select(sample => sample.Acceleration.Length).InterquartileRange();
        if (shaking < 1 && asRadians > 2 * GravityDrift.PlausibleSpeed && asDegrees < 0.3 * asRadians)
            return (Unit.DegreesPerSecond, ImportCodes.BecauseTurnsTooFar);
        if (asDegrees > GravityDrift.PlausibleSpeed / 2 && asRadians < 0.7 * asDegrees)
            return (Unit.RadiansPerSecond, ImportCodes.BecauseTurnsWithGravity);
        if (shaking > 2 && peak < 15)
            return (Unit.RadiansPerSecond, ImportCodes.BecauseHardlyTurns);

        // A wearable gyroscope's noise is about 0.1°/s, which is 0.002 rad/s.
        var noise = sound
            .Zip(sound.Skip(1), (before, after) => (after.AngularVelocity - before.AngularVelocity).Length)
            .Median();
        var isStill = sound.Select(sample => (sample.Acceleration - gravity).Length).Quantile(0.95) < 0.3;
        return noise < radianNoise && peak is > 0 and < 3 ? (Unit.RadiansPerSecond, ImportCodes.BecauseTooQuiet)
            : noise > degreeNoise && isStill ? (Unit.DegreesPerSecond, ImportCodes.BecauseTooNoisy)
            : null;
    }
}
