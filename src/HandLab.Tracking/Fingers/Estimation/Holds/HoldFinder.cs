using System.Numerics.Tensors;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Model;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Fingers.Estimation.Holds;

/// <summary>Finds where the fingers, or the thumb, were held, from the fits of single frames.</summary>
internal sealed class HoldFinder
{
    private readonly FingerTuning _tuning;
    private readonly Digit[] _digits;
    private readonly IReadOnlyList<TrackedFrame> _frames;

    // For each frame, where the digits' joints are, as they were fitted and with a running median.
    private readonly double[][] _raw;
    private readonly double[][] _places;

    // Metres by which a joint's place may wander within a hold.
    private readonly double _tolerance;

    public HoldFinder(FingerTuning tuning, Digit[] digits, IReadOnlyList<TrackedFrame> frames)
    {
        _tuning = tuning;
        _digits = digits;
        _frames = frames;
        var skeleton = new HandSkeleton();
        _raw = [.. frames.Select(frame => PlacesOf(skeleton, frame.State))];
        _places = [.. frames.Select((_, index) => Median(_raw, Within(index, tuning.HoldSmoothingSeconds / 2)))];
        var widest = Enumerable
            .Range(0, _places[0].Length)
            .Max(axis => _places.Max(place => place[axis]) - _places.Min(place => place[axis]));
        _tolerance = Math.Clamp(
            tuning.HoldToleranceShare * widest,
            tuning.LeastHoldTolerance,
            tuning.MostHoldTolerance
        );
    }

    /// <summary>The holds, and a brief one at any end of a movement that no hold reached.</summary>
    public IEnumerable<Stillness> Find()
    {
        var runs = Merge(StillRuns().SelectMany(SplitSlowMovement))
            .Where(run => Seconds(run) >= _tuning.ShortestHoldSeconds)
            .ToList();

        // A finger's movement ends along the hand, and the thumb's in every direction.
        foreach (var axis in Enumerable.Range(0, _digits is [Digit.Thumb] ? _places[0].Length : _digits.Length))
        {
            AddUnheldEnd(runs, axis, outwards: 1);
            AddUnheldEnd(runs, axis, outwards: -1);
        }

        return runs.OrderBy(run => run[0]).Select(Describe);
    }

    private static double[] Median(double[][] places, IReadOnlyList<int> frames) =>
        [.. Enumerable.Range(0, places[0].Length).Select(axis => frames.Select(frame => places[frame][axis]).Median())];

    private static double Distance(double[] first, double[] second) =>
        first.Zip(second, (a, b) => Math.Abs(a - b)).Max();

    /// <summary>
    /// Each tip's place along the hand comes first. That direction stays across the picture while the forearm turns,
    /// so it is seen well from every side. The other directions are seen from some sides only, and count for less.
    /// </summary>
    private double[] PlacesOf(HandSkeleton skeleton, HandState state)
    {
        var joints = skeleton.Place(default, state.Angles, HandShape.Typical.Values).Joints.ToArray();
        var crossShare = _digits is [Digit.Thumb] ? _tuning.HoldThumbCrossShare : _tuning.HoldCrossShare;
        Vec3 Tip(Digit digit) => joints[digit.Tip()];
        return
        [
            .. _digits.Select(digit => Tip(digit).X),
            .. _digits.Select(digit => joints[digit.Joint(2)].X),
            .. _digits.Select(digit => crossShare * Tip(digit).Z),
            .. _digits.Select(digit => crossShare * Tip(digit).Y),
        ];
    }

    private List<int> Within(int frame, double seconds)
    {
        var first = frame;
        var last = frame;
        while (first > 0 && _frames[frame].Time - _frames[first - 1].Time <= seconds)
            first--;
        while (last + 1 < _frames.Count && _frames[last + 1].Time - _frames[frame].Time <= seconds)
            last++;
        return [.. Enumerable.Range(first, last - first + 1)];
    }

    private double Seconds(List<int> run) => _frames[run[^1]].Time - _frames[run[0]].Time;

