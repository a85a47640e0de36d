using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Live;
using HandLab.Tracking.Optics;

namespace HandLab.Server.Calibrations;

/// <summary>The live view of a lens calibration: it counts the views of the board, and says what to do next.</summary>
internal sealed class LensGuide : ILiveView
{
    private static readonly int[] OuterCorners =
    [
        0,
        Checkerboard.Columns - 1,
        Checkerboard.Columns * (Checkerboard.Rows - 1),
        Checkerboard.Columns * Checkerboard.Rows - 1,
    ];
    private static readonly string[] Places =
    [
        "the middle",
        "the top left",
        "the top right",
        "the bottom right",
        "the bottom left",
    ];

    private readonly BoardViews _board = new();
    private readonly Timeline _timeline = new();

    public void CatchUp(IEnumerable<Packet> earlier)
    {
        foreach (var packet in earlier)
            Add(new(packet.Reading));
    }

    public LiveUpdate? Add(LiveItem item)
    {
        var elapsed = _timeline.Elapsed(item.Reading);
        if (item.IsSkipped || !_board.Add(item.Reading))
            return null;
        var (held, corners) = (Math.Min(BoardViews.Asked, _board.Views.Count), _board.Latest);
        return new()
        {
            Elapsed = elapsed,
            Jpeg = item.Reading.Payload,
            Points = corners is null
                ? []
                : [.. OuterCorners.Select(index => new LivePoint("corner", corners[index].X, corners[index].Y))],
            Quality =
            [
                new("Views", $"{held} of {BoardViews.Asked}", held == BoardViews.Asked ? Levels.Good : Levels.Fair),
            ],
            AdviceCode =
                held == BoardViews.Asked ? AdviceCodes.CalibrationDone
                : corners is null ? AdviceCodes.ShowWholeBoard
                : _board.IsAtNewView ? AdviceCodes.HoldStill
                : AdviceCodes.MoveBoard(Places[held % Places.Length]),
        };
    }
}
