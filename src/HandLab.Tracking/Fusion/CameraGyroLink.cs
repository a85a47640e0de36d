using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Fusion;

/// <summary>
/// Learns how a gyroscope relates to what a camera sees of the same segment: the offset between their clocks, and how the
/// sensor is mounted. Both come from comparing the turns that each saw over short spans.
/// </summary>
internal sealed class CameraGyroLink(GyroHistory gyro, double searchSeconds)
{
    private const double SpanSeconds = 0.2,
        WindowSeconds = 20,
        SearchEverySeconds = 0.15,
        OffsetMemorySeconds = 60;

    // Radians: a view that is less sure says nothing about a short turn, and turns that add up to less than this cannot be matched.
    private const double WorstViewSd = 0.12,
        LeastMovement = 1.2;

    private readonly Queue<(double Time, RotationBelief View)> _recentViews = [];
    private readonly List<Turn> _unmatched = [];
    private Mat3 _correlation,
        _information;
    private double _timing,
        _searchedAt = double.NegativeInfinity,
        _cameraStart = double.NaN,
        _lastTime;

    /// <summary>The gyroscope's clock less the camera's; null until the movement has shown it.</summary>
    public double? Offset { get; private set; }

    /// <summary>Until the offset is known, the guess that both began together.</summary>
    public double LikelyOffset => Offset ?? gyro.StartTime - _cameraStart ?? 0;

    public RotationBelief SegmentFromSensor { get; private set; }

    public void Add(double time, RotationBelief? view)
    {
        _cameraStart = double.IsNaN(_cameraStart) ? time : _cameraStart;
        if (view is not { Sd: < WorstViewSd } seen)
            return;
        _recentViews.Enqueue((time, seen));
        while (time - _recentViews.Peek().Time > 1.5 * SpanSeconds)
            _recentViews.Dequeue();
        var (since, earlier) = _recentViews.Peek();
        if (time - since < SpanSeconds / 2)
            return;

        var turn = new Turn(
            since,
            time,
            (earlier.Mean.Inverse * seen.Mean).Log(),
            (earlier.Covariance.Trace + seen.Covariance.Trace) / 3
        );
        if (Offset is not null)
        {
            Learn(turn);
            return;
        }

        _unmatched.Add(turn);
        _unmatched.RemoveAll(old => old.Until < time - WindowSeconds);

        // The longer nothing has matched, the rarer the costly search.
        if (
            time - _searchedAt
            >= SearchEverySeconds * (1 + _unmatched.Count(candidate => candidate.IsMovement) / 15.0) * searchSeconds / 2
        )
        {
            Search(time);
        }
    }

    /// <summary>Tries once more with what has been gathered. Call it when the recording ends.</summary>
    public void Search(double time)
    {
        _searchedAt = time;
        if (
            Offset is not null
            || _unmatched.Where(turn => turn.IsMovement).Select(turn => turn.Vector.Length).Sum() < LeastMovement
        )
        {
            return;
        }

        Offset = BestOffset();
        if (Offset is null)
            return;
        _unmatched.ForEach(turn => Learn(turn, mayShift: false));
        _unmatched.ForEach(turn => Learn(turn));
        _unmatched.Clear();
    }

    /// <summary>The size of a turn does not depend on the mounting. The clocks may agree, or may each count from their own start.</summary>
    private double? BestOffset()
    {
        const double step = 0.01,
            distinctSeconds = 0.2,
            usualSeconds = 1;
        var turns = _unmatched.Where((_, index) => index % (1 + _unmatched.Count / 150) == 0).ToArray();
        var energy = turns.Sum(turn => turn.Vector.LengthSquared);
        double Misfit(double offset)
        {
            var (error, compared) = (0.0, 0.0);
            foreach (var turn in turns)
            {
                if (gyro.Between(turn.From + offset, turn.Until + offset) is var (measured, _, _))
                {
                    (error, compared) = (
                        error + Math.Pow(turn.Vector.Length - measured.Angle, 2),
                        compared + turn.Vector.LengthSquared
                    );
                }
            }

            // A rhythmic exercise also matches a whole cycle away, so a far offset must fit better to win.
            return compared < 0.6 * energy
                ? 1
                : error / compared
                    + 0.1
                        * Math.Clamp(
                            Math.Min(Math.Abs(offset), Math.Abs(offset - LikelyOffset)) - usualSeconds,
                            0,
                            0.4
                        );
        }

        var steps = (int)(searchSeconds / step);
        var trials = new[] { 0, LikelyOffset }
            .SelectMany(centre =>
                Enumerable.Range(-steps, 2 * steps + 1).Select(index => Math.Round(centre / step) + index)
            )
            .Distinct()
            .Select(index => (Offset: index * step, Misfit: Misfit(index * step)))
            .ToArray();
        var best = trials.MinBy(trial => trial.Misfit);
        var isGood = best.Misfit < 0.06 + turns.Sum(turn => turn.Variance) / energy;
        return
            isGood
            && trials.All(trial =>
                Math.Abs(trial.Offset - best.Offset) < distinctSeconds || trial.Misfit > best.Misfit + 0.025
            )
            ? best.Offset
            : null;
    }

    private void Learn(Turn turn, bool mayShift = true)
    {
        if (
            !turn.IsMovement
            || Offset is not { } offset
            || gyro.Between(turn.From + offset, turn.Until + offset) is not (var measured, var rateChange, < 0.01)
        )
        {
            return;
        }

        // Overlapping spans share their views, and a gyroscope's scale is a per cent or two off.
        var (inSensor, weight) = (measured.Log(), 1 / (8 * turn.Variance + Math.Pow(0.05 * turn.Vector.Length, 2)));
        _correlation += Mat3.Outer(turn.Vector, inSensor) * weight;
        _information += (Mat3.Identity * inSensor.LengthSquared - Mat3.Outer(inSensor, inSensor)) * weight;
        var mounting = SolveMounting();

        // If what has been seen suits a sensor that lies along its segment, the part that has not been seen probably does too.
        var unseenSd = mounting.Angle < 0.35 ? 0.4 : 1;
        SegmentFromSensor = new(mounting, (_information + Mat3.Isotropic(1 / unseenSd)).Inverse + Mat3.Isotropic(0.01));
        if (!mayShift)
            return;

        // One step of recursive least squares, which forgets slowly so as to follow two clocks drifting apart.
        const double startSd = 0.01;
        _timing =
            _timing * Math.Exp(-Math.Abs(turn.Until - _lastTime) / OffsetMemorySeconds)
            + weight * rateChange.LengthSquared;
        Offset +=
            weight * rateChange.Dot(mounting.Inverse * turn.Vector - inSensor) / (_timing + 1 / (startSd * startSd));
        _lastTime = turn.Until;
    }

    /// <summary>Wahba's problem. Where one axis alone has turned, the rest is taken from a sensor that lies along its segment.</summary>
    private Rotation SolveMounting() => (_correlation + Mat3.Identity * 0.5).NearestRotation();

    /// <param name="Vector">The turn as a rotation vector in the segment's frame.</param>
    private readonly record struct Turn(double From, double Until, Vec3 Vector, double Variance)
    {
        public bool IsMovement => Vector.LengthSquared > 9 * Variance + 0.001;
    }
}
