using MathNet.Numerics.Statistics;

namespace HandLab.Clinical.Guidance;

internal enum PostureState
{
    NotTaken,
    Kept,
    LetGo,
}

/// <summary>
/// Tells whether a posture has been taken up, and whether it is kept while the hand turns. A live signal changes with
/// the view even when the hand does not, so the limits are much wider than those of a <see cref="Hold"/> in one view.
/// </summary>
internal sealed class KeptPosture(Hold hold)
{
    // The signal is judged by its median over this long.
    private const double WindowSeconds = 0.8;

    // In degrees or percent alike: how far the two halves of the window may differ in a posture that has settled.
    private const double Settled = 6;

    // In the same units: a change of this size is another posture, in the view in which the posture was taken up and
    // in any other. On rendered hands, the view alone changes a fist's opening by up to 45.
    private const double OtherInSameView = 25;
    private const double OtherInAnyView = 50;

    private const double SameViewDegrees = 15;

    private const int StartingSamples = 5;

    // Values are multiplied by the hold's direction, so that a larger one is always further into the posture.
    private readonly List<(double Time, double Value)> _window = [];
    private readonly List<double> _start = [];
    private double _level;
    private double _viewAngle;

    public PostureState State { get; private set; }

    /// <summary>When the posture that is kept now was taken up, in seconds; null until one has been.</summary>
    public double? Since { get; private set; }

    /// <param name="value">NaN changes nothing, since a turn may hide the very joint that is watched.</param>
    /// <param name="viewAngle">As <see cref="HandSides.ViewAngle"/>, or NaN.</param>
    public void Add(double time, double value, double viewAngle)
    {
        if (double.IsNaN(value))
            return;
        if (_start.Count < StartingSamples)
            _start.Add(hold.Direction * value);
        _window.Add((time, hold.Direction * value));
        while (_window.Count > 1 && time - _window[1].Time >= WindowSeconds)
            _window.RemoveAt(0);
        if (_window.Count >= 3 && time - _window[0].Time >= WindowSeconds)
            Judge([.. _window.Select(sample => sample.Value)], viewAngle);
    }

    private void Judge(double[] values, double viewAngle)
    {
        var half = values.Length / 2;
        if (Math.Abs(values[half..].Median() - values[..half].Median()) >= Settled)
            return;
        var level = values.Median();
        var limit = LimitOfChange(viewAngle);
        var isTakenUp = State switch
        {
            PostureState.NotTaken => hold.LeastMove < 0 || level - _start.Median() >= hold.PlainMove,
            PostureState.LetGo => level > _level - OtherInSameView,

            // What was taken for the posture was only a rest on the way to it.
            _ => level > _level + limit,
        };
        if (isTakenUp)
        {
            State = PostureState.Kept;
            Since = _window[0].Time;
            _level = level;
            _viewAngle = viewAngle;
        }
        else if (State == PostureState.Kept && level < _level - limit)
        {
            State = PostureState.LetGo;
        }
    }

    private double LimitOfChange(double viewAngle)
    {
        if (Math.Abs(viewAngle - _viewAngle) < SameViewDegrees)
            return OtherInSameView;

        // Face-on, a fist can read as an open hand, so a turn through that view proves no change.
        return HandSides.At(viewAngle) == HandSide.Palm ? double.PositiveInfinity : OtherInAnyView;
    }
}
