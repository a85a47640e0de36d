using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Estimation.Holds;

/// <summary>A stretch in which some digits kept one posture, with the views that it is fitted to.</summary>
/// <param name="digits">The thumb, or the four fingers.</param>
internal sealed class Hold(Digit[] digits, double from, double until, double[] angles)
{
    public Digit[] Digits => digits;

    public double From => from;

    public double Until => until;

    /// <summary>As <see cref="Articulation"/> lays them out. Only those of its digits mean anything.</summary>
    public double[] Angles { get; set; } = angles;

    /// <summary>The hand was lost before it had come to rest here, so it may have gone further.</summary>
    public bool IsCutOff { get; init; }

    public List<HoldView> Views { get; } = [];

    /// <summary>The widest angle between two of its lines of sight, in radians.</summary>
    public double Sweep => Views.Max(view => Views.Max(other => view.State.TurnTo(other.State)));

    /// <summary>Whether it counts as seen from several sides.</summary>
    public bool HasTurned(FingerTuning tuning) => Sweep > tuning.LeastSweep;

    /// <summary>Makes each of its views take up its posture.</summary>
    public void TieViews()
    {
        foreach (var view in Views)
        {
            Array.ForEach(digits, digit => view.Holds[(int)digit] = this);
            view.ResetDrift();
        }
    }

    public bool Includes(double time) => time >= from && time <= until;
}
