using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;

namespace HandLab.Recordings.Tables;

/// <summary>A tidy IMU table: one sensor, or a pair that shares the time column.</summary>
internal sealed class ImuTable : IReadingSource
{
    private const string TimeColumn = "t_s";

    private readonly NumberTable _table;
    private readonly ImuPlace[] _places;

    /// <summary>Reads the whole file once, so that a fault in it is reported before anything is streamed or written.</summary>
    /// <param name="places">Where the sensors were worn. A single sensor takes the first.</param>
    public ImuTable(string path, params ImuPlace[] places)
    {
        _table = new NumberTable(path, TimeColumn);
        var sensorCount = _table.Has("acc1_x_m_s2") ? 2 : 1;
        if (places.Length < sensorCount)
            throw new BadInputException($"{path}: holds a pair of sensors where one was expected. Give this file alone.");
        _places = places[..sensorCount];
        Info = new(SourceKind.Replay, [.. _places.Select(StreamNames.Imu)]);
        var sound = Read().Where(reading => ImuSample.From(reading).IsPlausible).Select(reading => reading.Stream).ToHashSet();
        if (sound.Count < sensorCount)
        {
            var which = sound.Count == 0 ? "" : $" for sensor {(sound.Contains(Info.Streams[0]) ? 2 : 1)}";
            throw new BadInputException($"{path}: has no complete row of numbers{which} below its header. Check for an empty column.");
        }
    }

    public SourceInfo Info { get; }

    public IEnumerable<Reading> Read()
    {
        string[] numbers = _places.Length == 1 ? [""] : ["1", "2"];
        string[] columns = [TimeColumn, .. numbers.SelectMany(n => "xyz".Select(axis => $"acc{n}_{axis}_m_s2").Concat("xyz".Select(axis => $"gyr{n}_{axis}_rad_s")))];
        double? time = _table.Rows(TimeColumn).Select(row => (double?)row.Values[0]).FirstOrDefault(first => !double.IsNaN(first!.Value));
        foreach (var (line, values) in _table.Rows(columns))
        {
            if (Math.Abs(values[0]) > Limits.TimestampSeconds)
                throw new BadInputException($"{_table.Path}, line {line}: {TimeColumn} is {values[0]}, too large for seconds. Convert milliseconds or microseconds to seconds.");

            // A row with no time repeats its neighbour's, and so is counted and left out like any other bad timestamp.
            time = double.IsNaN(values[0]) ? time : values[0];
            for (var sensor = 0; time is not null && sensor < _places.Length; sensor++)
            {
                Vec3 VectorAt(int offset) => new(values[6 * sensor + offset], values[6 * sensor + offset + 1], values[6 * sensor + offset + 2]);
                yield return new ImuSample(time.Value, VectorAt(1), VectorAt(4)).ToReading(_places[sensor]);
            }
        }
    }
}
