using HandLab.Kinematics.Geometry;
using HandLab.Recordings;
using HandLab.Recordings.Markers;
using HandLab.Tracking.Anatomy.Clusters;

namespace HandLab.Tracking.MotionLab;

/// <summary>The pose of each part of the arm in each frame, from its markers. Null where too few of them are seen.</summary>
/// <param name="UpperArm">Null without markers on it.</param>
internal sealed record ArmPoses(ClusterPose?[]? UpperArm, ClusterPose?[] Forearm, ClusterPose?[] Hand)
{
    // Metres. Skin stretches this much at the end of a movement, which is just where no frame must be lost.
    private const double SkinStretch = 0.012;

    public static ArmPoses Of(MarkerRecording markers, MarkerRoles roles, List<string> notes)
    {
        var (upperArm, forearm, hand) = roles.Groups(markers);
        return new(
            upperArm is [] ? null : Locate(markers, upperArm, "upper arm", notes),
            Locate(markers, forearm, "forearm", notes),
            Locate(markers, hand, "hand", notes)
        );
    }

    private static ClusterPose?[] Locate(MarkerRecording markers, int[] group, string part, List<string> notes)
    {
        Vec3[][] frames =
        [
            .. Enumerable
                .Range(0, markers.Times.Count)
                .Select(frame => Array.ConvertAll(group, marker => markers[frame, marker])),
        ];
        if (!frames.Any(frame => frame.All(point => point.IsFinite)))
        {
            throw new BadInputException(
                $"{markers.Source}: the markers on the {part} are never all seen at once. Leave out the one that is missing."
            );
        }

        List<string> mended = [];
        var chain = ClusterScreen.Clean(
            new([.. group.Select(marker => markers.Names[marker])], [.. group.Select(_ => Body.Segment)], frames),
            mended,
            SkinStretch
        );
        notes.AddRange(mended.Select(note => $"On the {part}: {note}"));
        return
            chain.Frames.Any(frame => frame.All(point => point.IsFinite))
            && Cluster.Of(chain, Body.Segment) is { HasPose: true } cluster
            ? Array.ConvertAll(chain.Frames, cluster.Locate)
            : throw new BadInputException(
                $"{markers.Source}: the markers on the {part} do not keep one shape, or lie in a line. Check their names."
            );
    }
}
