using HandLab.Kinematics;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Fingers.Paper;
using HandLab.Tracking.Inertial.Input;
using HandLab.Tracking.Media;

namespace HandLab.Tracking.Fingers;

/// <summary>From a camera's frames to the fingers' angles, by either method.</summary>
internal sealed class HandPipeline(SourceInfo source, TrackingOptions options, PipelineMode mode)
{
    private readonly IHandTracker _tracker =
        options.Method == TrackingMethod.Paper
            ? new PaperHandTracker(source, options)
            : new HandTracker(source, options, mode);
    private readonly List<HandSample> _kept = [];

    /// <summary>Raised for each frame as it comes, unless the result is to be smoothed.</summary>
    public event Action<HandSample>? Tracked;

    /// <param name="time">Null if the frame's timestamp cannot be used.</param>
    public void Add(CameraFrame frame, double? time)
    {
        var sample =
            time is null ? new(frame.Time, HandStatus.BadTimestamp)
            : frame.Color is null ? new(time.Value, HandStatus.CorruptFrame)
            : _tracker.Add(time.Value, frame.Color, frame.Depth);
        if (mode != PipelineMode.Live)
            _kept.Add(sample);
        if (mode != PipelineMode.Final)
            Tracked?.Invoke(sample);
    }

    public void Add(ImuPlace place, ScreenedSample sample) => _tracker.Add(place, sample);

    public HandTrack Finish()
    {
        var refined = mode == PipelineMode.Final ? _tracker.Refined()?.ToDictionary(sample => sample.Time) : null;
        HandSample Final(HandSample sample) =>
            refined is null || sample.Status > HandStatus.Uncertain
                ? sample
                : refined.GetValueOrDefault(sample.Time) ?? new(sample.Time, HandStatus.NoHand);
        return new([.. _kept.Select(Final)], _tracker.Method, _tracker.Profile, [.. _tracker.Notes])
        {
            Holds = _tracker.Holds,
            SawOtherSide = _tracker.SawOtherSide,
            Shown = _tracker.SawOtherSide ? options.ExpectedSide.Opposite() : options.ExpectedSide,
        };
    }
}
