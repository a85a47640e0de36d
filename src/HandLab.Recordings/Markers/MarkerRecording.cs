using HandLab.Kinematics.Geometry;

namespace HandLab.Recordings.Markers;

/// <summary>Named markers over time, in seconds and metres, in the laboratory's own axes.</summary>
/// <param name="source">What messages call the recording.</param>
/// <param name="frames">Positions in the order of the names. A frame may end early, when its last markers are missing.</param>
internal sealed class MarkerRecording(
    string source,
    IReadOnlyList<string> names,
    IReadOnlyList<double> times,
    IReadOnlyList<Vec3[]> frames
)
{
    public static Vec3 Missing { get; } = new(double.NaN, double.NaN, double.NaN);

    public string Source => source;
    public IReadOnlyList<string> Names => names;
    public IReadOnlyList<double> Times => times;

    /// <summary>What was wrong with the file, and what was done about it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Vec3 this[int frame, int marker] => marker < frames[frame].Length ? frames[frame][marker] : Missing;

    /// <summary>The same recording, under another name in messages.</summary>
    public MarkerRecording Called(string name) =>
        new(name, names, times, frames) { Warnings = [.. Warnings.Select(warning => warning.Replace(source, name))] };

    /// <summary>Finds several groups of markers, which may have none in common.</summary>
    public int[][] IndexesOf(params IEnumerable<string>[] groups)
    {
        var found = Array.ConvertAll(groups, group => group.Select(IndexOf).ToArray());
        return
            found.SelectMany(group => group).CountBy(marker => marker).FirstOrDefault(entry => entry.Value > 1)
                is (var twice, > 1)
            ? throw new BadInputException(
                $"{source}: marker \"{names[twice]}\" is named twice. A marker belongs to one group."
            )
            : found;
    }

    /// <summary>Finds a marker as a user would name it: case and a "Subject:" prefix matter only where they tell two apart.</summary>
    public int IndexOf(string name)
    {
        var wanted = MarkerNames.Safe(name);
        Func<string, bool>[] rules =
        [
            candidate => candidate == wanted,
            candidate => candidate.Equals(wanted, StringComparison.OrdinalIgnoreCase),
            candidate => candidate.EndsWith($":{wanted}", StringComparison.OrdinalIgnoreCase),
        ];
        return rules
            .Select(rule => names.Index().Where(entry => rule(entry.Item)).ToArray())
            .FirstOrDefault(found => found.Length > 0) switch
        {
            [var only] => only.Index,
            null => throw new BadInputException(
                $"{source}: has no marker \"{wanted}\". Its markers are {MarkerNames.List(names, 80)}."
            ),
            var several => throw new BadInputException(
                $"{source}: \"{wanted}\" could be any of {MarkerNames.List([.. several.Select(entry => entry.Item)], 10)}. Give the name in full."
            ),
        };
    }
}
