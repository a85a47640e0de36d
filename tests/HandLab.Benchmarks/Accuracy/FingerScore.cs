using HandLab.Benchmarks.Rendering;
using HandLab.Kinematics.Hand;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Tables;
using HandLab.Tracking;
using HandLab.Tracking.Fingers;
using MathNet.Numerics.Statistics;

namespace HandLab.Benchmarks.Accuracy;

/// <summary>A finger result against the truth, in degrees.</summary>
/// <param name="Truth">For each frame, the values of <see cref="Columns"/>.</param>
internal sealed record FingerScore(HandTrack Track, double[][] Truth)
{
    public static readonly string[] Columns =
    [
        .. from finger in Digits.Fingers
        from joint in (string[])["mcp", "pip", "dip"]
        select $"{finger.Name()}_{joint}_deg",
    ];

    private readonly ResultTable _table =
        Track.Samples.Count == Truth.Length
            ? Track.ToTable()
            : throw new InvalidOperationException($"{Track.Samples.Count} rows for {Truth.Length} frames.");

    public double Present => (double)Errors("").Count() / (Truth.Length * Columns.Length);

    /// <summary>The share of values whose 95% bound holds the truth.</summary>
    public double Covered => Errors("").Select(entry => entry.Error <= 1.96 * entry.Sd ? 1.0 : 0).Mean();

    /// <inheritdoc cref="BoundWidth.Of" />
    public double Width => BoundWidth.Of(Errors("").Select(entry => (entry.Error, 1.96 * entry.Sd)));

    public static double[][] TruthOf(string sceneFolder) =>
        [
            .. new NumberTable(Path.Combine(sceneFolder, "truth.csv"), "t_s")
                .Rows(Columns)
                .Select(row => row.Values.ToArray()),
        ];

    public static double[][] TruthOf(FingerScene scene) =>
        [.. scene.Times.Select(time => scene.Degrees(time).Where((_, index) => index >= 4 && index % 4 < 3).ToArray())];

    public static HandTrack Analyze(IReadingSource source, TrackingOptions options, bool smooth = true) =>
        SessionPipeline.Analyze(source, options with { MeasuresFingers = true }, smooth).Hand!;

    /// <summary>The mean absolute error over the columns whose names hold the word.</summary>
    public double Error(string word = "") => Errors(word).Select(entry => entry.Error).Mean();

    /// <summary>The least held angle of a joint such as ring_pip, as an assessment reports it.</summary>
    public double Straightest(string joint) =>
        double.RadiansToDegrees(SeriesOf(joint).Range().Minimum?.Estimate.Value ?? double.NaN);

    /// <summary>The greatest held angle of a joint, as an assessment reports it.</summary>
    public double MostBent(string joint) =>
        double.RadiansToDegrees(SeriesOf(joint).Range().Maximum?.Estimate.Value ?? double.NaN);

    private AngleSeries SeriesOf(string joint) => Track.Angles().First(series => series.Kind.Joint == joint);

    private IEnumerable<(double Error, double Sd)> Errors(string word) =>
        from column in Columns.Index()
        where column.Item.Contains(word, StringComparison.Ordinal)
        let values = _table[column.Item]
        let sds = _table[column.Item.Replace("_deg", "_sd_deg")]
        from row in Enumerable.Range(0, Truth.Length)
        where !double.IsNaN(values[row])
        select (Math.Abs(values[row] - Truth[row][column.Index]), sds[row]);
}
