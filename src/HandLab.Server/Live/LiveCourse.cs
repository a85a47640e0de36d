namespace HandLab.Server.Live;

/// <summary>A session's angles from its start, for a viewer who joins late or comes back. It is thinned as it grows, so its memory is bounded.</summary>
internal sealed class LiveCourse
{
    private const int MostPoints = 1500;

    private readonly Dictionary<string, (LiveAngle Latest, List<(double Time, double? Value)> Points)> _angles = [];
    private double _stepSeconds = 0.06;

    public void Add(LiveAngle angle)
    {
        var points = _angles.GetValueOrDefault(angle.Key).Points ?? [];
        _angles[angle.Key] = (angle, points);
        foreach (
            var point in angle
                .Times.Zip(angle.Values)
                .Where(point => points.Count == 0 || point.First >= points[^1].Time + _stepSeconds)
        )
        {
            points.Add(point);
        }

        if (points.Count <= MostPoints)
            return;
        _stepSeconds *= 2;
        foreach (var (key, (latest, kept)) in _angles.ToArray())
            _angles[key] = (latest, [.. kept.Where((_, index) => index % 2 == 0)]);
    }

    public LiveAngle[] SoFar() =>
        [
            .. _angles.Values.Select(angle =>
                angle.Latest with
                {
                    Times = [.. angle.Points.Select(point => point.Time)],
                    Values = [.. angle.Points.Select(point => point.Value)],
                }
            ),
        ];
}
