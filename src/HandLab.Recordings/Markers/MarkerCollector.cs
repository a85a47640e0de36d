using HandLab.Kinematics.Geometry;

namespace HandLab.Recordings.Markers;

/// <summary>Gathers a reader's frames under the rules that all formats share. Memory follows the frames read, never a header's claim.</summary>
internal sealed class MarkerCollector
{
    // Some systems write a huge number for a lost marker.
    private const double FarthestMetres = 10_000;

    private readonly string _path;
    private readonly string[] _names;
    private readonly bool _originMeansMissing;
    private readonly List<double> _times = [];
    private readonly List<Vec3[]> _frames = [];
    private readonly List<string> _warnings = [];
    private int _atOrigin,
        _tooFar,
        _repeatedTimes;

    public MarkerCollector(string path, IReadOnlyList<string> names, bool originMeansMissing)
    {
        if (names.Count is 0 or > Limits.Markers)
        {
            throw new BadInputException(
                $"{path}: its header names {names.Count} markers. From 1 to {Limits.Markers} can be read."
            );
        }

        (_path, _originMeansMissing) = (path, originMeansMissing);
        _names = MarkerNames.SafeAndDistinct(names, Warn);
    }

    public int FrameCount => _frames.Count;
    public double LastTime => _times is [.., var last] ? last : double.NegativeInfinity;

    public void Warn(string warning) => _warnings.Add($"{_path}: {warning}");

    /// <summary>Keeps the array, whose positions are in metres.</summary>
    public void Add(double time, Vec3[] positions)
    {
        if (FrameCount >= Math.Min(Limits.MarkerFrames, Limits.MarkerPositions / _names.Length))
        {
            throw new BadInputException(
                $"{_path}, frame {FrameCount + 1}: past the limit of {Limits.MarkerFrames:N0} frames or {Limits.MarkerPositions:N0} positions. Export a shorter part."
            );
        }

        foreach (ref var position in positions.AsSpan())
        {
            var (isAtOrigin, isTooFar) = (
                _originMeansMissing && position == Vec3.Zero,
                position.Length > FarthestMetres
            );
            _atOrigin += isAtOrigin ? 1 : 0;
            _tooFar += isTooFar ? 1 : 0;
            if (isAtOrigin || isTooFar || !position.IsFinite)
                position = MarkerRecording.Missing;
        }

        _repeatedTimes += time == LastTime ? 1 : 0;
        _times.Add(time);
        _frames.Add(positions);
    }

    public MarkerRecording Finish(long? claimedFrames)
    {
        if (FrameCount == 0)
            throw new BadInputException($"{_path}: has no complete frame after its header. Export or copy it again.");
        if (claimedFrames is { } claimed && claimed != FrameCount)
        {
            Warn(
                $"the header claims {claimed} frames, but the file holds {FrameCount}, which were read.{(claimed > FrameCount ? " It may have been cut short." : "")}"
            );
        }

        if (_atOrigin > 0)
            Warn($"{_atOrigin} positions are exactly 0, 0, 0, and were taken as missing.");
        if (_tooFar > 0)
        {
            Warn(
                $"{_tooFar} positions are over {FarthestMetres / 1000} km from the origin, and were taken as missing."
            );
        }

        if (_repeatedTimes > 0)
        {
            Warn(
                $"{_repeatedTimes} frames repeat the time of the one before. They were kept, but OpenSim needs rising times."
            );
        }

        return new(_path, _names, _times, _frames) { Warnings = _warnings };
    }
}
