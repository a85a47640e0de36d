using System.Globalization;

namespace HandLab.Recordings.Imus;

/// <summary>An export as a tidy table: one sensor, or a pair that shares its times.</summary>
internal sealed class ImuConversion
{
    private readonly SensorExport[] _sensors;

    /// <param name="chosen">Which of several sensors, from 1.</param>
    /// <param name="keepsClock">False counts time from the first sample.</param>
    public ImuConversion(IReadOnlyList<string> paths, ImuHints hints, int? chosen, bool keepsClock)
    {
        var found = ImuExport.Read(ImuExport.FilesOf(paths), hints);
        var isPair =
            found is [var first, var second]
            && first.Path == second.Path
            && first.Samples.Select(sample => sample.Time).SequenceEqual(second.Samples.Select(sample => sample.Time));
        if (found.Length == 0)
            throw new BadInputException($"{paths[0]}: holds no table of an accelerometer or a gyroscope.");
        if (chosen is null ? found.Length > 1 && !isPair : chosen < 1 || chosen > found.Length)
        {
            throw new BadInputException(
                $"{paths[0]}: choose one sensor with --sensor: {string.Join("; ", found.Select((sensor, index) => $"{index + 1} for {sensor.Name}"))}."
            );
        }

        found = chosen is { } number ? [found[number - 1]] : found;
        foreach (var sensor in found)
            Check(sensor);

        _sensors = keepsClock ? found : ImuTable.FromZero(found);
        var (shift, backwards) = (
            found[0].Samples[0].Time - _sensors[0].Samples[0].Time,
            SampleClock.Steps([.. found[0].Samples.Select(sample => sample.Time)]).Count(step => step <= 0)
        );
        string?[] more =
        [
            shift == 0
                ? null
                : $"t_s counts from the first sample, at {shift:0.###} s on the sensor's clock. To pair it with another sensor on that clock, add --keep-clock to both.",
            backwards == 0
                ? null
                : $"The time goes back {backwards} time{(backwards == 1 ? "" : "s")}, and is written as it is. An analysis leaves such rows out, and takes a clock that runs on from there as restarted.",
        ];
        Notes =
        [
            .. found.SelectMany(sensor => sensor.Notes).Distinct().Select(note => note.ToString()),
            .. more.OfType<string>(),
        ];
    }

    public IReadOnlyList<string> Notes { get; }

    public void WriteCsv(TextWriter output)
    {
        static string Format(double value) =>
            double.IsFinite(value)
                ? (Math.Round(value, 6) + 0.0).ToString("0.000000", CultureInfo.InvariantCulture)
                : "";
        string[] numbers = _sensors.Length == 1 ? [""] : ["1", "2"];
        output.Write(
            $"t_s,{string.Join(',', numbers.SelectMany(n => "xyz".Select(axis => $"acc{n}_{axis}_m_s2").Concat("xyz".Select(axis => $"gyr{n}_{axis}_rad_s"))))}\n"
        );
        for (var row = 0; row < _sensors[0].Samples.Length; row++)
        {
            var values = _sensors
                .Select(sensor => sensor.Samples[row])
                .SelectMany(sample => new[] { sample.Acceleration, sample.AngularVelocity })
                .SelectMany(vector => new[] { vector.X, vector.Y, vector.Z });
            output.Write(string.Join(',', values.Prepend(_sensors[0].Samples[row].Time).Select(Format)) + "\n");
        }
    }

    /// <summary>The output names its units, so numbers that cannot be in them are not written.</summary>
    private static void Check(SensorExport sensor)
    {
        var check = new ImuCheck();
        foreach (var sample in sensor.Samples.Where(sample => sample.IsPlausible))
            check.Add(sample);
        if (check.Fault() is { } fault)
        {
            throw new BadInputException(
                $"{sensor.Name}: {fault} --acc-unit, --gyro-unit and --time-unit override the header."
            );
        }
    }
}
