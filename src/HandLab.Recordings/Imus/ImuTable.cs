using HandLab.Messages;
using HandLab.Recordings.Streams;

namespace HandLab.Recordings.Imus;

/// <summary>Exported sensors as a recording, each at its place on the arm.</summary>
internal sealed class ImuTable : IReadingSource
{
    private readonly SensorExport[] _sensors;
    private readonly ImuPlace[] _places;

    /// <param name="places">One for each sensor.</param>
    public ImuTable(SensorExport[] sensors, IReadOnlyList<ImuPlace> places)
    {
        if (places.Count != sensors.Length || places.Distinct().Count() != sensors.Length)
        {
            throw new BadInputException(
                $"{sensors[0].Path}: there {(sensors.Length == 1 ? "is one sensor" : $"are {sensors.Length} sensors")}, and each needs a place of its own on the arm."
            );
        }

        (_sensors, _places) = (FromZero(sensors), [.. places]);
        if (
            _sensors.FirstOrDefault(sensor =>
                sensor.Samples.Any(sample => Math.Abs(sample.Time) > Limits.TimestampSeconds)
            ) is
            { } beyond
        )
        {
            throw new ImuQuestion(beyond.Path, ImuGap.TimeUnit, "its times are too large for their unit.");
        }

        Info = new SourceInfo(SourceKind.Replay, [.. _places.Order().Select(StreamNames.Imu)]).Noting(
            NotesOf(sensors, sensor => $"{_places[sensor]} sensor")
        );
    }

    public SourceInfo Info { get; }

    /// <summary>Places the sensors as told, or else as their names say, or else forearm then hand.</summary>
    public static ImuTable Open(
        IReadOnlyList<string> paths,
        ImuHints? hints = null,
        IReadOnlyList<ImuPlace>? places = null
    )
    {
        var files = ImuExport.FilesOf(paths);
        var sensors = SensorClocks.Tie(ImuExport.Read(files, hints ?? new()));
        if (sensors.Length == 0)
        {
            throw new BadInputException(
                $"{paths[0]}: has neither color.mp4 nor a table of an IMU. Choose the folder of one recording."
            );
        }

        if (
            places is null
            && sensors.Any(sensor => sensor.Place is null)
            && (sensors.Length > 2 || (files[0].IsIncidental && sensors.DistinctBy(sensor => sensor.Path).Count() > 1))
        )
        {
            throw new BadInputException(
                $"{paths[0]}: holds {sensors.Length} sensors, whose names do not say where they were worn. Put forearm, hand, thumb, index, middle, ring or little in each one's name."
            );
        }

        return new(sensors, places is null ? PlacesOf(sensors) : [.. places.Take(sensors.Length)]);
    }

    /// <summary>Exports count from the earliest of their samples, so that a shared clock stays shared. A tidy table keeps its times.</summary>
    public static SensorExport[] FromZero(SensorExport[] sensors)
    {
        var zero = sensors.Min(sensor => sensor.Start);
        return sensors.Any(sensor => sensor.IsTidy)
            ? sensors
            : Array.ConvertAll(sensors, sensor => sensor.Retimed(time => time - zero));
    }

    public IEnumerable<Reading> Read() =>
        Timeline.Merge(
            _sensors.Zip(_places, (sensor, place) => sensor.Samples.Select(sample => sample.ToReading(place)))
        );

    /// <param name="name">Of the sensor with that index, for a note that does not hold for all.</param>
    public static Message[] NotesOf(SensorExport[] sensors, Func<int, string> name) =>
        [
            .. sensors
                .SelectMany(
                    (sensor, index) =>
                        sensor.Notes.Select(note =>
                            sensors.All(other => other.Notes.Contains(note))
                                ? note
                                : ImportCodes.OfOneSensor(name(index), note)
                        )
                )
                .Distinct(),
        ];

    /// <summary>Of a pair with one name, forearm or hand, the other is the other.</summary>
    private static ImuPlace[] PlacesOf(SensorExport[] sensors) =>
        Array.ConvertAll(sensors, sensor => sensor.Place) switch
        {
            [null] => [ImuPlace.Forearm],
            [null or ImuPlace.Forearm, null or ImuPlace.Hand] => [ImuPlace.Forearm, ImuPlace.Hand],
            [ImuPlace.Hand, null] or [null, ImuPlace.Forearm] => [ImuPlace.Hand, ImuPlace.Forearm],
            var named
                when named.OfType<ImuPlace>().Distinct().ToArray() is var known && known.Length == sensors.Length =>
                known,

            // Two alike were named after the study or its folder, and say nothing.
            [{ } first, { } second] when first == second => [ImuPlace.Forearm, ImuPlace.Hand],
            _ => throw new BadInputException(
                $"{sensors[0].Path}: not every sensor's name says where it was worn. Put forearm, hand, thumb, index, middle, ring or little in each one's name."
            ),
        };
}
