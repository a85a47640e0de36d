using System.Text.Json;
using HandLab.Benchmarks.Rendering.Patients;
using HandLab.Clinical.Assessing;
using HandLab.Kinematics;
using HandLab.Kinematics.Hand;
using HandLab.Recordings.Streams;
using HandLab.Tracking;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Media;

namespace HandLab.Benchmarks.Accuracy.Ranges;

/// <summary>
/// A recording with the true ends of its joints' ranges, in degrees and in the order of <see cref="HandAngles"/>.
/// </summary>
/// <param name="Injured">The indices of the joints whose range an injury has changed.</param>
internal sealed record RangeCase(
    string Name,
    IReadingSource Source,
    Side Side,
    double[] Least,
    double[] Most,
    IReadOnlyList<int> Injured
)
{
    public static RangeCase Of(PatientScene scene)
    {
        var hand = scene.Patient.Hand();
        double[] Angles(double[] posture) =>
            [.. HandAngles.Of(hand.Bend(posture).Joints).Select(double.RadiansToDegrees)];
        var injury = scene.Injury;
        return new(
            $"{scene.Seed}, {injury.Name}",
            scene,
            scene.Patient.Side,
            Angles(injury.Straight),
            Angles(injury.Fist),
            injury.Affected
        );
    }

    /// <summary>One of the reference recordings of patients.</summary>
    public static RangeCase Reference(string name)
    {
        var folder = SharedData.PathOf($"patients/{name}");
        using var truth = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "truth.json")));
        var ranges = truth.RootElement.GetProperty("ranges_deg");
        double[] End(int end) =>
            [
                .. HandTrack.AngleNames.Select(angle =>
                    ranges.TryGetProperty(angle, out var range) ? range[end].GetDouble() : double.NaN
                ),
            ];
        var side = Enum.Parse<Side>(truth.RootElement.GetProperty("side").GetString()!, ignoreCase: true);

        // In these recordings every injured joint, and no other, falls short of straight.
        var least = End(0);
        int[] injured = [.. Enumerable.Range(0, least.Length).Where(angle => least[angle] > 5)];
        return new(name, RecordingSource.Open(folder), side, least, End(1), injured);
    }

    /// <summary>What the assessment tells the therapist.</summary>
    public RangeScore Assess(string protocol = "finger-rom", FingerTuning? tuning = null)
    {
        var options = new TrackingOptions(Side) { MeasuresFingers = true, FingerTuning = tuning ?? new() };
        return new(this, Outcome.Of(SessionPipeline.Analyze(Source, options, smooth: true), new(protocol)));
    }
}
