using HandLab.Messages;
using HandLab.Recordings.Streams;

namespace HandLab.Recordings.Imus;

/// <summary>One sensor's samples in SI units, joined from its channels.</summary>
/// <param name="Name">Its gyroscope's file, and which of that file's sensors it is.</param>
/// <param name="Place">If its names say where it was worn.</param>
/// <param name="Notes">What was inferred or left out. They name no file, since a name may be a patient's.</param>
internal sealed record SensorExport(
    string Name,
    string Path,
    ImuPlace? Place,
    ImuSample[] Samples,
    bool IsTidy,
    IReadOnlyList<Message> Notes
)
{
    private const string NoGravity =
        "has no gravity in it, and without gravity there is no telling which way is down. Export the raw or total acceleration, "
        + "not the linear, free or user one; or add the gravity file.";

    /// <summary>A sample for each of the gyroscope's, which is what the filters integrate.</summary>
    public static SensorExport Join(Channel[] channels, bool isNamedByColumns)
    {
        Channel[] Of(Quantity quantity) =>
            [.. channels.Where(channel => channel.Quantity == quantity).OrderBy(channel => channel.Rank)];
        var gyroscope = Of(Quantity.AngularVelocity).FirstOrDefault()
            ?? throw new ImuQuestion(channels[0].File.Path, ImuGap.File, "has no gyroscope, and an angle needs one.");
        if (Of(Quantity.Acceleration) is not [_, ..] accelerometers)
            throw new ImuQuestion(gyroscope.File.Path, ImuGap.File, "has no accelerometer, and an angle needs one.");

        List<Message> notes = [];
        var accelerometer = WithGravity(
            [.. accelerometers.OrderBy(channel => channel.File != gyroscope.File)],
            Of(Quantity.Gravity).FirstOrDefault(),
            notes
        );
        ImuSample[] samples =
        [
            .. accelerometer
                .At(gyroscope.Times)
                .Select(
                    (acceleration, row) => new ImuSample(gyroscope.Times[row], acceleration, gyroscope.Values[row])
                ),
        ];
        if (!gyroscope.IsTidy)
            samples = Complete(samples, accelerometer, gyroscope, notes);
        if (gyroscope.Unit is null)
        {
            var (unit, reason) = UnitEvidence.OfGyroscope(samples)
                ?? throw new ImuQuestion(
                    gyroscope.File.Path,
                    ImuGap.GyroscopeUnit,
                    "does not state the gyroscope's unit, and its numbers do not tell it."
                );
            samples = Array.ConvertAll(samples, sample =>
                sample with
                {
                    AngularVelocity = sample.AngularVelocity * unit.Scale,
                }
            );
            notes.Add(ImportCodes.GyroscopeUnitInferred(unit.Name, reason));
        }

        var file = gyroscope.File;
        var part = isNamedByColumns ? string.Join(' ', gyroscope.Sensor) : "";
        if (!samples.Any(sample => sample.IsPlausible && double.IsFinite(sample.Time)))
        {
            throw new BadInputException(
                $"{file.Path}: has no complete row of numbers{(part.Length > 0 ? $" for sensor {part}" : "")} below its header. Check for an empty column, and the units."
            );
        }

        string[][] names =
        [
            gyroscope.Sensor,
            isNamedByColumns ? [] : Channel.WordsOf(file),
            isNamedByColumns
                ? []
                : Vocabulary.Words(System.IO.Path.GetFileName(System.IO.Path.GetDirectoryName(file.Name)) ?? ""),
        ];
        return new(
            part.Length > 0 ? $"{file.Name}, sensor {part}" : file.Name,
            file.Path,
            names.Select(Vocabulary.PlaceIn).FirstOrDefault(place => place is not null),
            samples,
            gyroscope.IsTidy,
            [.. gyroscope.Notes.Union(accelerometer.Notes).Union(notes)]
        );
    }

    public double Start => Samples.Select(sample => sample.Time).First(double.IsFinite);

    public SensorExport Retimed(Func<double, double> change) =>
        this with
        {
            Samples = Array.ConvertAll(Samples, sample => sample with { Time = change(sample.Time) }),
        };

    /// <summary>The first that feels gravity, in m/s². A tidy table's is left to the analysis, which can go on without one faulty sensor.</summary>
    private static Channel WithGravity(Channel[] accelerometers, Channel? gravity, List<Message> notes)
    {
        Channel? InSi(Channel channel)
        {
            if (channel.Unit is not null)
            {
                return
                    channel.IsTidy || UnitEvidence.Length(channel.Values).Median / Unit.StandardGravity is > 0.6 and < 3
                    ? channel
                    : null;
            }

            if (UnitEvidence.OfAcceleration(channel.Values) is not var (unit, reason))
                return null;
            notes.Add(ImportCodes.AccelerationUnitInferred(unit.Name, reason));
            return channel.In(unit);
        }

        if (accelerometers.Select(InSi).FirstOrDefault(channel => channel is not null) is { } total)
            return total;
        var first = accelerometers[0];
        if (gravity is not null && InSi(gravity) is { Unit: { } shared } down)
        {
            notes.Add(ImportCodes.GravityAdded);
            if (shared.Scale > 0)
                notes.Add(ImportCodes.IphoneSign);
            return first with
            {
                Values =
                [
                    .. (first.Unit is null ? first.In(shared) : first).Values.Zip(
                        down.At(first.Times),
                        (linear, added) => linear + added
                    ),
                ],
            };
        }

        var (median, isSteady) = UnitEvidence.Length(first.Values);
        throw double.IsNaN(median)
            ? new BadInputException(
                $"{first.File.Path}: has no complete row of numbers below its header. Check for an empty column."
            )
        : !isSteady && median < 6
            ? first.Unit is null && first.Rank < Vocabulary.LinearRank
                    ? new ImuQuestion(
                        first.File.Path,
                        ImuGap.AccelerationUnit,
                        $"unless it is in g and the movement violent, its acceleration {NoGravity}"
                    )
                : new BadInputException($"{first.File.Path}: its acceleration {NoGravity}")
        : first.Unit is { } stated
            ? new ImuQuestion(
                first.File.Path,
                ImuGap.AccelerationUnit,
                $"read as {stated.Name}, its acceleration is about {median:0.##} m/s², where gravity is 9.81."
            )
        : new ImuQuestion(
            first.File.Path,
            ImuGap.AccelerationUnit,
            $"its acceleration has no unit, and at about {median:0.##} it is gravity in none of the usual ones. Gravity may have been removed; then export the raw or total acceleration."
        );
    }

    private static ImuSample[] Complete(
        ImuSample[] samples,
        Channel accelerometer,
        Channel gyroscope,
        List<Message> notes
    )
    {
        // Some sensors send a row of zeros before their first reading.
        ImuSample[] complete =
        [
            .. samples.Where(sample =>
                double.IsFinite(sample.Time) && sample.Acceleration.Length > 0 && sample.AngularVelocity.IsFinite
            ),
        ];
        if (
            accelerometer.File != gyroscope.File
            && complete.Length < 0.25 * Math.Min(samples.Length, accelerometer.Values.Length)
        )
        {
            throw new BadInputException(
                $"{accelerometer.File.Path}, {gyroscope.File.Path}: hardly cover the same time. Give the two files of one recording."
            );
        }

        if (!accelerometer.Times.SequenceEqual(gyroscope.Times))
        {
            notes.Add(
                ImportCodes.AccelerometerInterpolated(
                    1 / SampleClock.UsualStep(accelerometer.Times),
                    1 / SampleClock.UsualStep(gyroscope.Times)
                )
            );
        }

        if (complete.Length < samples.Length)
        {
            notes.Add(ImportCodes.IncompleteSamples(samples.Length - complete.Length, samples.Length));
        }

        return complete;
    }
}
