using HandLab.Recordings.Streams;

namespace HandLab.Recordings.Mcap;

/// <summary>Ends a recording with the index that lets other tools seek. It is built from the file, so a long session costs no memory.</summary>
internal static class RecordingSummary
{
    private const int IndexEntryBytes = 2 * sizeof(long);

    public static void Write(BinaryWriter output, BinaryReader written, SourceInfo source)
    {
        output.WriteRecord(Opcode.DataEnd, end => end.Write(0u));
        output.Flush();
        var summaryStart = output.BaseStream.Position;
        RecordingPreamble.WriteChannels(output, source);

        var counts = new SortedDictionary<ushort, long>();
        var (firstArrival, lastArrival, chunkCount) = (long.MaxValue, 0L, 0);
        (RecordSpan Span, long Arrival)? chunk = null;
        RecordSpan metadata = default;
        var indexes = new List<(ushort Channel, RecordSpan Span)>();
        written.BaseStream.Position = McapSyntax.Magic.Length;
        foreach (var record in written.Records())
        {
            if (record.Opcode == Opcode.MessageIndex)
            {
                var channel = written.ReadUInt16();
                counts[channel] = counts.GetValueOrDefault(channel) + written.ReadUInt32() / IndexEntryBytes;
                indexes.Add((channel, record));
                continue;
            }

            if (chunk is var (span, arrival))
            {
                WriteChunkIndex(output, span, arrival, indexes);
                (firstArrival, lastArrival, chunkCount) = (
                    Math.Min(firstArrival, arrival),
                    Math.Max(lastArrival, arrival),
                    chunkCount + 1
                );
            }

            indexes.Clear();
            chunk = record.Opcode == Opcode.Chunk ? (record, written.ReadInt64()) : null;
            if (record.Opcode == Opcode.Metadata)
                metadata = record;
            if (record.Opcode == Opcode.DataEnd)
                break;
        }

        output.WriteRecord(Opcode.MetadataIndex, index =>
        {
            index.Write(metadata.Start);
            index.Write(metadata.End - metadata.Start);
            index.WriteText(RecordingPreamble.MetadataName);
        });
        output.WriteRecord(Opcode.Statistics, statistics =>
        {
            const int attachments = 0,
                metadataRecords = 1;
            statistics.Write(counts.Values.Sum());
            statistics.Write((ushort)source.Streams.Select(RosMessages.SchemaOf).Distinct().Count());
            statistics.Write(source.Streams.Count);
            statistics.Write(attachments);
            statistics.Write(metadataRecords);
            statistics.Write(chunkCount);
            statistics.Write(Math.Min(firstArrival, lastArrival));
            statistics.Write(lastArrival);
            WriteChannelMap(statistics, [.. counts.Select(count => (count.Key, count.Value))]);
        });
        output.WriteRecord(Opcode.Footer, footer =>
        {
            // The summary's offsets and checksum are optional, and zero when absent.
            footer.Write(summaryStart);
            footer.Write(0L);
            footer.Write(0u);
        });
        output.Write(McapSyntax.Magic);
    }

    private static void WriteChunkIndex(
        BinaryWriter output,
        RecordSpan chunk,
        long arrival,
        List<(ushort Channel, RecordSpan Span)> indexes
    ) => output.WriteRecord(Opcode.ChunkIndex, index =>
        {
            index.Write(arrival);
            index.Write(arrival);
            index.Write(chunk.Start);
            index.Write(chunk.End - chunk.Start);
            WriteChannelMap(index, [.. indexes.Select(entry => (entry.Channel, entry.Span.Start))]);
            index.Write(indexes.Sum(entry => entry.Span.End - entry.Span.Start));
            index.WriteText("");
            index.Write(chunk.ContentLength - RecordingChunk.HeaderBytes);
            index.Write(chunk.ContentLength - RecordingChunk.HeaderBytes);
        });

    private static void WriteChannelMap(BinaryWriter output, (ushort Channel, long Value)[] entries)
    {
        output.Write(entries.Length * (sizeof(ushort) + sizeof(long)));
        foreach (var (channel, value) in entries)
        {
            output.Write(channel);
            output.Write(value);
        }
    }
}
