using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using HandLab.Messages;
using HandLab.Recordings;

namespace HandLab.Cli.Commands;

/// <summary>Standard output, or a file that appears only once it is complete. A path that cannot be written is refused before the work.</summary>
internal sealed class ResultOutput : IDisposable
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    private readonly Stream _stream;
    private readonly (string Draft, string Target)? _file;

    public ResultOutput(string? path, IEnumerable<string> inputs)
    {
        if (File.Exists(path) && inputs.Any(input => IsPartOf(path, input)))
        {
            throw new BadInputException(
                $"{path}: is part of the recording that is being analysed. Give --out another name."
            );
        }

        if (Directory.Exists(path))
            throw new BadInputException($"{path}: is a folder. Give --out the name of a file.");
        try
        {
            // A device such as /dev/stdout must be written to, not replaced.
            var isDevice = path?.StartsWith("/dev/", StringComparison.Ordinal) == true && File.Exists(path);
            _file = path is null or "-" || isDevice ? null : ($"{path}.{Environment.ProcessId}.part", path);
            _stream =
                _file is var (draft, _) ? File.Create(draft)
                : isDevice ? File.OpenWrite(path!)
                : Console.OpenStandardOutput();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                $"{path}: cannot be written. Check that its folder exists and that you may write there.",
                error
            );
        }
    }

    private static bool IsPartOf(string file, string input)
    {
        static string Resolve(string path) =>
            Path.TrimEndingDirectorySeparator(
                new FileInfo(path) is { LinkTarget: not null } link
                    ? link.ResolveLinkTarget(true)!.FullName
                    : Path.GetFullPath(path)
            );
        var name = Path.GetFileNameWithoutExtension(file).ToLowerInvariant();
        return Resolve(file) == Resolve(input)
            || (
                Path.GetDirectoryName(Resolve(file)) == Resolve(input)
                && (name == "camera" || Recordings.Streams.StreamNames.All.Contains(name))
            );
    }

    public static void Tell(IEnumerable<Message> notes) => Tell(notes.Select(note => note.ToString()));

    public static void Tell(IEnumerable<string> notes)
    {
        foreach (var note in notes)
            Console.Error.WriteLine($"note: {note}");
    }

    public void WriteJson(object result) =>
        Write(writer => writer.Write(JsonSerializer.Serialize(result, Json) + "\n"));

    public void Write(Action<TextWriter> write)
    {
        using (var writer = new StreamWriter(_stream))
            write(writer);
        if (_file is var (draft, target))
            File.Move(draft, target, overwrite: true);
    }

    public void Dispose()
    {
        _stream.Dispose();
        if (_file is var (draft, _))
            File.Delete(draft);
    }
}
