using HandLab.Clinical.Assessing;
using HandLab.Clinical.Measures;
using HandLab.Kinematics.Hand;
using HandLab.Tracking;
using MathNet.Numerics.Statistics;

namespace HandLab.Benchmarks.Accuracy.Ranges;

/// <summary>A reported number beside the truth.</summary>
/// <param name="Finding">Null if it was not reported.</param>
internal sealed record Reported(Finding? Finding, double Truth, bool IsInjured = false)
{
    /// <summary>Reported less true; NaN if it was not reported.</summary>
    public double Error => Finding?.Value - Truth ?? double.NaN;
}

/// <summary>An assessment of a <see cref="RangeCase"/>, against its truth.</summary>
internal sealed record RangeScore(RangeCase Case, Outcome Outcome)
{
    /// <summary>Both ends of the fingers' twelve joints.</summary>
    public IEnumerable<Reported> FingerEnds =>
        Digits.Fingers.SelectMany(finger =>
            Enumerable.Range(0, Digits.BonesEach).SelectMany(level => Ends(HandAngles.Index(finger, level)))
        );

    /// <summary>Both ends of the thumb's MCP and IP.</summary>
    public IEnumerable<Reported> ThumbEnds =>
        Ends(HandAngles.Index(Digit.Thumb, 1)).Concat(Ends(HandAngles.Index(Digit.Thumb, 2)));

    public IEnumerable<Reported> Totals =>
        from finger in Digits.Fingers
        let joints = Enumerable.Range(HandAngles.Index(finger, 0), Digits.BonesEach)
        select new Reported(
            Find(finger.Name(), "total_motion"),
            joints.Sum(joint => Case.Most[joint] - Math.Max(0, Case.Least[joint]))
        );

    /// <summary>A joint's extension, and then its flexion.</summary>
    public Reported[] Ends(int angle)
    {
        var joint = AngleKind.OfHand[angle].Joint;
        var isInjured = Case.Injured.Contains(angle);
        return
        [
            new(Find(joint, "extension"), -Case.Least[angle], isInjured),
            new(Find(joint, "flexion"), Case.Most[angle], isInjured),
        ];
    }

    public Finding? Find(string joint, string measure) =>
        Outcome.Card.Findings.FirstOrDefault(finding => finding.Kind.Joint == joint && finding.Kind.Measure == measure);
}

/// <summary>
/// The errors of some readings, in degrees. All but <see cref="Present"/> are over those that were reported.
/// </summary>
internal sealed class ReportedErrors(IEnumerable<Reported> readings)
{
    private readonly Reported[] _all = [.. readings];

    public double Present => (double)Given.Count() / _all.Length;

    public double Mean => Sizes.Mean();

    public double Percentile95 => Sizes.Percentile(95);

    public double Worst => Sizes.Maximum();

    public double MedianBound => Given.Select(reading => reading.Finding!.Uncertainty).Median();

    /// <summary>The share whose 95% bound holds the truth.</summary>
    public double Covered =>
        Given.Select(reading => Math.Abs(reading.Error) <= reading.Finding!.Uncertainty ? 1.0 : 0).Mean();

    private IEnumerable<Reported> Given => _all.Where(reading => reading.Finding is not null);

    private IEnumerable<double> Sizes => Given.Select(reading => Math.Abs(reading.Error));
}
