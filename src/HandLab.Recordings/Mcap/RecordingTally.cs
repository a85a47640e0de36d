using HandLab.Messages;
using HandLab.Recordings.Streams;

namespace HandLab.Recordings.Mcap;

/// <summary>Passes a recording through, and notes how much it holds and how much is missing from it.</summary>
internal sealed class RecordingTally(RecordingReader recording) : IReadingSource
{
    private readonly Dictionary<string, int> _counts = [];
    private readonly Dictionary<string, long> _numbered = [];

    public SourceInfo Info => recording.Info;
    public IReadOnlyDictionary<string, int> Counts => _counts;
    public double Seconds { get; private set; }

    public IEnumerable<Reading> Read()
    {
        var timeline = new Timeline();
        _counts.Clear();
        foreach (var (sequence, reading) in recording.ReadPackets())
        {
            (_counts[reading.Stream], _numbered[reading.Stream]) = (
                _counts.GetValueOrDefault(reading.Stream) + 1,
                sequence + 1L
            );
            Seconds = Math.Max(Seconds, timeline.Elapsed(reading));
            yield return reading;
        }
    }

    public Message? DescribeLoss() =>
        _numbered.Values.Sum() - _counts.Values.Sum() is > 0 and var missing ? CautionCodes.ReadingsMissing(missing)
        : recording.WasFinished ? null
        : CautionCodes.RecordingUnfinished;
}
