using System.Text.Json;
using System.Text.Json.Serialization;
using HandLab.Recordings.Streams;

namespace HandLab.Recordings.Mcap;

/// <summary>What a recording starts with: the format's version, the source, and a channel for each stream.</summary>
internal static class RecordingPreamble
{
    public const int FormatVersion = 1;
    public const string MetadataName = "handlab";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static ushort ChannelOf(SourceInfo source, string stream) =>
        (ushort)(source.Streams.ToList().IndexOf(stream) + 1);

    public static void Write(BinaryWriter output, SourceInfo source)
    {
        output.Write(McapSyntax.Magic);
        output.WriteRecord(Opcode.Header, header =>
        {
            header.WriteText("");
            header.WriteText("HandLab");
        });
        output.WriteRecord(Opcode.Metadata, metadata =>
        {
            metadata.WriteText(MetadataName);
            metadata.WritePrefixed(
                McapSyntax.Bytes(map =>
                {
                    foreach (
                        var text in new[]
                        {
                            "format_version",
                            $"{FormatVersion}",
                            "source",
                            JsonSerializer.Serialize(source, Json),
                        }
                    )
                    {
                        map.WriteText(text);
                    }
                })
            );
        });
        WriteChannels(output, source);
    }

    public static void WriteChannels(BinaryWriter output, SourceInfo source)
    {
        foreach (var (id, name, definition) in source.Streams.Select(RosMessages.SchemaOf).Distinct())
        {
            output.WriteRecord(Opcode.Schema, schema =>
            {
                schema.Write(id);
                schema.WriteText(name);
                schema.WriteText("ros2msg");
                schema.WriteText(definition);
            });
        }

        foreach (var stream in source.Streams)
        {
            output.WriteRecord(Opcode.Channel, channel =>
            {
                channel.Write(ChannelOf(source, stream));
                channel.Write(RosMessages.SchemaOf(stream).Id);
                channel.WriteText("/" + stream);
                channel.WriteText("cdr");
                channel.WritePrefixed([]);
            });
        }
    }

    /// <summary>Reads from the file's start, and leaves the stream just after the metadata.</summary>
    public static SourceInfo Read(BinaryReader input, string path)
    {
        if (!input.ReadBytes(McapSyntax.Magic.Length).AsSpan().SequenceEqual(McapSyntax.Magic))
            throw new BadInputException($"{path}: not an MCAP file. Choose a recording made by HandLab.");
        try
        {
            if (
                input.Records().Skip(1).FirstOrDefault()
                    is { Opcode: Opcode.Metadata, ContentLength: < Limits.JsonFileBytes }
                && input.ReadText() == MetadataName
            )
            {
                return ReadMetadata(input, path);
            }
        }
        catch (Exception error) when (error is EndOfStreamException or JsonException)
        {
            throw Damaged(path, error);
        }

        throw new BadInputException(
            $"{path}: this MCAP file was not recorded by HandLab. Export its video and IMU tables to a folder, and open that."
        );
    }

    private static SourceInfo ReadMetadata(BinaryReader input, string path)
    {
        using var map = new BinaryReader(new MemoryStream(input.ReadPrefixed()));
        var values = new Dictionary<string, string>();
        while (map.BaseStream.Position < map.BaseStream.Length)
            values[map.ReadText()] = map.ReadText();
        if (!int.TryParse(values.GetValueOrDefault("format_version"), out var version))
            throw Damaged(path, null);
        if (version > FormatVersion)
        {
            throw new BadInputException(
                $"{path}: recorded in format {version} by a newer HandLab. Update HandLab to open it."
            );
        }

        return
            JsonSerializer.Deserialize<SourceInfo>(values.GetValueOrDefault("source", "null"), Json)
                is { IsValid: true } source
            ? source
            : throw Damaged(path, null);
    }

    private static BadInputException Damaged(string path, Exception? cause) =>
        new($"{path}: the start of the recording is damaged. Restore it from a backup.", cause);
}
