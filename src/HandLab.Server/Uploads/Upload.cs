using HandLab.Recordings;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Markers;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Server.Api;
using HandLab.Tracking.Media;

namespace HandLab.Server.Uploads;

/// <summary>What an upload's files hold: a marker file, an MCAP file, or a video and IMU exports, either or both.</summary>
internal sealed class Upload
{
    public static readonly string[] Videos = [".mp4", ".m4v", ".mov", ".mkv", ".webm", ".avi", ".3gp"],
        Others = [".mcap", ".c3d", ".trc", ".tsv", ".csv", ".txt"];

    private readonly Guid _id;
    private readonly IReadOnlyList<ExportFile> _files;
    private readonly SensorExport[] _sensors = [];
    private readonly ImuQuestion? _question;

    public Upload(Guid id, IReadOnlyList<ExportFile> files, ImuHints hints)
    {
        (_id, _files) = (id, files);
        var kinds = files.ToLookup(file =>
            Path.GetExtension(file.Path) is var extension && Videos.Contains(extension) ? Kind.Video
            : extension == ".mcap" ? Kind.Recording
            : Kind.Table
        );
        Markers = kinds[Kind.Table]
            .Select(file =>
                (
                    file.Path,
                    Content: ImuExport.IsTable(file.Path) ? MarkerFile.TryRead(file.Path) : MarkerFile.Read(file.Path)
                )
            )
            .Select(file =>
                file.Content is null
                    ? default((string, MarkerRecording)?)
                    : (file.Path, file.Content.Called(UploadStore.Alias))
            )
            .FirstOrDefault(found => found is not null);
        if (kinds[Kind.Video].Count() > 1 || (files.Count > 1 && (Markers is not null || kinds[Kind.Recording].Any())))
        {
            throw new BadInputException(
                $"{files[^1].Path}: cannot be added to the other files. Only IMU files go together, with at most one video."
            );
        }

        Recording = kinds[Kind.Recording].Select(file => new RecordingReader(file.Path)).FirstOrDefault();
        Video = kinds[Kind.Video]
            .Select(file => ((string, VideoFile)?)(file.Path, OpenVideo(file.Path)))
            .FirstOrDefault();
        try
        {
            _sensors = Markers is null ? SensorClocks.Tie(ImuExport.Read([.. kinds[Kind.Table]], hints)) : [];
        }
        catch (ImuQuestion question)
        {
            _question = question;
        }
    }

    private enum Kind
    {
        Video,
        Recording,
        Table,
    }

    public (string Path, MarkerRecording Content)? Markers { get; }

    public (string Path, VideoFile Content)? Video { get; }

    public RecordingReader? Recording { get; }

    /// <summary>As their names say. The two of one table are forearm, then hand.</summary>
    private ImuPlace?[] NamedPlaces =>
        _sensors is [{ Place: null } first, { Place: null } second] && first.Path == second.Path
            ? [ImuPlace.Forearm, ImuPlace.Hand]
            :
            [
                .. _sensors.Select(sensor =>
                    _sensors.Count(other => other.Place == sensor.Place) == 1 ? sensor.Place : null
                ),
            ];

    /// <summary>Puts the owner's names in place of the server's paths.</summary>
    public static string Rename(string message, IEnumerable<ExportFile> files) =>
        files.Aggregate(message, (text, file) => text.Replace(file.Path, file.Name));

    /// <summary>Null if there are none.</summary>
    /// <param name="places">One for each sensor; null takes them from their names.</param>
    public ImuTable? Imus(IReadOnlyList<string?>? places)
    {
        if (_question is not null)
            throw RefusalException.Invalid(Rename(_question.Question, _files));
        ImuPlace[] worn =
        [
            .. (places?.Select(place => StreamNames.PlaceOf($"imu_{place}")) ?? NamedPlaces)
                .OfType<ImuPlace>()
                .Distinct(),
        ];
        return _sensors.Length == 0 ? null
            : worn.Length == _sensors.Length ? new(_sensors, worn)
            : throw RefusalException.Invalid("Say where each sensor was worn, and give each a place of its own.");
    }

    public UploadView Describe()
    {
        string[] streams =
        [
            .. Recording?.Info.Streams ?? [],
            .. Video is null ? [] : new[] { StreamNames.Color },
            .. NamedPlaces.OfType<ImuPlace>().Select(StreamNames.Imu),
        ];
        return new(
            _id,
            streams,
            Markers?.Content.Names ?? [],
            Markers?.Content.Warnings
                ?? (
                    _sensors.Length == 0
                        ? []
                        :
                        [
                            .. ImuTable
                                .NotesOf(_sensors, sensor => _sensors[sensor].Name)
                                .Select(note => note.ToString()),
                        ]
                )
        )
        {
            Files = [.. _files.Select(file => file.Name)],
            Sensors = [.. _sensors.Zip(NamedPlaces, Describe)],
            Question = _question is null ? null : new(_question.Gap, Rename(_question.Question, _files)),
        };
    }

    private static UploadedSensor Describe(SensorExport sensor, ImuPlace? place)
    {
        var seconds = sensor.Samples.Max(sample => sample.Time) - sensor.Samples.Min(sample => sample.Time);
        return new(
            sensor.Name,
            place?.Name(),
            seconds > 0 ? seconds : 0,
            seconds > 0 ? (sensor.Samples.Length - 1) / seconds : 0
        );
    }

    private static VideoFile OpenVideo(string path) =>
        // The decoder would follow a playlist, whatever its extension, to other files on the server.
        VideoFile.ExtensionOf(path)
            is null
            ? throw new BadInputException($"{path}: is not an MP4, QuickTime, Matroska, WebM or AVI video.")
        : new VideoFile(path) is var video && video.DeclaredSeconds > Limits.SessionLength.TotalSeconds
            ? throw new BadInputException(
                $"{path}: is longer than {Limits.SessionLength.TotalHours} hours. Cut it to the part that matters."
            )
        : video;
}
