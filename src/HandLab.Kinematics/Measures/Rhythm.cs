using System.Numerics;
using MathNet.Numerics.Statistics;

namespace HandLab.Kinematics.Measures;

/// <summary>A swing and the one that returns from it.</summary>
/// <param name="Seconds">Until the same point of the next cycle; null for the last before a gap or the end.</param>
internal readonly record struct Cycle(Swing Out, Swing Back, double? Seconds)
{
    /// <summary>The turning point's distance from the line between the cycle's two ends.</summary>
    public double Amplitude => (Out.Size + Back.Size) / 2;
}

/// <summary>The cycles and halts of a repeated movement. Neither is ever counted across a loss of tracking.</summary>
/// <param name="WasInterrupted">The signal was lost among the cycles or beside them, so there may have been more.</param>
internal sealed record Rhythm(
    IReadOnlyList<Cycle> Cycles,
    IReadOnlyList<(double From, double Until)> Halts,
    bool WasInterrupted
)
{
    // Seconds. A gap shorter than half a cycle cannot hide one, and is bridged.
    private const double AlwaysBridged = 0.14,
        LongestBridged = 0.4,
        ShortestHalt = 0.4;

    // The smoothing's standard deviation: at least in seconds, and for a rough signal in cycles.
    private const double LightSmoothing = 0.022,
        RoughSmoothing = 0.19;

    // A signal is rough if one sample in twenty is off its course by this share of its range.
    private const double RoughShare = 0.03;

    /// <summary>The signal had spikes as large as a small cycle. It was smoothed to its main beat, so a much quicker cycle may be missed.</summary>
    public bool WasRough { get; private init; }

    /// <param name="pieces">The stretches that count. What lies between them was left out on purpose, and is no interruption.</param>
    /// <param name="least">The smallest swing that counts, in the signal's unit.</param>
    public static Rhythm Of(IReadOnlyList<Trace> pieces, double least)
    {
        Trace[] runs = [.. pieces.SelectMany(piece => piece.Runs(AlwaysBridged)).Where(run => run.Times.Length > 3)];
        var light = Math.Max(
            LightSmoothing,
            0.8 * runs.Sum(run => run.Duration) / Math.Max(1, runs.Sum(run => run.Times.Length - 1))
        );
        var values = runs.SelectMany(run => run.Values).ToArray();
        var isRough =
            runs.SelectMany(run => run.Values.Zip(Smoothed(run, light).Values, (raw, smooth) => Math.Abs(raw - smooth)))
                .Quantile(0.95)
            > RoughShare * Math.Max(2 * least, values.Quantile(0.95) - values.Quantile(0.05));
        var fine = Of(pieces, least, light);
        return
            isRough
            && Of(pieces, least, Math.Max(light, RoughSmoothing / MainBeat(runs))) is var coarse
            && coarse.Cycles.Count != fine.Cycles.Count
            ? coarse with
            {
                WasRough = true,
            }
            : fine;
    }

    public double? UsualSeconds =>
        Cycles.Select(cycle => cycle.Seconds).Median() is var median && double.IsFinite(median) ? median : null;

    private static Rhythm Of(IReadOnlyList<Trace> pieces, double least, double smoothing)
    {
        var first = Of(pieces, least, smoothing, AlwaysBridged);
        return first is { UsualSeconds: { } period, WasInterrupted: true }
            ? Of(pieces, least, smoothing, Math.Clamp(period / 2, AlwaysBridged, LongestBridged))
            : first;
    }

    private static Rhythm Of(IReadOnlyList<Trace> pieces, double least, double smoothing, double bridged)
    {
        var runs = pieces
            .SelectMany(piece =>
                piece
                    .Runs(bridged)
                    .Select(run =>
                        (
                            Piece: piece,
                            Run: run,
                            Swings: Swing.In(Smoothed(run, smoothing), Math.Max(least, 3 * run.Noise()))
                        )
                    )
            )
            .ToArray();
        var rhythm = new Rhythm([.. runs.SelectMany(run => CyclesOf(run.Swings))], [], false);
        if (rhythm.Cycles.Count == 0)
            return rhythm;

        // A halt is a wait of a whole further cycle, and long enough to be seen.
        var period = rhythm.UsualSeconds ?? rhythm.Cycles.Max(cycle => cycle.Back.Arrives - cycle.Out.Leaves);
        var (start, end) = (rhythm.Cycles[0].Out.Leaves - 2 * period, rhythm.Cycles[^1].Back.Arrives + 2 * period);
        bool IsLostAt(double edge, double pieceEdge) =>
            Math.Abs(edge - pieceEdge) > bridged && edge > start && edge < end;
        return rhythm with
        {
            Halts =
            [
                .. from run in runs
                from pair in run.Swings.Zip(run.Swings.Skip(1))
                where pair.Second.Crosses - pair.First.Crosses > period / 2 + Math.Max(period, ShortestHalt)
                select (pair.First.Arrives, pair.Second.Leaves),
            ],
            WasInterrupted = runs.Any(run =>
                IsLostAt(run.Run.Times[0], run.Piece.Times[0]) || IsLostAt(run.Run.Times[^1], run.Piece.Times[^1])
            ),
        };
    }

    private static IEnumerable<Cycle> CyclesOf(Swing[] swings) =>
        Enumerable
            .Range(0, swings.Length / 2)
            .Select(cycle => new Cycle(
                swings[2 * cycle],
                swings[2 * cycle + 1],
                2 * cycle + 2 < swings.Length ? swings[2 * cycle + 2].Crosses - swings[2 * cycle].Crosses : null
            ));

    private static Trace Smoothed(Trace run, double sdSeconds) =>
        run with
        {
            Values = Array.ConvertAll(run.Times, time => run.SmoothAt(time, sdSeconds).Value),
        };

    /// <summary>The frequency from 1.5 to 7 Hz with the most power, summed over two-second stretches so that the rate may wander.</summary>
    private static double MainBeat(Trace[] runs)
    {
        var stretches = runs.SelectMany(run =>
                run.Times.Zip(run.Values).GroupBy(point => (int)((point.First - run.Times[0]) / 2))
            )
            .Select(stretch => (Points: stretch.ToArray(), Mean: stretch.Average(point => point.Second)))
            .ToArray();
        return Enumerable
            .Range(15, 56)
            .Select(tenths => tenths / 10.0)
            .MaxBy(hertz =>
                stretches.Sum(stretch =>
                    Math.Pow(
                        stretch
                            .Points.Aggregate(Complex.Zero, (sum, point) =>
                                sum
                                + Complex.FromPolarCoordinates(
                                    point.Second - stretch.Mean,
                                    Math.Tau * hertz * point.First
                                )
                            )
                            .Magnitude,
                        2
                    )
                )
            );
    }
}
