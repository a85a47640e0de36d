using HandLab.Clinical.Measures;
using HandLab.Clinical.Signals;
using HandLab.Kinematics.Measures;
using HandLab.Messages;
using MathNet.Numerics.Statistics;

namespace HandLab.Clinical.Protocols;

/// <summary>A protocol that scores the cycles of one signal, with VisionMD's measures.</summary>
/// <param name="part">What its measures are filed under.</param>
/// <param name="least">The smallest swing that counts, in percent.</param>
internal abstract class RepeatedMovement(string part, string signal, double least) : Protocol
{
    // Fewer cycles give no spread and no thirds worth the name.
    private const int FewestToCompare = 6;

    // At 3 Hz, a cycle then has fewer than seven pictures, and its ends fall between them.
    private const double SlowestFrameRate = 19;

    public override Sensing ServedBy => Sensing.BareHand;

    public override IEnumerable<MeasureKind> Measures =>
        [Count, Rate, Amplitude, AmplitudeSpread, RhythmSpread, AmplitudeDecay, RateDecay, Halts];

    public override IEnumerable<string> Shows => [signal];

    /// <summary>The length that the amplitude is a percentage of.</summary>
    protected abstract string Yardstick { get; }

    private MeasureKind Count => Kind("count", "count", Units.None, Better.Higher);

    private MeasureKind Rate => Kind("rate", "rate", Units.Hertz, Better.Higher, 1) with { IsHeadline = true };

    private MeasureKind Amplitude =>
        Kind("amplitude", $"amplitude, of {Yardstick}", Units.Percent, Better.Higher) with
        {
            IsHeadline = true,
        };

    private MeasureKind AmplitudeSpread =>
        Kind("amplitude_variability", "variability of amplitude", Units.Percent, Better.Lower);

    private MeasureKind RhythmSpread =>
        Kind("rhythm_variability", "variability of rhythm", Units.Percent, Better.Lower);

    private MeasureKind AmplitudeDecay =>
        Kind("amplitude_decay", "amplitude, first third over last", Units.None, Better.Lower, 2);

    private MeasureKind RateDecay => Kind("rate_decay", "rate, first third over last", Units.None, Better.Lower, 2);

    private MeasureKind Halts => Kind("halts", "halts", Units.None, Better.Lower);

    public override Scorecard Score(Motion motion)
    {
        if (motion[signal] is not { } source || source.Pieces is not [var first, ..] pieces)
            return new([]);
        var rhythm = Rhythm.Of(pieces, least);
        var start = rhythm.Cycles is [var cycle, ..] ? cycle.Out.Leaves : first.Times[0];
        var isLost =
            rhythm.WasInterrupted
            || (
                rhythm.Cycles.Count == 0
                && pieces.Any(piece => piece.Values.Count(double.IsNaN) > piece.Values.Length / 10)
            );
        var rest =
            rhythm.Cycles.Count == 0
                ? []
                : Describe(rhythm, source, start).Where(finding => !rhythm.WasRough || finding.Kind == Rate).ToArray();
        var frameRate = (source.Whole.Times.Length - 1) / source.Whole.Duration;
        Message?[] caveats =
        [
            frameRate < SlowestFrameRate ? CautionCodes.LowFrameRate(frameRate) : null,
            isLost ? CautionCodes.HandLostWhileMoving : null,
            rhythm.Cycles.Count < 2 ? CautionCodes.HardlyAnyMovement
            : rhythm.Cycles.Count < FewestToCompare ? CautionCodes.FewCycles(rhythm.Cycles.Count)
            : null,
            rest.Any(finding => finding.Kind == Rate && finding.Uncertainty > finding.Value)
                ? CautionCodes.CyclesWithoutBeat
                : null,
            rhythm.WasRough ? CautionCodes.FingertipsMisplaced : null,
        ];
        return new([
            Finding.Of(Count, source, rhythm.Cycles.Count, null, start) with
            {
                IsLowerBound = isLost,
            },
            .. rest,
        ])
        {
            Episodes =
            [
                .. rhythm.Cycles.Select(one => Episode.Of(Episode.Repetition, one.Out.Leaves, one.Back.Arrives)),
                .. rhythm.Halts.Select(halt => Episode.Of(Episode.Halt, halt.From, halt.Until)),
            ],
            Caveats = [.. caveats.OfType<Message>()],
        };
    }

    private IEnumerable<Finding> Describe(Rhythm rhythm, Signal source, double start)
    {
        var sizes = rhythm.Cycles.Select(cycle => (Value: (double?)cycle.Amplitude, At: cycle.Out.Arrives)).ToArray();
        double[] amplitudes = [.. rhythm.Cycles.Select(cycle => cycle.Amplitude)],
            periods = [.. rhythm.Cycles.Select(cycle => cycle.Seconds).OfType<double>()];
        IEnumerable<Finding> Compared(MeasureKind kind, double[] values, Func<double[], double> measure, double at) =>
            values.Length < FewestToCompare ? [] : [Finding.Of(kind, source, measure(values), null, at)];
        static double Spread(double[] values) => 100 * values.PopulationStandardDeviation() / values.Mean();
        static double Decay(double[] values) =>
            values[..(values.Length / 3)].Mean() / values[^(values.Length / 3)..].Mean();

        var lastThird = rhythm.Cycles[rhythm.Cycles.Count * 2 / 3].Out.Leaves;
        return
        [
            .. Finding
                .Mean(Rate with { Decimals = 3 }, source, periods.Select(period => ((double?)period, start)))
                .Select(period =>
                    Finding.Of(
                        Rate,
                        source,
                        1 / period.Value,
                        period.Uncertainty / (period.Value * period.Value),
                        start
                    )
                ),
            .. Finding.Mean(Amplitude, source, sizes),
            .. Compared(AmplitudeSpread, amplitudes, Spread, start),
            .. Compared(RhythmSpread, periods, Spread, start),
            .. Compared(AmplitudeDecay, amplitudes, Decay, lastThird),
            .. Compared(RateDecay, periods, values => 1 / Decay(values), lastThird),
            .. rhythm.Halts is [var halt, ..]
                ? [Finding.Of(Halts, source, rhythm.Halts.Count, null, halt.From)]
                : Compared(Halts, amplitudes, _ => 0, start),
        ];
    }

    private MeasureKind Kind(string measure, string title, string unit, Better better, int decimals = 0) =>
        new(part, measure, $"{Title}: {title}", unit, better, decimals) { Group = Title, Signal = signal };
}