    private List<List<int>> StillRuns()
    {
        List<List<int>> runs = [];
        for (var frame = 0; frame < _frames.Count; frame++)
        {
            var around = Within(frame, _tuning.ShortestHoldSeconds / 2);
            if (around.Any(other => Distance(_places[other], _places[frame]) > _tolerance / 2))
                continue;
            var continues = runs is [.., [.., var previous]] && previous == frame - 1 && around[0] < frame;
            if (continues)
                runs[^1].Add(frame);
            else
                runs.Add([frame]);
        }

        return runs;
    }

    /// <summary>A slow movement looks still from moment to moment, so a run is halved until its ends agree.</summary>
    private IEnumerable<List<int>> SplitSlowMovement(List<int> run)
    {
        var quarter = Math.Max(1, run.Count / 4);
        var change = Distance(Median(_places, run[..quarter]), Median(_places, run[^quarter..]));
        return change <= 2 * _tolerance && !BendsElsewhere(run[..quarter], run[^quarter..])
            ? [run]
            : [.. SplitSlowMovement(run[..(run.Count / 2)]), .. SplitSlowMovement(run[(run.Count / 2)..])];
    }

    /// <summary>
    /// A fit that stumbles for a moment, as when a finger passes behind another, does not end a hold.
    /// </summary>
    private List<List<int>> Merge(IEnumerable<List<int>> runs)
    {
        List<List<int>> merged = [];
        foreach (var run in runs)
        {
            if (merged is [.., var last] && AreOneHold(last, run))
                last.AddRange(Enumerable.Range(last[^1] + 1, run[^1] - last[^1]));
            else
                merged.Add(run);
        }

        return merged;
    }

    private bool AreOneHold(List<int> earlier, List<int> later)
    {
        var gap = _frames[later[0]].Time - _frames[earlier[^1]].Time;
        var posture = Median(_places, earlier);
        var turn = _frames[earlier[earlier.Count / 2]].State.TurnTo(_frames[later[later.Count / 2]].State);

        // Fits from different sides disagree more than fits from one side do.
        var allowed = _tolerance * (1 + _tuning.HoldTolerancePerRadian * Math.Min(1, turn));
        var between = Enumerable.Range(earlier[^1], later[0] - earlier[^1]);
        return gap < _tuning.LongestStumbleSeconds
            && Distance(posture, Median(_places, later)) < allowed
            && !BendsElsewhere(earlier, later)
            && between.All(frame => Distance(posture, _places[frame]) < 2 * allowed);
    }

    /// <summary>
    /// A hook fist and a table top put the fingertips at nearly the same places, with other joints bent.
    /// </summary>
    private bool BendsElsewhere(List<int> earlier, List<int> later)
    {
        var before = Stillness.MedianAngles([.. earlier.Select(frame => _frames[frame])]);
        var after = Stillness.MedianAngles([.. later.Select(frame => _frames[frame])]);
        bool HasChanged(int angle) => Math.Abs(after[angle] - before[angle]) > _tuning.WidestHingeChange;
        return _digits.All(digit =>
            HasChanged(Articulation.Flexion(digit, 0)) || HasChanged(Articulation.Flexion(digit, 1))
        );
    }

    private void AddUnheldEnd(List<List<int>> runs, int axis, int outwards)
    {
        var peak = Enumerable.Range(0, _frames.Count).MaxBy(frame => outwards * _places[frame][axis]);
        bool Reaches(List<int> run) =>
            run.Contains(peak) || outwards * (_places[peak][axis] - Median(_places, run)[axis]) < _tolerance;
        if (!runs.Exists(Reaches))
        {
            runs.Add(
                Within(peak, _tuning.HoldSmoothingSeconds / 2)
                    .FindAll(frame => !runs.Exists(run => run.Contains(frame)))
            );
        }
    }

    private bool IsGap(int before, int after) =>
        before >= 0 && after < _frames.Count && _frames[after].Time - _frames[before].Time > _tuning.LongestStepSeconds;

    private Stillness Describe(List<int> run)
    {
        var posture = Median(_places, run);
        return new(
            _digits,
            [
                .. run.OrderBy(frame => TensorPrimitives.Distance<double>(_raw[frame], posture))
                    .Select(frame => _frames[frame]),
            ]
        )
        {
            IsCutOff =
                Seconds(run) < _tuning.ShortestHoldSeconds
                && (IsGap(run[0] - 1, run[0]) || IsGap(run[^1], run[^1] + 1)),
        };
    }
}
