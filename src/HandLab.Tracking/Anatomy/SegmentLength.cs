using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using HandLab.Tracking.Anatomy.Fitting;
using HandLab.Tracking.Anatomy.Paper;

namespace HandLab.Tracking.Anatomy;

/// <param name="SweepDeg">How far the joint turned, between the 2nd and 98th percentiles.</param>
internal sealed record JointSummary(JointKind Kind, double SweepDeg);

/// <summary>The result of analyze segment, in users' units. Without a length it has the reason.</summary>
internal sealed record SegmentLength
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        WriteIndented = true,
    };

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? LengthMm { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? LowMm { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? HighMm { get; init; }

    public bool Identified => LengthMm is not null;
    public string? Reason { get; init; }
    public TrackingMethod Method { get; init; }
    public int Version { get; } = 1;
    public int? Frames { get; init; }
    public double? NoiseMm { get; init; }
    public JointSummary? ProximalJoint { get; init; }
    public JointSummary? DistalJoint { get; init; }
    public ParameterCount? Count { get; init; }
    public string? Case { get; init; }
    public IReadOnlyList<PosteriorSummary>? Posterior { get; init; }
    public IReadOnlyList<string> Notes { get; init; } = [];

    public static double Millimetres(double metres) => Math.Round(metres * 1000, 3);

    /// <summary>From a length and half of its 95% interval, in metres. An interval too wide to be of use is no result.</summary>
    public static SegmentLength Of(double length, double margin)
    {
        const double widestShare = 0.15,
            alwaysUseful = 0.003;
        return margin <= Math.Max(alwaysUseful, widestShare * length)
            ? new()
            {
                LengthMm = Millimetres(length),
                LowMm = Millimetres(Math.Max(0, length - margin)),
                HighMm = Millimetres(length + margin),
            }
            : throw new UnidentifiedException(
                $"The length is uncertain by more than {widestShare * 100:0}%. Bend and straighten both joints several times through 60° or more, and move a ball joint sideways too. "
                    + "Check that each marker is in the right group, and spread the markers wide where the skin moves little."
            );
    }

    public void WriteJson(TextWriter output) => output.Write(JsonSerializer.Serialize(this, Json) + "\n");
}
