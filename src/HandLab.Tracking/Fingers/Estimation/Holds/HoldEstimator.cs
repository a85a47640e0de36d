using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;

namespace HandLab.Tracking.Fingers.Estimation.Holds;

/// <summary>Gathers a recording's holds, and fits one posture to all the views of each.</summary>
internal sealed class HoldEstimator(FingerTuning tuning, ShapePrior prior)
{
    private static readonly Digit[][] Groups = [Digits.Fingers, [Digit.Thumb]];

    private readonly List<Hold> _holds = [];

    public IReadOnlyList<Hold> Holds => _holds;

    /// <summary>Finds the holds among some more frames, and refits all the holds so far.</summary>
    public BundleAdjustment Add(IReadOnlyList<TrackedFrame> frames, Calibration calibration)
    {
        var details = new Dictionary<TrackedFrame, HandObservation>();
        HandObservation DetailOf(TrackedFrame frame) =>
            details.TryGetValue(frame, out var known) ? known : details[frame] = frame.Observation.Detailed();

        var joiner = new HoldJoiner(tuning, new(tuning, _ => calibration), DetailOf);
        var views = new Dictionary<TrackedFrame, HoldView>();
        List<Hold> added = [];
        foreach (var digits in Groups)
        {
            var found = joiner.Join(new HoldFinder(tuning, digits, frames).Find(), frames);
            added.AddRange(HoldChoice.Telling(found, Summarise).Select(still => ChooseViews(still, views, DetailOf)));
        }

        foreach (var hold in added)
        {
            // A view that was chosen for other digits shows these too.
            hold.Views.AddRange(
                views.Values.Where(view => hold.Includes(view.Observation.Time)).OrderBy(view => view.Observation.Time)
            );
        }

        return Add(added, calibration);
    }

    /// <summary>
    /// Adds holds whose views are given, as from several cameras at one moment, and refits all the holds so far.
    /// </summary>
    public BundleAdjustment Add(IReadOnlyList<Hold> added, Calibration calibration)
    {
        _holds.AddRange(added);
        var kept = Groups
            .SelectMany(digits => HoldChoice.Telling(_holds.FindAll(hold => hold.Digits[0] == digits[0]), Summarise))
            .ToHashSet();
        _holds.RemoveAll(hold => !kept.Contains(hold));
        var fresh = added.Where(kept.Contains).ToList();
        fresh.ForEach(hold => hold.TieViews());

        var bundle = new BundleAdjustment(tuning, _holds, prior, calibration);
        bundle.Descend([4, 3, 2, 2, 1, 1]);

        // From one side, the outline cannot overrule the network about which finger is which.
        // It never can for the thumb, which mostly bends within the outline.
        var unsettled = fresh.FindAll(hold => hold.Digits is not [Digit.Thumb] && hold.HasTurned(tuning));
        var fitter = new PostureFitter(tuning, bundle.CalibrationOf);
        for (var round = 0; round < tuning.SearchRounds && unsettled.Count > 0; round++)
        {
            unsettled = unsettled.FindAll(hold => new HoldSearch(tuning, fitter, hold).Improve());
            bundle.Descend([2, 1.5, 1, 1]);
        }

        bundle.Descend([.. Enumerable.Repeat(1.0, tuning.HoldSteps)]);
        return bundle;
    }

    private HoldSummary Summarise(Hold hold) =>
        new(hold.Digits, hold.Angles, hold.HasTurned(tuning) ? hold.Views.Count : 1);

    private HoldSummary Summarise(Stillness still)
    {
        var sides = still.Sides(tuning.ViewSpacing, _ => false).Count;
        return new(
            still.Digits,
            Stillness.MedianAngles(still.Frames),
            sides * tuning.ViewSpacing > tuning.LeastSweep ? sides : 1
        );
    }

    /// <summary>Takes the most typical frame from each side, and a few more if there is one side only.</summary>
    private Hold ChooseViews(
        Stillness still,
        Dictionary<TrackedFrame, HoldView> views,
        Func<TrackedFrame, HandObservation> detailOf
    )
    {
        var chosen = still.Sides(tuning.ViewSpacing, views.ContainsKey);

        // A hand that is also tilted every way has very many sides.
        for (var spacing = 1.5 * tuning.ViewSpacing; chosen.Count > tuning.MostViews; spacing *= 1.25)
            chosen = still.Sides(spacing, views.ContainsKey);
        var sides = chosen.Count;
        chosen.AddRange([.. still.Frames.Except(chosen).Take(tuning.FewestViews - sides)]);
        foreach (var frame in chosen.Where(frame => !views.ContainsKey(frame)))
            views[frame] = new(detailOf(frame), frame.State) { Sides = sides, Weight = (double)sides / chosen.Count };
        return new(still.Digits, still.From, still.Until, Stillness.MedianAngles(chosen)) { IsCutOff = still.IsCutOff };
    }
}
