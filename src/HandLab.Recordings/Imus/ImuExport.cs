namespace HandLab.Recordings.Imus;

/// <summary>The one reader of IMU tables, whoever wrote them: it finds the sensors in some files.</summary>
internal static class ImuExport
{
    private static readonly string[] Extensions = [".csv", ".tsv", ".txt", ".tab", ".dat", ".log"];

    public static bool IsTable(string path) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>A folder stands for the tables in it and in the folders just below it.</summary>
    public static ExportFile[] FilesOf(IEnumerable<string> paths) =>
        [
            .. paths.SelectMany(path =>
                !Directory.Exists(path)
                    ? [new(path, path)]
                    : Directory
                        .EnumerateFiles(
                            path,
                            "*",
                            new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 1 }
                        )
                        .Where(IsTable)
                        .Take(Limits.ImuFiles + 1)
                        .Order(StringComparer.Ordinal)
                        .Select(file => new ExportFile(file, file) { IsIncidental = true })
            ),
        ];

    /// <summary>In the order of the files, each on its own clock. Empty only if every file was incidental.</summary>
    public static SensorExport[] Read(IReadOnlyList<ExportFile> files, ImuHints hints)
    {
        if (files.Count > Limits.ImuFiles)
        {
            throw new BadInputException(
                $"{Path.GetDirectoryName(files[0].Path)}: has more than {Limits.ImuFiles} tables. Choose those of one recording."
            );
        }

        var sheets = files.Select(file => SheetReader.Read(file, hints.Checked())).ToArray();
        var sensors = sheets
            .SelectMany(
                (channels, index) =>
                    channels.Select(channel => (Channel: channel, Key: KeyOf(channel, channels, index)))
            )
            .GroupBy(entry => entry.Key, entry => entry.Channel)
            .Select(sensor => sensor.ToArray())
            .ToArray();

        // With one gyroscope there is one sensor, whatever its files and columns are called.
        var turning = sensors
            .Where(sensor => sensor.Any(channel => channel.Quantity == Quantity.AngularVelocity))
            .ToArray();
        if (turning.Length <= 1 && sensors.Length > 0)
            return [SensorExport.Join(OfOneSensor(sensors, turning), isNamedByColumns: false)];
        return
        [
            .. sensors
                .Where(sensor => turning.Contains(sensor) || !sensor[0].File.IsIncidental)
                .Select(sensor =>
                    SensorExport.Join(
                        sensor,
                        isNamedByColumns: turning.Count(other => other[0].File == sensor[0].File) > 1
                            && sensor[0].Sensor.Length > 0
                    )
                ),
        ];
    }

    /// <summary>A file with both quantities stands alone. Others go together if only the words for their quantity differ.</summary>
    private static (string File, string Sensor) KeyOf(Channel channel, Channel[] sheet, int index) =>
        (
            IsWhole(sheet)
                ? $"{index}"
                : $"{Path.GetDirectoryName(channel.File.Name)}/{string.Join(' ', Vocabulary.Identifying(Channel.WordsOf(channel.File)))}",
            string.Join(' ', channel.Sensor)
        );

    private static bool IsWhole(Channel[] channels) =>
        channels.Any(channel => channel.Quantity == Quantity.Acceleration)
        && channels.Any(channel => channel.Quantity == Quantity.AngularVelocity);

    /// <summary>An accelerometer of another name is taken only if it is the only one: of several, it could be another sensor's.</summary>
    private static Channel[] OfOneSensor(Channel[][] sensors, Channel[][] turning)
    {
        var others = sensors.Except(turning).ToArray();
        if (turning is [var own] && IsWhole(own))
        {
            return
                others.FirstOrDefault(other => other[0].File != own[0].File && !other[0].File.IsIncidental) is { } stray
                ? throw new ImuQuestion(stray[0].File.Path, ImuGap.File, "has no gyroscope, and an angle needs one.")
                : own;
        }

        return
            turning.Length == 1
            && others.DistinctBy(other => other[0].File).Count(other => other[0].Quantity == Quantity.Acceleration) > 1
            ? throw new ImuQuestion(
                turning[0][0].File.Path,
                ImuGap.File,
                "is the only gyroscope for several accelerometers, so one is missing."
            )
            : [.. sensors.SelectMany(sensor => sensor)];
    }
}
