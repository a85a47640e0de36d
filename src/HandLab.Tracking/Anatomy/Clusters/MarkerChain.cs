using HandLab.Kinematics.Geometry;
using HandLab.Recordings;
using HandLab.Recordings.Markers;

namespace HandLab.Tracking.Anatomy.Clusters;

/// <summary>A neighbour's number is also that of its joint with the segment.</summary>
internal enum Body
{
    Proximal,
    Distal,
    Segment,
}

/// <summary>The markers of three linked bodies, frame by frame in order of time, in metres.</summary>
internal sealed record MarkerChain(string[] Names, Body[] Bodies, Vec3[][] Frames)
{
    public const int FewestFrames = 30;

    // More of either adds time but hardly any accuracy.
    private const int MostFrames = 4000,
        MostMarkersOnABody = 12;

    /// <summary>One standard deviation of a coordinate, in metres.</summary>
    public double Noise { get; init; }

    /// <summary>The movement has been turned into the plane z = 0.</summary>
    public bool IsPlanar { get; init; }

    public int[] On(Body body) => [.. Enumerable.Range(0, Bodies.Length).Where(marker => Bodies[marker] == body)];

    public static string NameOf(Body body) => body.ToString().ToLowerInvariant();

    public static MarkerChain Select(MarkerRecording markers, SegmentRequest request, List<string> notes)
    {
        (Body Body, int[] Markers)[] groups =
        [
            .. markers
                .IndexesOf(request.Proximal, request.Distal, request.Segment)
                .Select((found, body) => ((Body)body, found)),
        ];
        if (groups.FirstOrDefault(group => group.Markers.Length == 0) is (var empty, not null))
            throw new BadInputException($"--{NameOf(empty)}: names no marker. Give one or more, separated by commas.");

        var usable = Enumerable
            .Range(0, markers.Times.Count)
            .Where(frame => groups[(int)Body.Segment].Markers.Any(marker => markers[frame, marker].IsFinite))
            .ToArray();
        var frames =
            usable.Length <= MostFrames
                ? usable
                :
                [
                    .. Enumerable
                        .Range(0, MostFrames)
                        .Select(index => usable[(long)index * usable.Length / MostFrames]),
                ];
        var chosen = groups
            .SelectMany(group =>
                BestSeen(markers, frames, group.Body, group.Markers, notes)
                    .Select(marker => (group.Body, Marker: marker))
            )
            .ToArray();
        return new(
            [.. chosen.Select(entry => markers.Names[entry.Marker])],
            [.. chosen.Select(entry => entry.Body)],
            [.. frames.Select(frame => chosen.Select(entry => markers[frame, entry.Marker]).ToArray())]
        );
    }

    /// <summary>Gives up the least seen markers until the rest are in view together often enough to show the body's shape.</summary>
    private static List<int> BestSeen(MarkerRecording markers, int[] frames, Body body, int[] group, List<string> notes)
    {
        List<int> kept = [.. group];
        var sightings = group.ToDictionary(
            marker => marker,
            marker => frames.Count(frame => markers[frame, marker].IsFinite)
        );
        while (
            kept.Count > MostMarkersOnABody
            || frames.Count(frame => kept.All(marker => markers[frame, marker].IsFinite)) < FewestFrames
        )
        {
            if (kept.Count == 1)
            {
                throw new UnidentifiedException(
                    $"The {NameOf(body)} markers are seen in fewer than {FewestFrames} frames. Record for longer, with all the markers in view."
                );
            }

            kept.Remove(Enumerable.Reverse(kept).MinBy(marker => sightings[marker]));
        }

        if (kept.Count < group.Length)
        {
            notes.Add(
                $"Left out, as the least seen of the {NameOf(body)} markers: {MarkerNames.List([.. group.Except(kept).Select(marker => markers.Names[marker])], 10)}."
            );
        }

        return kept;
    }
}
